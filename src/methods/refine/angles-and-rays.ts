import { sumOver } from "../../core/collections.ts";
import type { SphereGrid } from "../../numerics/sphere/backends.ts";
import { combineObservations, measureGaps, nameQuantities, type Observation } from "../observation.ts";
import { richardson } from "./error-bar.ts";
import {
  FAINT_SHARE,
  judgeObservations,
  keepCompared,
  type Measured,
  type ObservedRung,
  type Scales,
} from "./observed.ts";
import { type Climb, refine } from "./refine.ts";
import { MARGIN, RULES, type Rule } from "./rules.ts";

/** An evolution on null cones, with one resolution on the sphere and another, its level, along the rays and in time. */
export interface Study {
  /** Three or more, of one kind and of rising size. */
  readonly spheres: readonly SphereGrid[];
  /** For the levels. */
  readonly rule: Rule;
  /** Whether each level is of second order, and is first extrapolated with the one before. */
  readonly isExtrapolated?: boolean;
  /** A level has this many times the cells of the one before. */
  readonly growth: number;
  /** How many levels there are, if they come to an end. At least three. */
  readonly levels?: number;
  /** Whether the data have a kink. */
  readonly hasKinks: boolean;
  /** Whether they have a narrow feature that is too faint for the grids to be fitted to it. */
  readonly hasFaintFeature?: boolean;
  readonly tolerance: number;
  /** No further run is begun that would update more points than this. */
  readonly maxCells: number;
  run(sphere: SphereGrid, level: number, stage: string): Promise<Observation>;
  /** For a scheme that adapts itself to the sphere: level 0 on a `sphere`, as it would be set up for a `finer` one. */
  imitate?(sphere: SphereGrid, finer: SphereGrid, stage: string): Promise<Observation>;
  readonly scales: Scales;
}

export interface Studied extends Measured {
  /** The part of the error that is from the sphere. */
  readonly angularError: number;
  readonly sphere: SphereGrid;
  readonly level: number;
}

interface Rung extends ObservedRung {
  readonly sphere: SphereGrid;
  readonly level: number;
}

/**
 * Meets a tolerance in two climbs. The first refines the sphere at the `base` level, where runs are cheap. The second raises
 * the level on the coarsest sphere that was good enough. The two errors are added.
 */
export async function refineAnglesAndRays(study: Study, base = 0): Promise<Studied> {
  const { spheres, tolerance, maxCells } = study;
  const runs: Observation[] = [];
  const counted = async (run: Promise<Observation>): Promise<Observation> => runs[runs.push(await run) - 1];

  const forAngles = judgeObservations(study.scales, tolerance / 2);
  async function trySphere(sphere: SphereGrid, before: Rung | undefined): Promise<Rung> {
    const stage = `refining the sphere, at size ${sphere.size}`;
    const observation = await counted(study.run(sphere, base, stage));
    const other =
      before && study.imitate ? await counted(study.imitate(before.sphere, sphere, stage)) : before?.observation;
    return { sphere, level: base, observation, gaps: other && measureGaps(observation, other) };
  }
  const angles = await refine<Rung>({
    ...forAngles,
    rule:
      spheres[0].kind === "spectral"
        ? RULES.spectralCones(study.hasKinks)
        : RULES.patches(study.hasKinks ? 2 : spheres[0].order),
    factor: ({ sphere }) => sphere.size,
    next(rungs, latest) {
      const sphere = spheres.at(rungs.length);
      if (!sphere) return "last rung";
      if (latest && latest.rung.observation.cells * (sphere.size / latest.rung.sphere.size) ** 2 > maxCells)
        return "work";
      return trySphere(sphere, rungs.at(-1));
    },
  });
  const chosen = chooseSphere(angles, (errors, rung) => forAngles.norm(errors, rung, []), tolerance / 2);

  let plain = chosen.rung.observation;
  async function tryLevel(level: number, before: Rung | undefined): Promise<Rung> {
    const { sphere } = chosen.rung;
    const coarser = plain;
    if (level > base) plain = await counted(study.run(sphere, level, `refining the steps, at level ${level}`));
    const observation = study.isExtrapolated ? combineObservations(plain, coarser, (a, b) => richardson(b, a)) : plain;
    const least = nameQuantities(observation).map((name) => plain.leastGaps?.[name] ?? 0);
    const gaps = before && measureGaps(observation, before.observation).map((gap, k) => Math.max(gap, least[k]));
    return { sphere, level, observation, gaps };
  }
  // Where the sphere has missed the tolerance, the steps need only be well within its error.
  const allowed = Math.max(tolerance - chosen.error, tolerance / 2, chosen.error / 4);
  const forRays = judgeObservations(study.scales, allowed, study.hasFaintFeature ? FAINT_SHARE * tolerance : 0);
  const rays = await refine<Rung>({
    ...forRays,
    rule: study.rule,
    next(rungs, latest) {
      if (base + rungs.length === study.levels) return "last rung";
      if (latest && plain.cells * study.growth > maxCells) return "work";
      return tryLevel(base + rungs.length + Number(study.isExtrapolated ?? false), rungs.at(-1));
    },
  });

  const { rung, errors: radial } = rays.judged as NonNullable<typeof rays.judged>;
  const cells = sumOver(runs, (run) => run.cells);
  // If the sphere was refined on steps that broke down early, it is refined again on some that did not.
  const [coarsest] = rays.rungs.slice(-3);
  if (coarsest.level > base && coarsest.observation.cones.length > chosen.rung.observation.cones.length) {
    const again = await refineAnglesAndRays(study, coarsest.level);
    return { ...again, cells: again.cells + cells };
  }

  const errors = radial.map((error, k) => error + chosen.errors[k]);
  return {
    observation: keepCompared(rung, [...rays.rungs.slice(-3), ...angles.rungs.slice(-3)]),
    errors,
    error: forRays.norm(errors, rung, []),
    angularError: chosen.error,
    sphere: rung.sphere,
    level: rung.level,
    isWorkLimited: [angles, rays].some(({ obstacle }) => obstacle === "work"),
    cells,
  };
}

/** A coarser sphere errs by no more than the finest does, plus the gaps between them. */
function chooseSphere(
  { rungs, judged }: Climb<Rung>,
  norm: (errors: Float64Array, rung: Rung) => number,
  allowed: number,
): { rung: Rung; errors: Float64Array; error: number } {
  let chosen: ReturnType<typeof chooseSphere> = judged as NonNullable<typeof judged>;
  for (let index = rungs.length - 2; index >= 0; index--) {
    const { gaps = [] } = chosen.rung;
    const errors = chosen.errors.map((error, k) => error + MARGIN.coarseSteps * gaps[k]);
    const error = norm(errors, rungs[index]);
    if (!(error <= allowed) || rungs[index].observation.stop !== undefined) break;
    chosen = { rung: rungs[index], errors, error };
  }
  return chosen;
}
