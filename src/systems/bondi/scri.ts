import { listOver } from "../../core/collections.ts";
import { accumulateSamples, slopeOfSamples } from "../../numerics/even-samples.ts";
import { evenWeights } from "../../numerics/stencils.ts";
import type { Cones } from "./cones.ts";

// From the fields at scri to the Bondi frame: Gómez, Papadopoulos and Winicour (1994), §V C.

/**
 * The limits on one cone, at each y. With s = 1 − y², γ = s(K + c/r + …), β = H + … and U = sin θ (L + …).
 * `density` and `current` are the radial integrals of the Bondi mass.
 */
export type Limits = Readonly<Record<"K" | "c" | "H" | "L" | "density" | "current", Float64Array>>;

/** What a cut of scri shows in the Bondi frame. The arrays are at each y of the grid. */
export interface Cut {
  readonly mass: number;
  /** The rates at which energy, and momentum along θ = 0, leave in a unit of the vertex's time u. */
  readonly flux: number;
  readonly momentumFlux: number;
  /** The news function N of eq. (57). */
  readonly news: Float64Array;
  /** −cos θ in the Bondi frame, which is constant along a generator. */
  readonly bondiY: Float64Array;
  /** The rate of Bondi time less 1; and r h₊, with its rate along a generator. */
  readonly delayRate: Float64Array;
  readonly strain: Float64Array;
  readonly strainRate: Float64Array;
}

/** ∂/∂x at scri, from the last five shells. */
const [, OUTERMOST] = evenWeights(-4, 5, 0, 1);

export function readLimits(cones: Cones): Limits {
  const { nx } = cones.grid;
  cones.integrateMass();
  const [K, H, density, current] = ["g", "β", "density", "current"].map((name) => cones.view(name, nx).slice());
  const shells = listOver(OUTERMOST.length, (k) => cones.view("g", nx - 4 + k));
  const [inner, outer] = [nx - 1, nx].map((shell) => cones.view("U", shell, 1));
  const c = K.map((_, j) => -nx * OUTERMOST.reduce((sum, weight, k) => sum + weight * shells[k][j], 0));
  const L = K.map((_, j) => (inner[j] + inner[j + 1] + outer[j] + outer[j + 1]) / 4);
  return { K, c, H, L, density, current };
}

/** `η` is the boost that keeps the frame inertial, and `cRate` is ∂c/∂u. */
export function measureCut({ K, c, H, L, density, current }: Limits, η: number, cRate: Float64Array): Cut {
  const ny = (K.length - 1) / 2;
  const y = K.map((_, j) => j / ny - 1);
  const s = y.map((each) => 1 - each ** 2);
  const onGrid = (f: (j: number) => number): Float64Array => y.map((_, j) => f(j));
  const slope = (f: (j: number) => number): Float64Array => slopeOfSamples(onGrid(f), 1 / ny);
  const primitive = (f: (j: number) => number): Float64Array => accumulateSamples(onGrid(f), 1 / ny);
  const mean = (f: (j: number) => number): number => primitive(f)[2 * ny] / 2;

  // The conformal factor ω, by eqs. (61) and (62). It is carried as a logarithm, so that a weak wave keeps its digits.
  const stretch = primitive((j) => (s[j] > 0 ? Math.expm1(2 * s[j] * K[j]) / s[j] : 2 * K[j]));
  const Δ = onGrid((j) => η + stretch[j] - stretch[ny]);
  const logω = onGrid((j) => s[j] * K[j] - Math.log1p(2 * Math.sinh(Δ[j] / 2) ** 2 + y[j] * Math.sinh(Δ[j])));
  const ω = logω.map(Math.exp);
  const bondiY = onGrid((j) => (y[j] + Math.tanh(Δ[j])) / (1 + y[j] * Math.tanh(Δ[j])));
  const delayRate = onGrid((j) => Math.expm1(logω[j] + 2 * H[j]));
  const clock = delayRate.map((rate) => 1 + rate);

  const cSlope = slope((j) => s[j] * c[j]);
  const spread = slope((j) => s[j] * L[j]);
  const clockSlope = slope((j) => delayRate[j]);
  const bend = slope((j) => clockSlope[j] / ω[j] ** 2);
  const news = onGrid((j) => {
    const shearRate = cRate[j] + cSlope[j] * L[j] + (c[j] * spread[j]) / 2;
    return s[j] * Math.exp(-2 * H[j]) * (shearRate + (Math.exp(-2 * s[j] * K[j]) * ω[j] * bend[j]) / 2);
  });
  const power = onGrid((j) => (clock[j] * news[j] ** 2) / ω[j] ** 2);
  const tilt = slope((j) => Math.expm1(-logω[j]));
  return {
    mass: mean((j) => density[j] / ω[j] - current[j] * tilt[j]),
    flux: mean((j) => power[j]),
    momentumFlux: mean((j) => -bondiY[j] * power[j]),
    news,
    bondiY,
    delayRate,
    strain: onGrid((j) => (2 * s[j] * c[j]) / ω[j]),
    strainRate: onGrid((j) => (2 * clock[j] * news[j]) / ω[j] ** 2),
  };
}

/**
 * Six or more cuts at an even `spacing` in u. The frame is the one in which the equator of the first is at rest. The paper's
 * (62) holds only with equatorial symmetry: in general Δ gains η, with dη/du = −L e^(2K) at y = 0.
 */
export function measureCuts(history: readonly Limits[], spacing: number): Cut[] {
  const inTime = (f: (limits: Limits) => number): Float64Array => Float64Array.from(history, f);
  const points = history[0].K.length;
  const equator = (points - 1) / 2;
  const boostRate = inTime(({ K, L }) => -L[equator] * Math.exp(2 * K[equator]));
  const η = accumulateSamples(boostRate, spacing);
  const cRates = listOver(points, (j) =>
    slopeOfSamples(
      inTime(({ c }) => c[j]),
      spacing,
    ),
  );
  return history.map((limits, n) =>
    measureCut(
      limits,
      η[n],
      Float64Array.from(cRates, (rates) => rates[n]),
    ),
  );
}
