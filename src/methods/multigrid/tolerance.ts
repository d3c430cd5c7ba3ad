import { mapValues } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { RunError } from "../../core/errors.ts";
import { formatBytes, MEMORY_LIMIT } from "../../core/limits.ts";
import type { Estimate, GridOutput } from "../../core/result.ts";
import type { Vector } from "../../mesh/boxes/box.ts";
import type { Mover } from "../../mesh/boxes/mover.ts";
import { makeSampler } from "../../mesh/boxes/sampling.ts";
import { largestSize } from "../../numerics/linear.ts";
import { richardson } from "../refine/error-bar.ts";
import { refine } from "../refine/refine.ts";
import { MARGIN, RULES } from "../refine/rules.ts";
import { type EllipticEquation, errorScale, KEPT, U } from "./equation.ts";
import { CUBIC_RESTRICTION, type Mesh, Multigrid, makeDomain } from "./fas.ts";
import { findUnseen, significantFeatures } from "./features.ts";
import { GUARDS } from "./level.ts";
import { adapted, type Criterion, doubled, halved, meshAround, storedCells } from "./meshes.ts";
import { placeProbes, placesOnWalls } from "./probes.ts";

/** What is wanted of a solution. */
export interface Goal {
  readonly tolerance: number;
  /** The numbers to extrapolate. Each is held to the tolerance too. */
  measure(multigrid: Multigrid): Record<string, number>;
  /** What the error of u at a place is measured against, if not the greatest distance of u from the guess. */
  scaleAt?(place: Vector, u: number): number;
}

export interface Solve {
  readonly cells: number;
  readonly history: readonly number[];
  readonly values: Record<string, number>;
}

export interface Extrapolated {
  /** The middle mesh, whose u has been extrapolated too. The caller closes it, or its arena. */
  readonly multigrid: Multigrid;
  readonly grids: GridOutput;
  readonly values: Record<string, Estimate>;
  /** The largest error of u, over its scale. */
  readonly fieldError: number;
  readonly deviation: number;
  /** Where the mesh is too coarse for the equation, if that is most of the error. */
  readonly unseenAt?: Vector;
  /** The largest of `fieldError` and the relative errors of the values. */
  readonly relativeError: number;
  /** The last three: on that mesh halved, as it is, and doubled. */
  readonly solves: readonly Solve[];
}

/** Points along an axis for reading the extrapolated u, which is of third order or better. */
export const SAMPLING_WIDTH = 5;

const MOST_LEVELS = 30;

/** The bound on h²τ over the deviation of u goes as h⁴. Its first value is from experiment, and errs on the loose side. */
const firstThreshold = (tolerance: number): number => Math.min(0.02, 100 * tolerance);
const TIGHTENING = 6;

/** Features that stay unseen may take this share of the tolerance. */
const FEATURE_SHARE = 1 / 4;

/** No feature is refined below this share of the domain, where the round-off of the residual would hide the rest. */
const SMALLEST_FEATURE = 2 ** -22;

/** Places at which to measure the error of the iteration, which is smooth. */
const POLISHED_PLACES = 100;

/** Adaptation needs only a rough solution. */
const ROUGH = 1e-5;

/** Bytes for a mesh and the next finer at once, with room for the transfers. */
export function memoryFor(equation: EllipticEquation, mesh: Mesh): number {
  const domain = makeDomain(equation);
  const cells = storedCells(domain, mesh, GUARDS) + storedCells(domain, doubled(domain, mesh), GUARDS);
  return 8 * (KEPT + equation.source.kept + 1) * cells;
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
    multigrid = await moveTo(mesh, multigrid, equation, context);
  }
}

/** Solves roughly on another mesh, from a solution which is then closed. */
async function moveTo(mesh: Mesh, from: Multigrid, equation: EllipticEquation, context: Context): Promise<Multigrid> {
  const next = new Multigrid(from.mover, equation, mesh);
  next.adopt(from);
  from.close();
  await next.solve(ROUGH, context, "refining the mesh");
  return next;
}

