import type { Context } from "../../core/context.ts";
import { forEachIndex } from "../../mesh/boxes/box.ts";
import type { Domain } from "../../mesh/boxes/domain.ts";
import { coordinatesAt, type Grid } from "../../mesh/boxes/grid.ts";
import type { Mover } from "../../mesh/boxes/mover.ts";
import { gmres } from "../../numerics/gmres.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { krylovSpace } from "../krylov-space.ts";
import { F, KEPT, Q, S, SAVED, U, writeKept } from "../multigrid/equation.ts";
import { notConverging } from "../multigrid/fas.ts";
import { GHOSTS, Laplacian, vertexDomain, vertexGrid } from "./grids.ts";
import { clearance, type HoleEquation } from "./operator.ts";
import { CYCLE_BUFFERS, LINEAR, VCycle } from "./v-cycle.ts";

export interface HoleSolution {
  readonly domain: Domain;
  /** Its first buffer is u, with the values of Dirichlet walls, and NaN inside the holes and beyond the walls. */
  readonly grid: Grid;
  /** The residual over that of the constant guess: at the start, and after each cycle. */
  readonly history: readonly number[];
}

const MOST_KRYLOV = 40;
const MOST_CYCLES = 400;

export function memoryForHoles(dimensions: number, cells: number, order: number): number {
  const arrays = KEPT + 4 + 1.3 * CYCLE_BUFFERS + MOST_KRYLOV;
  // An irregular row takes 16 bytes a term in the module, and far more while it is made.
  const rows = dimensions * (order + 2) * cells ** (dimensions - 1);
  return 8 * arrays * (cells + 1 + 2 * GHOSTS) ** dimensions + 80 * rows * dimensions * (order + 1);
}

/**
 * Newton's method on the operator of the given order. Each step is solved by GMRES, preconditioned on the right by a
 * V-cycle of order 2. It starts from the solution of a `coarser` grid, if there is one.
 */
export async function solveWithHoles(
  mover: Mover,
  equation: HoleEquation,
  cells: number,
  order: number,
  reduction: number,
  coarser: HoleSolution | undefined,
  context: Context,
): Promise<HoleSolution> {
  const { arena } = mover;
  const domain = vertexDomain(equation, cells);
  const grid = vertexGrid(mover, domain, KEPT + equation.source.kept);
  const { buffers, size } = grid;
  const laplacian = new Laplacian(mover, equation, grid, order, order + 2, true);
  const { unknown, onWalls, constants, gaps } = laplacian.parts;
  writeKept(arena, equation.source, grid, (at) => Boolean(unknown[at]));
  const cycle = new VCycle(mover, equation, cells);
  const u = buffers[SAVED];
  const residual = buffers[F];
  const spare = arena.allocate(8 * size);

  const space = krylovSpace(mover.arena, size);

  /** Residuals are scaled by the gaps, or a few points that graze a hole would make up their whole norm. */
  function scaled(vector: Pointer, power: 1 | -1): Pointer {
    for (const [at, gap] of gaps) arena.doubles[vector / 8 + at] *= gap ** power;
    return vector;
  }

  function evaluate(): number {
    const { doubles } = arena;
    for (let at = 0; at < size; at++) doubles[buffers[U] / 8 + at] = unknown[at] ? doubles[u / 8 + at] : Number.NaN;
    for (const at of onWalls) doubles[buffers[U] / 8 + at] = Number.NaN;
    equation.source.evaluate(arena, grid);
    laplacian.apply(residual, u);
    space.add(residual, 1, buffers[S], 1);
    for (const [at, constant] of constants) arena.doubles[residual / 8 + at] += constant;
    scaled(residual, 1);
    return Math.sqrt(space.dot(residual, residual));
  }

  space.add(u, 0, laplacian.mask, equation.guess);
  const first = evaluate();
  if (coarser) interpolate(mover, coarser.grid, grid, u, laplacian.mask, equation.guess);
  const history = [coarser ? evaluate() : first];
  const roundOff = (): number => (200 * Number.EPSILON * Math.sqrt(space.dot(u, u))) / grid.frame.h ** 2;

  for (let norm = history[0]; !(norm <= Math.max(reduction * first, roundOff())); ) {
    if (history.length > MOST_CYCLES || !Number.isFinite(norm)) throw notConverging(history.length - 1, norm / first);
    if (context.isDue())
      await context.report(Math.max(0, Math.log(norm / first) / Math.log(reduction)), `solving on ${cells} cells`);
    cycle.linearise(buffers[Q]);
    const preconditioned = (out: Pointer, x: Pointer): void => {
      space.add(out, 0, x, 1);
      cycle.apply(spare, scaled(out, -1));
      laplacian.apply(out, spare, buffers[Q]);
      scaled(out, 1);
    };
    // A step need be no better than the linearisation, whose error is of second order.
    const target = Math.max(0.5 * reduction * first, norm * Math.min(0.1, norm / first));
    history.push(...gmres(space, preconditioned, residual, target, MOST_KRYLOV));
    cycle.apply(spare, scaled(residual, -1));

    const before = norm;
    for (let share = 1, taken = 0; share > 0.01 && !(norm < before); taken = share, share /= 2) {
      space.add(u, 1, spare, taken - share);
      norm = evaluate();
    }
    history.push(norm);
    if (!(norm < before) && !(norm <= 100 * roundOff())) throw notConverging(history.length - 1, norm / first);
    if (!(norm < before)) break;
  }

  const { boundary, holes } = equation;
  const { doubles } = arena;
  doubles.fill(Number.NaN, buffers[U] / 8, buffers[U] / 8 + size);
  forEachIndex(grid.points, (i, j, k) => {
    const at = grid.offset(i, j, k) / 8;
    const place = coordinatesAt(grid.frame, i, j, k);
    if (unknown[at]) doubles[buffers[U] / 8 + at] = doubles[u / 8 + at];
    else if (boundary.kind === "dirichlet" && clearance(holes, place) > grid.frame.h / 1000)
      doubles[buffers[U] / 8 + at] = boundary.value(place);
  });
  space.free();
  return { domain, grid, history: history.map((norm) => norm / (first || 1)) };
}

/** Linear interpolation from those corners of each cell that lie outside the holes. */
function interpolate(mover: Mover, coarse: Grid, fine: Grid, u: Pointer, mask: Pointer, fallback: number): void {
  const { doubles } = mover.arena;
  for (let at = 0; at < coarse.size; at++) {
    const value = doubles[coarse.buffers[U] / 8 + at];
    doubles[coarse.buffers[S] / 8 + at] = Number.isNaN(value) ? 0 : value;
    doubles[coarse.buffers[Q] / 8 + at] = Number.isNaN(value) ? 0 : 1;
  }
  mover.resample(fine.view(F), fine.points, coarse, S, LINEAR);
  mover.resample(fine.view(U), fine.points, coarse, Q, LINEAR);
  const { doubles: now } = mover.arena;
  for (let at = 0; at < fine.size; at++) {
    const weight = now[fine.buffers[U] / 8 + at];
    now[u / 8 + at] = now[mask / 8 + at] && (weight > 0 ? now[fine.buffers[F] / 8 + at] / weight : fallback);
  }
}
