import type { Context } from "../../core/context.ts";
import { march, resumable, type SavedField } from "../../methods/march.ts";
import { type Observation, toColumns } from "../../methods/observation.ts";
import { Recorder, unpackModes, unpackWaves } from "../../methods/scri-recorder.ts";
import { selectDelay } from "../extraction/scri.ts";
import type { Profile } from "./diamonds.ts";
import { type GravitatingGrid, GravitatingState } from "./gravitating-state.ts";

export interface GravitatingSetup {
  readonly profile: Profile;
  readonly duration: number;
  /** Intervals of the run at whose ends the energy is measured. */
  readonly rows: number;
  readonly outputStep: number;
  readonly outputLmax: number;
}

interface Log {
  u: number;
  /** e^(2β) at its largest. Every speed on a cone has grown by about that, so the step is divided by it. */
  redshift: number;
  steps: number;
  stop?: string;
  readonly energies: Record<string, number>[];
}

type Saved = SavedField<Log> & { readonly recorders: ReturnType<Recorder["save"]>[] };

/** A scalar field and its own gravity, outside a hole of unit mass. `step` is for a weak field. */
export function evolveGravitating(
  { profile, duration, rows, outputStep, outputLmax }: GravitatingSetup,
  grid: GravitatingGrid,
  step: number,
  context: Context,
  stage: string,
): Promise<Observation> {
  const coneAt = (row: number): number => (duration * row) / rows;
  const outline = { kind: "scalar with gravity", lmax: grid.lmax, shells: grid.radial.z.length, step };
  const course = { stage, outline, steps: Infinity, expectedSteps: duration / step };
  return march<Saved, Observation>(course, context, (arena, saved) => {
    const state = new GravitatingState(arena, grid, profile);
    const { harmonic, cone: sphere } = state.spheres;
    const samplings = [0, -2].map((spin) => ({ start: 0, outputStep, perRow: 1, lmax: outputLmax, spin }));
    const recorders = samplings.map((sampling) => new Recorder(harmonic, sampling));
    const log: Log = { u: 0, redshift: 1, steps: 0, energies: [] };
    if (!saved) {
      state.solve(0);
      log.redshift = Math.exp(2 * state.largestβ);
    }
    const { resumedAt, save } = resumable(state.field, log, saved);
    for (const [k, each] of (saved?.recorders ?? []).entries()) recorders[k].restore(each);

    state.onSolved = () => {
      const breakdown = state.findBreakdown(log.u);
      if (breakdown && log.u === 0) throw breakdown;
      log.stop = breakdown?.message;
      if (breakdown) return;
      log.redshift = Math.exp(2 * state.largestβ);
      const delay = selectDelay(harmonic, state.parts.generators);
      recorders[0].add(log.u, delay, state.inertialχ);
      recorders[1].add(log.u, delay, state.scri.fields.h);
      if (log.u !== coneAt(log.energies.length)) return;
      const remainingEnergy = state.measureEnergy();
      const initialEnergy = log.energies[0]?.initialEnergy ?? remainingEnergy;
      const [scalar, gravitationalEnergy] = arena.read(state.parts.energies, 2);
      const radiatedEnergy = scalar + gravitationalEnergy;
      const energyBalance = initialEnergy - remainingEnergy - radiatedEnergy;
      log.energies.push({ initialEnergy, remainingEnergy, radiatedEnergy, gravitationalEnergy, energyBalance });
    };

    return {
      resumedAt,
      step() {
        // The cone at the start of this step has not been measured yet.
        const target = coneAt(log.energies.length + Number(log.u === coneAt(log.energies.length)));
        const left = Math.ceil(((target - log.u) * log.redshift) / step - 1e-9);
        const next = left <= 1 ? target : log.u + (target - log.u) / left;
        state.step(log.u, next);
        log.u = next;
        log.steps++;
      },
      findBreakdown: () => undefined,
      observe: () => log.stop !== undefined || log.u === coneAt(rows),
      save: (taken) => ({ ...save(taken), recorders: recorders.map((each) => each.save()) }),
      conclude() {
        if (log.stop === undefined) state.solve(log.u);
        const [field, strain] = recorders.map((each) => each.finish().rows);
        return {
          cones: log.energies.map((_, row) => coneAt(row)),
          history: toColumns(log.energies),
          waves: { field: unpackModes(field, samplings[0], 0), ...unpackWaves(strain, outputLmax) },
          stop: log.stop,
          cells: log.steps * grid.radial.z.length * sphere.points,
        };
      },
    };
  });
}
