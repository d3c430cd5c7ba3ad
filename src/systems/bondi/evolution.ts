import { listOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { Breakdown, march, resumable, type SavedField } from "../../methods/march.ts";
import type { Observation } from "../../methods/observation.ts";
import { LEAST_CUTS } from "../../methods/scri-recorder.ts";
import { accumulateSamples } from "../../numerics/even-samples.ts";
import type { Arena } from "../../wasm/arena.ts";
import { Cones, type Grid, type Shear, stableStep } from "./cones.ts";
import { type Cut, type Limits, measureCuts, readLimits } from "./scri.ts";
import { recordWaves } from "./waves.ts";

export interface BondiSetup {
  readonly shear: Shear;
  readonly duration: number;
  readonly outputStep: number;
  readonly outputLmax: number;
}

/** Intervals of the run at whose ends the mass is given. */
const MASS_ROWS = 200;

/** Cuts of scri are at most this many radial cells apart in u. A wave of one cell takes two to pass. */
const CUT_SPACING = 2;

/** Beyond this β the clocks at scri run 400 times faster than the vertex's, and no grid here follows them. */
const RUNAWAY_REDSHIFT = 3;

/** Cuts after the last row, so that it lies amid those that are interpolated through. */
const SPARE_CUTS = LEAST_CUTS / 2;

interface Schedule {
  readonly cutsPerRow: number;
  readonly stepsPerCut: number;
  /** Between cuts. */
  readonly spacing: number;
  readonly steps: number;
  readonly cells: number;
}

export function scheduleSteps(grid: Grid, duration: number): Schedule {
  const cutsPerRow = Math.ceil((duration * grid.nx) / (MASS_ROWS * CUT_SPACING));
  const spacing = duration / (MASS_ROWS * cutsPerRow);
  const stepsPerCut = Math.ceil(spacing / stableStep(grid));
  const steps = (MASS_ROWS * cutsPerRow + SPARE_CUTS) * stepsPerCut;
  return { cutsPerRow, stepsPerCut, spacing, steps, cells: steps * grid.nx * (2 * grid.ny + 1) };
}

/** About twenty fields on the cone, and as many on each cut of scri. */
export function estimateMemory(grid: Grid, duration: number): number {
  const { steps, stepsPerCut } = scheduleSteps(grid, duration);
  return 8 * 20 * (2 * grid.ny + 4) * (grid.nx + steps / stepsPerCut);
}

/** A grid whose energy balance has failed by this share of the mass has lost the solution. */
const LOST_BALANCE = 1 / 4;

function breakDown(what: string, u: number, worst: number, points: number): Breakdown {
  const θ = Math.acos(1 - (2 * worst) / (points - 1));
  return new Breakdown(
    what,
    { u, θ },
    "The grid no longer resolves the cones, which may be near a caustic or a horizon.",
  );
}

/** β grows outwards, and a NaN anywhere is carried out with it, so scri shows both. */
function findRunaway({ H }: Limits, u: number): Breakdown | undefined {
  const j = H.findIndex((β) => !(β < RUNAWAY_REDSHIFT));
  return j < 0 ? undefined : breakDown("The redshift β ran away", u, j, H.length);
}

const accumulate = (cuts: readonly Cut[], name: "flux" | "momentumFlux", spacing: number): Float64Array =>
  accumulateSamples(
    Float64Array.from(cuts, (cut) => cut[name]),
    spacing,
  );

/** The cuts before the balance was lost, if it was. The place of that is where the news is strongest. */
function keepBalanced(cuts: readonly Cut[], spacing: number): { cuts: readonly Cut[]; stop?: Breakdown } {
  const energy = accumulate(cuts, "flux", spacing);
  const n = cuts.findIndex(({ mass }, k) => !(Math.abs(cuts[0].mass - mass - energy[k]) < LOST_BALANCE * cuts[0].mass));
  if (n < 0) return { cuts };
  const sizes = cuts[n].news.map(Math.abs);
  const worst = Math.max(0, sizes.indexOf(Math.max(...sizes)));
  return { cuts: cuts.slice(0, n), stop: breakDown("The energy balance failed", n * spacing, worst, sizes.length) };
}

function summarise(
  arena: Arena,
  limits: readonly Limits[],
  cuts: readonly Cut[],
  { cutsPerRow, spacing }: Schedule,
  setup: BondiSetup,
): Pick<Observation, "cones" | "history" | "waves"> {
  const rows = listOver(Math.floor((cuts.length - 1 - SPARE_CUTS) / cutsPerRow) + 1, (row) => row * cutsPerRow);
  const column = (f: (n: number) => number): Float64Array => Float64Array.from(rows, f);
  const energy = accumulate(cuts, "flux", spacing);
  const momentum = accumulate(cuts, "momentumFlux", spacing);
  const equator = (cuts[0].news.length - 1) / 2;
  return {
    cones: rows.map((_, row) => (setup.duration * row) / MASS_ROWS),
    history: {
      initialBondiMass: column(() => cuts[0].mass),
      bondiMass: column((n) => cuts[n].mass),
      radiatedEnergy: column((n) => energy[n]),
      radiatedMomentum: column((n) => momentum[n]),
      energyBalance: column((n) => cuts[0].mass - cuts[n].mass - energy[n]),
      flux: column((n) => cuts[n].flux),
      K: column((n) => limits[n].K[equator]),
      H: column((n) => limits[n].H[equator]),
      N: column((n) => cuts[n].news[equator]),
    },
    waves: recordWaves(arena, cuts, { ...setup, spacing, last: Number(rows.at(-1)) }),
  };
}

export function evolveBondi(setup: BondiSetup, grid: Grid, context: Context): Promise<Observation> {
  const schedule = scheduleSteps(grid, setup.duration);
  const { stepsPerCut, spacing, steps, cells } = schedule;
  const stage = `on ${grid.nx} × ${2 * grid.ny} cells`;
  const course = { stage, outline: { kind: "bondi", grid, steps }, steps };
  return march<SavedField<{ limits: Limits[] }>, Observation>(course, context, (arena, saved) => {
    const cones = new Cones(arena, grid, spacing / stepsPerCut);
    const log: { limits: Limits[] } = { limits: [] };
    let stop: Breakdown | undefined;
    if (!saved) cones.start(setup.shear);
    return {
      ...resumable(cones, log, saved),
      step: () => cones.step(),
      // What came before a breakdown is kept, so it is the observer that ends the run.
      findBreakdown: () => undefined,
      observe(taken) {
        if (taken % stepsPerCut !== 0) return false;
        const limits = readLimits(cones);
        stop = findRunaway(limits, log.limits.length * spacing);
        if (!stop) log.limits.push(limits);
        return stop !== undefined;
      },
      conclude() {
        const { limits } = log;
        if (limits.length <= LEAST_CUTS) throw stop;
        const { cuts, stop: first = stop } = keepBalanced(measureCuts(limits, spacing), spacing);
        if (cuts.length <= LEAST_CUTS) throw first;
        return { ...summarise(arena, limits, cuts, schedule, setup), stop: first?.message, cells };
      },
    };
  });
}
