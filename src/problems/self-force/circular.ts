import { fromKeys, listOver, sumOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { curves, type Estimate, lineFigure, type Solution } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { verdict } from "../../methods/refine/verdict.ts";
import { equatorialHarmonic } from "../../numerics/harmonics.ts";
import { kerrOrbit } from "../../physics/kerr.ts";
import {
  fittedTail,
  kerrRegularisation,
  type ModeSum,
  regularisation,
  spreadMargin,
  sumWithTail,
} from "../../physics/regularisation.ts";
import { circularOrbit } from "../../physics/schwarzschild.ts";
import type { Circle } from "../../systems/particle/circular/accuracy.ts";
import type { Goal } from "../../systems/particle/circular/reading.ts";
import {
  methodNote,
  PARTICLE_CONVENTIONS,
  particleRows,
  type SolvedMode,
  spinRemarks,
  toColumns,
} from "../particle/circular.ts";
import { solveCircularModes } from "../particle/kerr.ts";
import { buildSolution } from "../solution.ts";
import { exponentialRest, FORCE_CONVENTION, type SelfForceRequest, sumUntil } from "./sum.ts";
import { SELF_FORCE_VALUES } from "./values.ts";

export const CIRCULAR_TOLERANCE = 1e-6;

/**
 * How well each mode is needed. At r = 10 the force is some 1e-4 of an l-mode, and falls as r⁻³ relative to it. The fit
 * of the tail then amplifies the modes' errors, by about 1/√tolerance.
 */
export function particleGoal(radius: number, tolerance = CIRCULAR_TOLERANCE): Goal {
  return {
    of: "particle",
    relative: Math.max(1e-4 * tolerance ** 1.5 * Math.min(1, (10 / radius) ** 3), 5e-14),
    absolute: 0,
  };
}

const PARTS = ["field", "forceT", "forceRInside", "forceROutside"] as const;
type Parts = Record<(typeof PARTS)[number], number>;

/** What the modes m and −m add to Φ = Σ Ψ Y/√(r² + a²) and its gradient at the particle, and the errors of that. */
function contribution(
  { radius: r, spin: a = 0 }: Circle,
  { mode, reading, errors }: SolvedMode,
): { parts: Parts; errors: Parts } {
  const weight = ((mode.m === 0 ? 1 : 2) * equatorialHarmonic(mode.l, mode.m)) / Math.hypot(r, a);
  // (r² + a²)/r, and dr/dx.
  const reach = r + (a * a) / r;
  const f = 1 - 2 / reach;
  const ω = mode.m * kerrOrbit(r, a).frequency;
  const radial = (side: "inside" | "outside"): number =>
    weight * (reading[`${side}Slope`].re / f - reading[side].re / reach);
  const radialError = (side: "inside" | "outside"): number =>
    errors ? Math.abs(weight) * (errors[`${side}Slope`] / f + errors[side] / reach) : 0;
  const valueError = Math.abs(weight) * (errors?.outside ?? 0);
  return {
    parts: {
      field: weight * reading.outside.re,
      forceT: weight * ω * reading.outside.im,
      forceRInside: radial("inside"),
      forceROutside: radial("outside"),
    },
    errors: {
      field: valueError,
      forceT: ω * valueError,
      forceRInside: radialError("inside"),
      forceROutside: radialError("outside"),
    },
  };
}

interface Sums {
  readonly lmax: number;
  readonly multipoles: Parts[];
  /** The regularised l-modes of the radial force. */
  readonly regularised: number[];
  readonly relativeError: number;
  readonly isNoisy: boolean;
  readonly radial: ModeSum;
  readonly field: ModeSum;
  readonly forceT: { readonly value: number; readonly truncation: number; readonly noise: number };
}

function sumModes(circle: Circle, modes: readonly SolvedMode[]): Sums {
  const { radius, spin } = circle;
  const { energy, angularMomentum } = circularOrbit(radius);
  const B = spin ? kerrRegularisation(radius, spin) : regularisation(radius, 0, energy, angularMomentum);
  const lmax = modes[modes.length - 1].mode.l;
  const byL = listOver(lmax + 1, (l) =>
    modes.filter(({ mode }) => mode.l === l).map((each) => contribution(circle, each)),
  );
  const sum = (values: number[]): number => sumOver(values, (value) => value);
  const eachPart = (make: (part: keyof Parts) => number): Parts => fromKeys(PARTS, make);
  const multipoles = byL.map((list) => eachPart((part) => sum(list.map(({ parts }) => parts[part]))));
  const errors = byL.map((list) => eachPart((part) => Math.hypot(...list.map((each) => each.errors[part]))));

  const regularised = multipoles.map((parts) => (parts.forceRInside + parts.forceROutside) / 2 - B.r);
  const radialErrors = errors.map((parts) => (parts.forceRInside + parts.forceROutside) / 2);

  // F_t needs no regularisation.
  const [timeModes, timeErrors] = [multipoles, errors].map((list) => list.map((parts) => parts.forceT));
  const forceT = { value: sum(timeModes), truncation: exponentialRest(timeModes, timeErrors), noise: sum(timeErrors) };
  const margin = spreadMargin(radius, spin);
  const radial = sumWithTail(regularised, radialErrors, margin);
  return {
    lmax,
    multipoles,
    regularised,
    radial,
    field: sumWithTail(
      multipoles.map((parts) => parts.field - B.field),
      errors.map((parts) => parts.field),
      margin,
    ),
    forceT,
    relativeError: Math.max(
      ...[radial, forceT].map(({ value, truncation, noise }) => (truncation + noise) / Math.abs(value)),
    ),
    isNoisy: radial.noise + forceT.noise > 0.1 * radial.truncation,
  };
}

export async function circularSelfForce(
  circle: Circle,
  request: SelfForceRequest,
  context: Context,
): Promise<Solution> {
  const { numerics } = request;
  const goal = particleGoal(circle.radius, request.tolerance);
  const modes: SolvedMode[] = [];
  const sums = await sumUntil(request, async (wanted, stage) => {
    const requests = wanted.map((mode) => ({ mode, ...circle, numerics, goal }));
    const results = await solveCircularModes(requests, stage, context);
    modes.push(...results.map((result, k) => ({ ...result, mode: wanted[k] })));
    return sumModes(circle, modes);
  });
  return present(circle, request, modes, sums);
}

function present(
  circle: Circle,
  { tolerance, numerics }: SelfForceRequest,
  modes: readonly SolvedMode[],
  sums: Sums,
): Solution {
  const { radius, spin = 0 } = circle;
  const Ω = kerrOrbit(radius, spin).frequency;
  const remarks = spinRemarks(circle);
  const estimate = ({ value, truncation, noise }: Sums["forceT"], factor = 1): Estimate => ({
    value: factor * value,
    error: numerics.fixed ? null : Math.abs(factor) * (truncation + noise),
  });
  const fitted = fittedTail(sums.radial.fit, sums.regularised);
  const multipoles = sums.multipoles.map((parts, l) => ({ l, ...parts, forceRRegularised: sums.regularised[l] }));
  const sizes = multipoles.map(({ l, forceT, forceRRegularised }) => ({
    l,
    radial: Math.abs(forceRRegularised),
    residual: Math.abs(forceRRegularised - fitted[l]),
    time: Math.abs(forceT),
  }));
  const figure = lineFigure("The mode sum", "convergence", {
    caption:
      "The size of each l-mode. Regularised, the radial ones fall as l⁻²; what the fitted tail leaves falls far faster.",
    x: { column: "l", label: "multipole l" },
    y: { label: "|force|", log: true },
    lines: curves({ radial: "F_r, regularised", residual: "less the fitted tail", time: "F_t" }, { dots: true }),
  });

  const reached = sums.relativeError;
  const { terms, fitted: count } = sums.radial.fit;
  const cells = sumOver(modes, (each) => each.cells);
  return buildSolution(SELF_FORCE_VALUES, {
    title: `Scalar self-force on the circular orbit r = ${short(radius)}${remarks.title}, l ≤ ${multipoles.length - 1}`,
    values: {
      forceT: estimate(sums.forceT),
      forceR: estimate(sums.radial),
      forcePhi: estimate(sums.forceT, -1 / Ω),
      regularField: estimate(sums.field),
    },
    tables: {
      multipoles,
      modes: modes.map((each) => {
        const { parts } = contribution(circle, each);
        const forceR = (parts.forceRInside + parts.forceROutside) / 2;
        return { l: each.mode.l, m: each.mode.m, forceT: parts.forceT, forceR, forcePhi: -parts.forceT / Ω };
      }),
      particle: modes.flatMap((each) => particleRows(circle, each)),
    },
    series: {
      multipoles: {
        description: "The l-modes of the retarded field and force at the charge.",
        columns: toColumns(multipoles, Object.keys(multipoles[0])),
      },
      convergence: {
        description: "Sizes of the l-modes of the force.",
        columns: toColumns(sizes, Object.keys(sizes[0])),
      },
    },
    figures: [figure],
    conventions: [...PARTICLE_CONVENTIONS.slice(0, 2), ...remarks.conventions, FORCE_CONVENTION],
    notes: [
      methodNote(numerics),
      ...remarks.notes,
      `The force is per q², with its index down. The tail of F_r is ${terms} terms fitted to the last ${count} l-modes.`,
    ],
    ...verdict(reached, tolerance),
    cost: { cells },
  });
}
