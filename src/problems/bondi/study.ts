import type { Context } from "../../core/context.ts";
import { combineObservations, measureGaps, measurePeak, type Observation } from "../../methods/observation.ts";
import { richardson } from "../../methods/refine/error-bar.ts";
import {
  FAINT_SHARE,
  judgeObservations,
  keepCompared,
  type Measured,
  type ObservedRung,
} from "../../methods/refine/observed.ts";
import { refine } from "../../methods/refine/refine.ts";
import { RULES } from "../../methods/refine/rules.ts";
import { largestSize } from "../../numerics/linear.ts";
import type { Grid } from "../../systems/bondi/cones.ts";
import { type BondiSetup, evolveBondi, scheduleSteps } from "../../systems/bondi/evolution.ts";

export interface BondiStudy extends BondiSetup {
  /** The coarsest. Its numbers are even. */
  readonly grid: Grid;
  readonly hasKinks: boolean;
  readonly hasFaintFeature: boolean;
  readonly tolerance: number;
  readonly maxCells: number;
}

/** Runs that the first error takes: four grids give three extrapolations. */
export const FEWEST_GRIDS = 4;

/** 1, 3/2, 2, 3, 4, 6, … times the cells along each axis. The work goes as the fifth power of that. */
const factorAt = (level: number): number => (level % 2 === 0 ? 1 : 3 / 2) * 2 ** Math.floor(level / 2);

export function refineGrid({ nx, ny }: Grid, level: number): Grid {
  return { nx: nx * factorAt(level), ny: ny * factorAt(level) };
}

interface Rung extends ObservedRung {
  readonly level: number;
}

/** A strain is held against the square root of the mass at least, since early in a run none may have arrived. */
function listScales({ history, waves }: Observation): Record<string, number> {
  const mass = Math.abs(history.initialBondiMass[0]);
  const strain = Math.max(Math.sqrt(mass), ...waves.strain.map(measurePeak));
  return { initialBondiMass: mass, bondiMass: mass, radiatedEnergy: mass, energyBalance: mass, strain };
}

/** The extrapolations may agree by chance. What is left of the energy balance is an error in the mass or in what has left. */
function listImbalances({ history }: Observation): Record<string, number> {
  const imbalance = largestSize(history.energyBalance);
  return { bondiMass: imbalance, radiatedEnergy: imbalance, energyBalance: imbalance };
}

/** Each rung is Richardson's extrapolation from a grid and the one before. */
export async function studyBondi(study: BondiStudy, context: Context): Promise<Measured & { grid: Grid }> {
  let plain = await evolveBondi(study, study.grid, context);
  let { cells } = plain;
  async function tryLevel(level: number, before: Rung | undefined): Promise<Rung> {
    const coarser = plain;
    plain = await evolveBondi(study, refineGrid(study.grid, level), context);
    cells += plain.cells;
    const ratio = factorAt(level) / factorAt(level - 1);
    const observation = combineObservations(plain, coarser, (fine, coarse) => richardson(coarse, fine, ratio));
    return { level, observation, gaps: before && measureGaps(observation, before.observation) };
  }
  const unseen = study.hasFaintFeature ? FAINT_SHARE * study.tolerance : 0;
  const { rungs, judged, obstacle } = await refine<Rung>({
    ...judgeObservations(listScales, study.tolerance, unseen, listImbalances),
    rule: RULES.bondi(study.hasKinks),
    factor: ({ level }) => Math.sqrt(factorAt(level) * factorAt(level - 1)),
    next(rungs, latest) {
      const level = rungs.length + 1;
      if (latest && scheduleSteps(refineGrid(study.grid, level), study.duration).cells > study.maxCells) return "work";
      return tryLevel(level, rungs.at(-1));
    },
  });
  const { rung, errors, error } = judged as NonNullable<typeof judged>;
  const observation = keepCompared(rung, rungs.slice(-3));
  return {
    observation,
    errors,
    error,
    isWorkLimited: obstacle === "work",
    cells,
    grid: refineGrid(study.grid, rung.level),
  };
}
