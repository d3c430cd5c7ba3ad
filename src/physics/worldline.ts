import { Taylor } from "../numerics/taylor.ts";
import { height, TIME_UNIT } from "./minimal-gauge.ts";
import { circularOrbit } from "./schwarzschild.ts";

/** The time coordinate that a method uses: Schwarzschild's t, or τ of the hyperboloidal slices. */
export type Clock = "t" | "τ";

/** A particle in the equatorial plane, as Taylor series in a clock's time. */
export interface Motion {
  readonly r: Taylor;
  /** dr/d(proper time). */
  readonly u: Taylor;
  readonly φ: Taylor;
  /** Energy and angular momentum per unit mass. */
  readonly E: Taylor;
  readonly L: Taylor;
}

/** The motion about any time of one clock. */
export type Worldline = (time: number, terms: number) => Motion;

/** The clock's reading when a particle at radius r has t = 0. */
export function clockAtStart(clock: Clock, r: number): number {
  return clock === "t" ? 0 : height(2 / r);
}

/** The circular geodesic with φ = 0 at t = 0. */
export function circularWorldline(radius: number, clock: Clock): Worldline {
  const { frequency, energy, angularMomentum } = circularOrbit(radius);
  const rate = clock === "t" ? frequency : TIME_UNIT * frequency;
  const start = clockAtStart(clock, radius);
  return (time, terms) => ({
    r: Taylor.of(terms, radius),
    u: Taylor.of(terms),
    φ: Taylor.of(terms, rate * (time - start), rate),
    E: Taylor.of(terms, energy),
    L: Taylor.of(terms, angularMomentum),
  });
}