/** A mesh's extrapolated solution, and the evidence of its errors: for each of the values, and then for u at some places. */
interface Rung extends Pick<Extrapolated, "multigrid" | "grids" | "deviation" | "solves"> {
  readonly values: Record<string, number>;
  /** The error from features that the mesh cannot see, over the scale of u. */
  readonly unseen: { readonly error: number; readonly place?: Vector };
  readonly evidence: readonly { readonly change: number; readonly residual: number; readonly scale: number }[];
}

/** What the cycles leave of the residual. It is common to all meshes, so no difference shows it. */
const reductionFor = (goal: Goal): number => Math.min(1e-7, goal.tolerance / 1000);

/** Solves on a mesh halved, as it is, and doubled. The finer pair gives the answer, and the coarser pair its error. */
async function extrapolate(
  multigrid: Multigrid,
  equation: EllipticEquation,
  goal: Goal,
  context: Context,
): Promise<Rung> {
  const { mover, domain, mesh } = multigrid;
  const probes = placeProbes(multigrid);
  const solves: Solve[] = [];
  const samples: number[][] = [];
  const deviation = multigrid.deviation();
  let leftByCycles = 0;
  if (equation.structure) {
    // A guess far from the walls' values swells the first residual, so its reduction may say little of the error.
    await multigrid.solve(reductionFor(goal), context, `solving on ${multigrid.leafCells} cells`);
    const stride = Math.ceil(probes.length / POLISHED_PLACES);
    leftByCycles = multigrid.polish(probes.filter((_, k) => k % stride === 0).map(({ centre }) => centre));
  }
  for (const variant of [halved(domain, mesh), mesh, doubled(domain, mesh)]) {
    const own = variant === mesh ? multigrid : new Multigrid(mover, equation, variant);
    if (own !== multigrid) own.adopt(multigrid);
    await own.solve(reductionFor(goal), context, `solving on ${own.leafCells} cells`);
    solves.push({
      cells: own.leafCells,
      history: own.history.map((norm) => norm / (own.firstResidual || 1)),
      values: goal.measure(own),
    });
    if (variant.length <= mesh.length)
      samples.push(probes.map(({ centre }) => centre).map(makeSampler(own.grids(), SAMPLING_WIDTH)));
    else {
      for (const [index, level] of multigrid.levels.entries()) {
        for (const [k, grid] of level.grids.entries()) {
          const finer = own.levels[index + 1].grids[k];
          mover.resample(grid.view(U), grid.points, finer, U, Array(3).fill(CUBIC_RESTRICTION), -1 / 3, 4 / 3);
        }
        level.fill();
      }
    }
    if (own !== multigrid) own.close();
  }

  const [coarse, middle, fine] = solves.map(({ values }) => values);
  const values = mapValues(fine, (value, name) => richardson(middle[name], value));
  const ofValues = Object.entries(values).map(([name, value]) => ({
    change: Math.abs(value - richardson(coarse[name], middle[name])),
    residual: Math.abs(value - fine[name]) / MARGIN.extrapolation,
    scale: value,
  }));
  const grids = multigrid.grids();
  const [u, wider] = [0, 1].map((more) => makeSampler(grids, SAMPLING_WIDTH + more));
  const scale = errorScale(equation, deviation, goal.tolerance);
  const { error: missed, place: unseenAt } = findUnseen(equation.structure, (place) => multigrid.spacingAt(place));
  const unseen = { error: missed && missed / Math.max(scale, Number.MIN_VALUE), place: unseenAt };
  const scaleAt = (place: Vector): number => goal.scaleAt?.(place, u(place)) ?? scale;
  // A smooth feature that is too narrow for the halved mesh is a kink to it.
  const unseenWhenHalved = findUnseen(equation.structure, (place) => 2 * multigrid.spacingAt(place)).error;
  const isKinked = equation.structure?.hasKinks || unseenWhenHalved > FEATURE_SHARE * goal.tolerance * scale;
  const forKinks = isKinked ? MARGIN.kink : 1;
  const margin = equation.structure ? forKinks * MARGIN.betweenProbes : 1;
  const inside = probes.map(({ corner, centre }, k) => ({
    change: margin * Math.abs(u(centre) - richardson(samples[0][k], samples[1][k])),
    residual: margin * MARGIN.interpolation * Math.abs(u(corner) - wider(corner)) + leftByCycles,
    scale: scaleAt(corner),
  }));
  // Where Dirichlet walls meet, u is not smooth, and the differences above miss its error. But there it is known.
  const { boundary } = equation;
  const onWalls =
    boundary.kind === "dirichlet"
      ? placesOnWalls(multigrid).map((place) => ({
          change: 0,
          residual: forKinks * MARGIN.wall * Math.abs(u(place) - boundary.value(place)),
          scale: scaleAt(place),
        }))
      : [];
  return { multigrid, grids, values, deviation, solves, unseen, evidence: [...ofValues, ...inside, ...onWalls] };
}

