import { listOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { march } from "../../methods/march.ts";
import { type Observation, toColumns } from "../../methods/observation.ts";
import { LEAST_CUTS, Recorder, unpackWaves } from "../../methods/scri-recorder.ts";
import { openSphere, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { newField, selectShells } from "../../numerics/sphere/sphere.ts";
import { Flow, nextStep, type Pace, type SavedLevel, usualStep } from "./flow.ts";

export interface RobinsonTrautmanSetup {
  readonly shape: (θ: number, φ: number) => number;
  /** About the value that W tends to. */
  readonly settled: number;
  readonly duration: number;
  readonly outputStep: number;
  readonly outputLmax: number;
}

/** Intervals of the run at whose ends the mass is measured. */
const MASS_ROWS = 200;

/** The first steps are far shorter than the rest. A cut of scri is recorded once this share of a usual step has passed. */
const CUT_SPACING = 0.7;

interface Saved {
  readonly taken: number;
  readonly levels: SavedLevel[];
  readonly recorder: ReturnType<Recorder["save"]>;
  readonly log: Log;
}

interface Log {
  lastCut: number;
  /** The Bondi time that every generator had reached at the end. */
  reached: number;
  readonly rows: Record<string, number>[];
}

/** The run goes on until the end lies amid the cuts that are interpolated through. */
function countSteps(pace: Pace, duration: number): number {
  let steps = 0;
  let step: number | undefined;
  for (let u = 0, beyond = 0; beyond < LEAST_CUTS; steps++) {
    step = nextStep(pace, u, step);
    u += step;
    if (u >= duration) beyond += Math.min(1, step / usualStep(pace, u)) ** 2;
  }
  return steps;
}

export function evolveRobinsonTrautman(
  { shape, settled, duration, outputStep, outputLmax }: RobinsonTrautmanSetup,
  grid: SphereGrid,
  pace: Pace,
  context: Context,
  stage: string,
): Promise<Observation> {
  const steps = countSteps(pace, duration);
  const cones = listOver(MASS_ROWS + 1, (k) => (duration * k) / MASS_ROWS);
  const course = { stage, outline: { kind: "robinson-trautman", grid, steps }, steps };
  return march<Saved, Observation>(course, context, (arena, saved) => {
    const sphere = openSphere(arena, grid, 3);
    const flow = new Flow(sphere, shape, pace, settled);
    const recorder = new Recorder(sphere, { start: 0, outputStep, perRow: 1, lmax: outputLmax });
    const log = saved?.log ?? { lastCut: 0, reached: 0, rows: [] };
    const between = newField(sphere, 2);
    if (saved) {
      flow.restore(saved.levels);
      recorder.restore(saved.recorder);
    }

    let stop: string | undefined;

    function measureMass(u: number): void {
      const radiatedEnergy = flow.interpolate(between, u);
      const { mass, flux, area } = flow.measure(selectShells(sphere, between, 0));
      const initialBondiMass = log.rows[0]?.bondiMass ?? mass;
      const energyBalance = initialBondiMass - mass - radiatedEnergy;
      log.rows.push({ initialBondiMass, bondiMass: mass, radiatedEnergy, energyBalance, restMass: area ** 1.5, flux });
      const delays = arena.read(selectShells(sphere, between, 1).at, sphere.points);
      log.reached = settled * u + delays.reduce((least, delay) => Math.min(least, delay));
    }

    return {
      resumedAt: saved?.taken,
      step: () => flow.step(),
      // A grid on which the flow breaks down is only too coarse, so the run ends and a finer one can follow.
      findBreakdown: () => undefined,
      observe(taken) {
        stop = flow.findBreakdown()?.message;
        if (stop !== undefined && taken > 0) return true;
        const u = flow.time;
        while (cones[log.rows.length] <= u) measureMass(cones[log.rows.length]);
        if (taken > 0 && u - log.lastCut < CUT_SPACING * usualStep(pace, log.lastCut)) return false;
        const { eeDelay, h } = flow.workspace.fields;
        sphere.differentiateTwice(eeDelay, flow.delay, 0, 1, 1);
        flow.workspace.run("robinsonTrautmanStrain");
        recorder.add(settled * u, flow.delay, h, log.rows.length > MASS_ROWS ? log.reached : Infinity);
        log.lastCut = u;
        return false;
      },
      save: (taken) => ({ taken, levels: flow.save(), recorder: recorder.save(), log }),
      conclude: () => ({
        cones,
        history: toColumns(log.rows),
        waves: unpackWaves(recorder.recording.rows, outputLmax),
        stop,
        cells: steps * sphere.points,
      }),
    };
  });
}
