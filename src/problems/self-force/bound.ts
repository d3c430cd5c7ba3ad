import { fromKeys, listOver, sumOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { curves, type Estimate, type Figure, lineFigure, type Solution } from "../../core/result.ts";
import { verdict } from "../../methods/refine/verdict.ts";
import { largestSize } from "../../numerics/linear.ts";
import type { ParticleMode } from "../../physics/jumps.ts";
import { type BoundOrbit, makeWorldline } from "../../physics/orbits/orbit.ts";
import { surveyOrbit } from "../../physics/orbits/survey.ts";
import { regularisation, spreadMargin, sumsWithTail } from "../../physics/regularisation.ts";
import { type OrbitRequest, type OrbitResult, orbitMode } from "../../systems/particle/any-orbit/mode.ts";
import { methodNote, PARTICLE_CONVENTIONS } from "../particle/circular.ts";
import { periodicRamp } from "../particle/moving.ts";
import { describeOrbit } from "../particle/orbit.ts";
import { buildSolution } from "../solution.ts";
import { exponentialRest, FORCE_CONVENTION, type SelfForceRequest, sumUntil } from "./sum.ts";
import { SELF_FORCE_VALUES } from "./values.ts";

export const BOUND_TOLERANCE = 1e-3;

/** The order of a sample's numbers in a mode's reading. */
const PARTS = ["field", "t", "r", "φ"] as const;
const NAMES = { field: "regularField", t: "forceT", r: "forceR", φ: "forcePhi" } as const;

/** About how much the fit of the tail amplifies the modes' errors. */
const GAIN = 100;

export function boundForceRequest(
  orbit: BoundOrbit,
  { numerics, tolerance }: SelfForceRequest,
  mode: ParticleMode,
): OrbitRequest {
  const survey = surveyOrbit(orbit);
  const { period = 0, fastest } = survey;
  // Larmor's formula gives the size of the force at periastron.
  const force = (orbit.p / (1 + orbit.e)) ** -4 / 3;
  return {
    mode,
    orbit,
    survey,
    numerics,
    ramp: numerics.fixed?.ramp ?? periodicRamp(survey),
    interval: period / (16 * Math.max(4, Math.ceil((period * fastest) / 4))),
    observable: { kind: "force" },
    goal: { relative: 0, absolute: ((tolerance ?? BOUND_TOLERANCE / 10) * force) / GAIN },
  };
}

type SolvedMode = OrbitResult & { readonly mode: ParticleMode };

interface Sums {
  readonly lmax: number;
  /** t, r and φ of each sample, then each part of the force and its error. */
  readonly columns: Record<string, Float64Array>;
  readonly power: Estimate;
  readonly torque: Estimate;
  readonly relativeError: number;
  readonly isNoisy: boolean;
}

function sumModes(orbit: BoundOrbit, interval: number, modes: readonly SolvedMode[]): Sums {
  const lmax = modes[modes.length - 1].mode.l;
  const byL = listOver(lmax + 1, (l) => modes.filter(({ mode }) => mode.l === l));
  const valuesAt = (at: number): number[] => byL.map((list) => sumOver(list, ({ values }) => values[at]));
  const errorsAt = (at: number): number[] =>
    byL.map((list) => Math.hypot(...list.map(({ errors }) => errors?.[at] ?? 0)));

  const t = new Float64Array(modes[0].values.length / PARTS.length).map((_, k) => k * interval);
  const motions = Array.from(t, (time) => makeWorldline(orbit, "t")(time, 1));
  const constants = motions.map(({ r, u, E, L }) => regularisation(r.value, u.value, E.value, L.value));
  const columns: Sums["columns"] = {
    t,
    r: t.map((_, k) => motions[k].r.value),
    phi: t.map((_, k) => motions[k].φ.value),
  };
  let noise = 0;
  let truncation = 0;
  PARTS.forEach((part, index) => {
    const sums = sumsWithTail(
      constants.map((B, k) => ({
        modes: valuesAt(4 * k + index).map((value) => value - B[part]),
        errors: errorsAt(4 * k + index),
      })),
      spreadMargin(orbit.p / (1 + orbit.e)),
    );
    columns[NAMES[part]] = t.map((_, k) => sums[k].value);
    columns[`${NAMES[part]}Error`] = t.map((_, k) => sums[k].truncation + sums[k].noise);
    if (part !== "r") return;
    noise = Math.max(...sums.map((sum) => sum.noise));
    truncation = Math.max(...sums.map((sum) => sum.truncation));
  });

  // B and the conservative force are odd about periastron, so an average needs no regularisation and no tail.
  function average(index: number, sign: number): Estimate {
    const weights = motions.map(({ r, E }) => (1 - 2 / r.value) / E.value / t.length);
    const mean = (at: (index: number) => number[]): number[] => {
      const samples = weights.map((_, k) => at(4 * k + index));
      return byL.map((_, l) => sumOver(weights, (weight, k) => weight * samples[k][l]));
    };
    const multipoles = mean(valuesAt);
    const errors = mean(errorsAt);
    return {
      value: sign * multipoles.reduce((a, b) => a + b),
      error: errors.reduce((a, b) => a + b) + exponentialRest(multipoles, errors),
    };
  }
  const size = Math.max(largestSize(columns.forceT), largestSize(columns.forceR));
  const error = Math.max(largestSize(columns.forceTError), largestSize(columns.forceRError));
  return {
    lmax,
    columns,
    power: average(1, 1),
    torque: average(3, -1),
    relativeError: error / size,
    isNoisy: noise > 0.3 * truncation,
  };
}

export async function boundSelfForce(
  orbit: BoundOrbit,
  request: SelfForceRequest,
  context: Context,
): Promise<Solution> {
  const { numerics, tolerance } = request;
  const { interval } = boundForceRequest(orbit, request, { field: "scalar", l: 0, m: 0 });
  const modes: SolvedMode[] = [];
  const sums = await sumUntil(request, async (wanted, stage) => {
    const requests = wanted.map((mode) => boundForceRequest(orbit, request, mode));
    const results = await context.map(orbitMode, requests, stage);
    modes.push(...results.map((result, k) => ({ ...result, mode: wanted[k] })));
    return sumModes(orbit, interval, modes);
  });

  const { columns, relativeError } = sums;
  const shown = ({ value, error }: Estimate): Estimate => ({ value, error: numerics.fixed ? null : error });
  const atStart = (name: string): Estimate => shown({ value: columns[name][0], error: columns[`${name}Error`][0] });
  const figure = (title: string, labels: Record<string, string>): Figure =>
    lineFigure(title, "force", {
      caption: "Over one radial period.",
      x: { column: "t", label: "t / M" },
      y: { label: Object.values(labels).join(", ") },
      lines: curves(labels),
    });
  const cells = sumOver(modes, (each) => each.cells);
  return buildSolution(SELF_FORCE_VALUES, {
    title: `Scalar self-force on ${describeOrbit(orbit)}, l ≤ ${sums.lmax}`,
    values: {
      ...fromKeys(["forceT", "forceR", "forcePhi", "regularField"], atStart),
      meanPower: shown(sums.power),
      meanTorque: shown(sums.torque),
    },
    series: {
      force: {
        description: "The regular field and the self-force over one radial period, with their errors.",
        columns,
      },
    },
    figures: [
      figure("Force", { forceT: "F_t", forceR: "F_r" }),
      figure("Torque", { forcePhi: "F_φ" }),
      figure("Radius", { r: "r / M" }),
    ],
    conventions: [...PARTICLE_CONVENTIONS.slice(0, 2), FORCE_CONVENTION],
    notes: [
      methodNote(numerics),
      "The force is per q², with its index down. The series force follows it round the orbit.",
    ],
    ...verdict(relativeError, tolerance),
    cost: { cells },
  });
}