function withErrors({ evidence, values, unseen, ...rest }: Rung, errors: Float64Array, goal: Goal): Extrapolated {
  const count = Object.keys(values).length;
  const relative = errors.map((error, k) => error && error / evidence[k].scale);
  const fieldError = reductionFor(goal) + largestSize(relative.subarray(count)) + unseen.error;
  const relativeError = Math.max(fieldError, largestSize(relative.subarray(0, count)));
  if (Number.isNaN(relativeError))
    throw new RunError("The error of the solution cannot be estimated. The equation may have no bounded solution.");
  return {
    ...rest,
    values: mapValues(values, (value, _, k) => ({ value, error: errors[k] })),
    unseenAt: 2 * unseen.error > fieldError ? unseen.place : undefined,
    fieldError,
    relativeError,
  };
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
  let threshold = firstThreshold(goal.tolerance);
  let isLast = false;
  /** Refines the features that matter on the scale of u. That scale is itself known only once they are seen. */
  async function coverFeatures(): Promise<void> {
    const { structure } = equation;
    if (!structure) return;
    const size = Math.max(errorScale(equation, multigrid.deviation(), goal.tolerance), structure.roughSize);
    const levels = significantFeatures(structure, FEATURE_SHARE * goal.tolerance * size);
    const foci = levels.flatMap(({ size: spacing, features }) =>
      features
        .filter(
          ({ centre }) => spacing > SMALLEST_FEATURE * equation.side && multigrid.spacingAt(centre) > 1.001 * spacing,
        )
        .map(({ centre }) => ({ centre, halfWidth: spacing / 2, spacing })),
    );
    // What the memory does not allow stays unseen, the finest first, and is counted in the error.
    for (const finest of [...new Set(foci.map(({ spacing }) => spacing))].sort((a, b) => a - b)) {
      const wanted = foci.filter(({ spacing }) => spacing >= finest);
      const finer = meshAround(multigrid.domain, wanted, multigrid.mesh);
      if (!affordable(finer)) continue;
      multigrid = await moveTo(finer, multigrid, equation, context);
      return;
    }
  }
  /** Tightens the threshold until the mesh differs from that `before`, or can be refined no more. */
  async function solveFiner(before: Multigrid | undefined): Promise<Rung> {
    do {
      // The estimate needs the mesh's own solution, and the last round has left an extrapolated one.
      await multigrid.solve(ROUGH, context, "solving on the first mesh");
      await coverFeatures();
      const scale = threshold * errorScale(equation, multigrid.deviation(), goal.tolerance);
      const criterion: Criterion = { allowed: (h) => scale / (h * h), finestLevel: MOST_LEVELS };
      const refinement = await adapt(multigrid, equation, criterion, context, affordable);
      multigrid = refinement.multigrid;
      isLast = !refinement.isComplete || threshold < Number.EPSILON;
      threshold /= TIGHTENING;
    } while (multigrid === before && !isLast);
    return extrapolate(multigrid, equation, goal, context);
  }
  const { rungs, judged } = await refine<Rung>({
    rule: RULES.multigrid,
    next: (done) => (isLast ? "memory" : solveFiner(done.at(-1)?.multigrid)),
    compare: ({ evidence }) => ({
      changes: evidence.map(({ change }) => change),
      residuals: evidence.map(({ residual }) => residual),
    }),
    norm: (errors, rung) => withErrors(rung, errors, goal).relativeError,
    allowed: () => goal.tolerance,
  });
  return withErrors(rungs[rungs.length - 1], judged?.errors ?? new Float64Array(), goal);
}
