import { listOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { Breakdown, march } from "../../methods/march.ts";
import { type Observation, toColumns } from "../../methods/observation.ts";
import { packModes, unpackModes } from "../../methods/scri-recorder.ts";
import { openSphere, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { Modes } from "../../numerics/sphere/modes.ts";
import { interpolationAt } from "../../numerics/stencils.ts";
import { Diamonds, type Profile } from "./diamonds.ts";
import { halveCells, type RayGrid } from "./rays.ts";

export interface BackgroundSetup {
  readonly profile: Profile;
  readonly hasKinks?: boolean;
  /** The coarsest. The energy is measured after each of its steps. */
  readonly rays: RayGrid;
  readonly outputStep: number;
  readonly outputLmax: number;
}

export interface Resolution {
  readonly sphere: SphereGrid;
  /** How often the cells of the coarsest grid are halved. */
  readonly level: number;
  readonly stiffness?: number;
}

interface Log {
  radiated: number;
  readonly energies: Record<string, number>[];
  /** The modes of χ at scri after each step. */
  readonly modes: Float64Array[];
}

interface Saved {
  readonly taken: number;
  readonly first: number;
  readonly shells: Float64Array[];
  readonly log: Log;
}

/** Rows at other times, from evenly spaced ones. */
function resample(rows: readonly Float64Array[], step: number, times: readonly number[]): Float64Array[] {
  const known = rows.map((_, k) => k * step);
  return times.map((time) => {
    const { first, weights } = interpolationAt(known, time);
    return rows[0].map((_, column) => weights[0].reduce((sum, weight, k) => sum + weight * rows[first + k][column], 0));
  });
}

/** A scalar field on a fixed background, from a vertex or a horizon to scri. */
export function evolveOnBackground(
  { profile, hasKinks, rays, outputStep, outputLmax }: BackgroundSetup,
  resolution: Resolution,
  context: Context,
  stage: string,
): Promise<Observation> {
  const grid = halveCells(rays, resolution.level);
  const { duration, steps } = grid;
  const timeAt = (taken: number): number => (duration * taken) / steps;
  const stepsPerRow = 2 ** resolution.level;
  const course = { stage, outline: { kind: "scalar diamonds", sphere: resolution.sphere, grid }, steps };
  return march<Saved, Observation>(course, context, (arena, saved) => {
    const sphere = openSphere(arena, resolution.sphere);
    const diamonds = new Diamonds(sphere, grid, profile, resolution.stiffness);
    const { energy, field } = hasKinks ? diamonds.measureKinks() : { energy: 0, field: 0 };
    const modes = new Modes(arena, outputLmax);
    const log = saved?.log ?? { radiated: 0, energies: [], modes: [] };
    if (saved) {
      diamonds.first = saved.first;
      for (const [ray, values] of saved.shells.entries()) arena.doubles.set(values, diamonds.χ[ray].at / 8);
    }
    return {
      resumedAt: saved?.taken,
      step(taken) {
        log.radiated += diamonds.step(taken);
        if (resolution.sphere.kind !== "spectral") diamonds.damp();
      },
      // Whatever goes wrong on a cone reaches scri on that same cone.
      findBreakdown(taken) {
        const point = arena.firstNonFinite(diamonds.atScri.at, sphere.points);
        if (point < 0) return undefined;
        const event = { u: timeAt(taken), θ: sphere.θ[point], φ: sphere.φ[point] };
        return new Breakdown("The field at scri ceased to be finite", event, "Try smaller data.");
      },
      observe(taken) {
        log.modes.push(packModes(sphere.analyse(diamonds.atScri, 0, modes), 0));
        if (taken % stepsPerRow > 0) return false;
        const remainingEnergy = diamonds.measureEnergy(timeAt(taken));
        const initialEnergy = log.energies[0]?.initialEnergy ?? remainingEnergy;
        const energyBalance = initialEnergy - remainingEnergy - log.radiated;
        log.energies.push({ initialEnergy, remainingEnergy, radiatedEnergy: log.radiated, energyBalance });
        return false;
      },
      save: (taken) => ({
        taken,
        first: diamonds.first,
        shells: diamonds.χ.map(({ at }) => arena.read(at, 2 * sphere.points)),
        log,
      }),
      conclude() {
        const times = listOver(Math.floor(duration / outputStep + 1e-9) + 1, (k) => k * outputStep);
        return {
          cones: log.energies.map((_, k) => timeAt(k * stepsPerRow)),
          history: toColumns(log.energies),
          waves: { field: unpackModes(resample(log.modes, timeAt(1), times), { lmax: outputLmax, spin: 0 }, 0) },
          leastGaps: { initialEnergy: energy, remainingEnergy: energy, radiatedEnergy: energy, field },
          cells: steps * (diamonds.χ.length - diamonds.first / 2) * sphere.points,
        };
      },
    };
  });
}
