import type { Context } from "../../core/context.ts";
import { RunError } from "../../core/errors.ts";
import { formatBytes, MEMORY_LIMIT } from "../../core/limits.ts";
import type { Estimate } from "../../core/result.ts";
import { type Vector, vectorOf } from "../../mesh/boxes/box.ts";
import { placeOf } from "../../mesh/boxes/grid.ts";
import type { Mover } from "../../mesh/boxes/mover.ts";
import { type EllipticEquation, KEPT, U } from "./equation.ts";
import { CUBIC_RESTRICTION, domainOf, type Mesh, Multigrid } from "./fas.ts";
import { GUARDS } from "./level.ts";
import { adapted, type Criterion, doubled, halved, storedCells } from "./meshes.ts";

/** What is wanted of a solution. */
export interface Goal {
  readonly tolerance: number;
  /** The numbers to extrapolate. */
  measure(multigrid: Multigrid): Record<string, number>;
  /** The largest of the errors that are held to the tolerance, each over its scale. `field` is that of u anywhere. */
  relativeError(values: Record<string, Estimate>, field: number, deviation: number): number;
}

export interface Solve {
  readonly cells: number;
  readonly history: readonly number[];
  readonly values: Record<string, number>;
}

export interface Extrapolated {
  /** The middle mesh, whose u has been extrapolated too. The caller closes it, or its arena. */
  readonly multigrid: Multigrid;
  readonly values: Record<string, Estimate>;
  readonly fieldError: number;
  readonly relativeError: number;
  /** The last three: on that mesh halved, as it is, and doubled. */
  readonly solves: readonly Solve[];
}

const MOST_LEVELS = 26;

/** A first bound on h²τ over the deviation of u, and what divides it in each further round. It goes as h⁴. */
const [FIRST_THRESHOLD, TIGHTENING] = [1e-3, 6];

/** Adaptation needs only a rough solution. */
const ROUGH = 1e-5;

/** Bytes for a mesh and the next finer at once, with room for the transfers. */
export function memoryFor(equation: EllipticEquation, mesh: Mesh): number {
  const domain = domainOf(equation);
  return (
    8 *
    (KEPT + equation.source.kept + 1) *
    (storedCells(domain, mesh, GUARDS) + storedCells(domain, doubled(domain, mesh), GUARDS))
  );
}

/** Solves and refines until no leaf's truncation error is too large. Undefined if the mesh would then not be `affordable`. */
export async function adapt(
  start: Multigrid,
  equation: EllipticEquation,
  criterion: Criterion,
  context: Context,
  affordable = (_mesh: Mesh): boolean => true,
): Promise<{ multigrid: Multigrid; isComplete: boolean }> {
  for (let multigrid = start; ; ) {
    const mesh = adapted(multigrid, criterion);
    if (!mesh || !affordable(mesh)) return { multigrid, isComplete: !mesh };
    const next = new Multigrid(multigrid.mover, equation, mesh);
    next.adopt(multigrid);
    multigrid.close();
    multigrid = next;
    await multigrid.solve(ROUGH, context, "refining the mesh");
  }
}

/** Places throughout the leaves, at corners of their cells, where interpolation is worst. */
function probesOf({ leaves, domain }: Multigrid): Vector[] {
  const shares = [0.12, 0.31, 0.5, 0.69, 0.88];
  return leaves.flatMap(({ grid, box: { lo, hi } }, n) =>
    Array.from({ length: 25 }, (_, k) => {
      const along = [shares[k % 5], shares[Math.floor(k / 5)], shares[(k + Math.floor(k / 5) * 2 + n) % 5]];
      return placeOf(
        grid.frame,
        ...vectorOf((axis) =>
          axis < domain.dimensions ? Math.round(lo[axis] + along[axis] * (hi[axis] - lo[axis])) - 0.5 : 0,
        ),
      );
    }),
  );
}

