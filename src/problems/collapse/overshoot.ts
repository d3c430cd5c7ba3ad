import { largestSize } from "../../numerics/linear.ts";

// The curvature at the centre goes as F″², where F is the ingoing wave's rΦ. Where F″ jumps, the measured curvature
// overshoots on every grid, however fine. So its peak may converge to a wrong value.

/** The overshoot, as a share of the jump. */
const OVERSHOOT = {
  /** The scheme is dispersive, of second order, and turns a step into the integral of Airy's function. */
  ingoing: 0.274,
  /** The scheme carries a step exactly, but the parabola through the samples 0, 1, 1 peaks at 9/8. */
  doubleNull: 1 / 8,
};

const SAMPLES = { smooth: 2 ** 14, kinked: 2 ** 18 };

/** On samples this many times closer, a jump in F″ shows as before, and a mere kink in it that many times less. */
const ZOOM = 8;

/** F″ by differences, at `count` places `spacing` apart. */
function secondDerivatives(F: (v: number) => number, from: number, spacing: number, count: number): Float64Array {
  const values = Float64Array.from({ length: count + 2 }, (_, k) => F(from + k * spacing));
  return values.subarray(2).map((value, k) => (value - 2 * values[k + 1] + values[k]) / spacing ** 2);
}

/** A jump of J makes the largest second difference of the samples between J/2 and 2J/3, wherever it lies among them. */
function largestJump(samples: Float64Array): { size: number; index: number } {
  const sizes = samples.subarray(2).map((value, k) => 2 * Math.abs(value - 2 * samples[k + 1] + samples[k]));
  const size = largestSize(sizes);
  return { size, index: sizes.indexOf(size) };
}

/** F″ from 0 to `end`, and the largest jump in it. */
function examineBends(
  F: (at: number) => number,
  end: number,
  hasKinks: boolean,
): { bends: Float64Array; jump: number } {
  const count = hasKinks ? SAMPLES.kinked : SAMPLES.smooth;
  const spacing = end / count;
  const bends = secondDerivatives(F, 0, spacing, count - 1);
  if (!hasKinks) return { bends, jump: 0 };
  const { size, index } = largestJump(bends);
  const closer = largestJump(secondDerivatives(F, index * spacing, spacing / ZOOM, 4 * ZOOM - 1));
  return { bends, jump: closer.size > size / Math.sqrt(ZOOM) ? size : 0 };
}

/** The share by which the largest F″² changes, if F″ is wrong by `excess`. */
const shareOfPeak = (excess: number, bends: Float64Array): number =>
  excess && (1 + excess / largestSize(bends)) ** 2 - 1;

/** For a wave from past null infinity. Its F″ is 0 before v = 0, so it may jump there too. */
export function overshootOfWave(F: (v: number) => number, duration: number, hasKinks: boolean): number {
  const { bends, jump } = examineBends(F, duration, hasKinks);
  // The first samples are 1, 2 and 3 spacings from v = 0.
  const atStart = Math.abs(3 * (bends[0] - bends[1]) + bends[2]);
  return shareOfPeak(OVERSHOOT.ingoing * Math.max(jump, atStart), bends);
}

/** For a profile with kinks, on an outgoing cone. */
export function overshootOfProfile(Φ: (r: number) => number, outerRadius: number): number {
  const { bends, jump } = examineBends((r) => r * Φ(r), outerRadius, true);
  return shareOfPeak(OVERSHOOT.doubleNull * jump, bends);
}

export const OVERSHOOT_ADVICE =
  "The second derivative of the data jumps, and the curvature overshoots there on every grid. Make the data smoother.";
