import { listOver } from "../core/collections.ts";
import { evenWeights, interpolationAt } from "./stencils.ts";

/** Samples in a stencil. At an edge, wider ones would magnify the errors of the samples. */
const WIDTH = 6;

/** For each place in a stencil, the Taylor coefficients there of the polynomial through it. */
const TAYLOR = listOver(WIDTH, (own) => evenWeights(0, WIDTH, own, WIDTH - 1));

const SLOPES = TAYLOR.map((rows) => rows[1]);

/** The integral from each place to the next. */
const AREAS = TAYLOR.map((rows) => rows[0].map((_, n) => rows.reduce((sum, row, k) => sum + row[n] / (k + 1), 0)));

function applyAt(stencils: readonly Float64Array[], values: ArrayLike<number>, at: number): number {
  const first = Math.max(0, Math.min(at + 1 - WIDTH / 2, values.length - WIDTH));
  let sum = 0;
  for (let k = 0; k < WIDTH; k++) sum += stencils[at - first][k] * values[first + k];
  return sum;
}

/** The derivative at each of six or more evenly spaced samples, to fifth order. */
export function slopeOfSamples(values: Float64Array, spacing: number): Float64Array {
  // The stencils lean forwards. A mean with those that lean back keeps the symmetry of the samples.
  const reversed = values.toReversed();
  const last = values.length - 1;
  return values.map((_, at) => (applyAt(SLOPES, values, at) - applyAt(SLOPES, reversed, last - at)) / (2 * spacing));
}

/** The integral from the first of them to each, to sixth order. */
export function accumulateSamples(values: Float64Array, spacing: number): Float64Array {
  const sums = new Float64Array(values.length);
  for (let at = 1; at < sums.length; at++) sums[at] = sums[at - 1] + spacing * applyAt(AREAS, values, at - 1);
  return sums;
}

/** The value at a place among six or more rising `places`, which need not be even. */
export function interpolateSamples(places: Float64Array, at: number): (values: Float64Array) => number {
  const { first, weights } = interpolationAt([...places], at, WIDTH);
  return (values) => weights[0].reduce((sum, weight, k) => sum + weight * values[first + k], 0);
}