const richardson = (coarse: number, fine: number): number => (4 * fine - coarse) / 3;

/** Solves on a mesh halved, as it is, and doubled. The finer pair gives the answer, and the coarser pair its error. */
async function extrapolate(
  multigrid: Multigrid,
  equation: EllipticEquation,
  goal: Goal,
  context: Context,
): Promise<Extrapolated> {
  const { mover, domain, mesh } = multigrid;
  const probes = probesOf(multigrid);
  const [solves, samples]: [Solve[], number[][]] = [[], []];
  const deviation = multigrid.deviation();
  for (const variant of [halved(domain, mesh), mesh, doubled(domain, mesh)]) {
    const own = variant === mesh ? multigrid : new Multigrid(mover, equation, variant);
    if (own !== multigrid) own.adopt(multigrid);
    await own.solve(Math.min(1e-7, goal.tolerance / 1000), context, `solving on ${own.leafCells} cells`);
    solves.push({
      cells: own.leafCells,
      history: own.history.map((norm) => norm / (own.firstResidual || 1)),
      values: goal.measure(own),
    });
    samples.push(probes.map((place) => own.valueAt(place)));
    if (variant.length > mesh.length) {
      for (const [index, level] of multigrid.levels.entries()) {
        for (const [k, grid] of level.grids.entries()) {
          mover.resample(
            grid.view(U),
            grid.points,
            own.levels[index + 1].grids[k],
            U,
            Array(3).fill(CUBIC_RESTRICTION),
            -1 / 3,
            4 / 3,
          );
        }
        level.fill();
      }
    }
    if (own !== multigrid) own.close();
  }

  const [coarse, middle, fine] = solves.map(({ values }) => values);
  const entries = Object.keys(fine).map((name): [string, Estimate] => {
    const value = richardson(middle[name], fine[name]);
    // The two extrapolations may agree by chance, so a share of the last correction is counted too.
    return [
      name,
      { value, error: Math.abs(value - richardson(coarse[name], middle[name])) + Math.abs(value - fine[name]) / 10 },
    ];
  });
  const values = Object.fromEntries(entries);
  const fieldError = probes.reduce(
    (most, place, k) => Math.max(most, Math.abs(multigrid.valueAt(place) - richardson(samples[0][k], samples[1][k]))),
    0,
  );
  return { multigrid, values, fieldError, relativeError: goal.relativeError(values, fieldError, deviation), solves };
}

/** Refines `mesh` by its truncation error, ever more strictly, until the goal is met or the memory is used up. */
export async function solveToTolerance(
  mover: Mover,
  equation: EllipticEquation,
  mesh: Mesh,
  goal: Goal,
  context: Context,
): Promise<Extrapolated> {
  const affordable = (candidate: Mesh): boolean => memoryFor(equation, candidate) < 0.9 * MEMORY_LIMIT;
  if (!affordable(mesh))
    throw new RunError(
      `The first mesh needs ${formatBytes(memoryFor(equation, mesh))}, which is beyond the memory limit.`,
    );
  let multigrid = new Multigrid(mover, equation, mesh);
  let last: Extrapolated | undefined;
  for (let threshold = FIRST_THRESHOLD; ; threshold /= TIGHTENING) {
    // The estimate needs the mesh's own solution, and the last round has left an extrapolated one.
    await multigrid.solve(ROUGH, context, "solving on the first mesh");
    const scale = threshold * multigrid.deviation();
    const before = multigrid;
    const refinement = await adapt(
      multigrid,
      equation,
      { allowed: (h) => scale / (h * h), finestLevel: MOST_LEVELS },
      context,
      affordable,
    );
    multigrid = refinement.multigrid;
    const isLast = !refinement.isComplete || threshold < Number.EPSILON;
    if (last && multigrid === before && !isLast) continue;
    last = await extrapolate(multigrid, equation, goal, context);
    if (last.relativeError <= goal.tolerance || isLast) return last;
  }
}
