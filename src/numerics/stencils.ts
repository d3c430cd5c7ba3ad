import { listOver } from "../core/collections.ts";
import type { Complex } from "../core/complex.ts";
import { firstFrom } from "./roots.ts";

/**
 * Weights w[k][n] such that Σ_n w[k][n] f(nodes[n]) is the k-th Taylor coefficient, f⁽ᵏ⁾(at)/k!, of the polynomial
 * through the nodes, for k ≤ `degree`. Row 0 interpolates; row k times k! is a finite difference.
 *
 * Each Lagrange basis polynomial is multiplied out about `at`, one factor at a time.
 */
export function taylorWeights(nodes: ArrayLike<number>, at: number, degree: number): Float64Array[] {
  const weights = listOver(degree + 1, () => new Float64Array(nodes.length));
  for (let n = 0; n < nodes.length; n++) {
    weights[0][n] = 1;
    for (let other = 0; other < nodes.length; other++) {
      if (other === n) continue;
      const gap = nodes[n] - nodes[other];
      for (let k = degree; k >= 0; k--) {
        weights[k][n] = (weights[k][n] * (at - nodes[other]) + (k > 0 ? weights[k - 1][n] : 0)) / gap;
      }
    }
  }
  return weights;
}

/** Weights for a value and its first derivative, from consecutive samples that start at `first`. */
export interface Interpolation {
  readonly first: number;
  readonly weights: readonly Float64Array[];
}

const INTERPOLATION_WIDTH = 10;

/** From the samples nearest `at`, among those at some rising `places`. */
export function interpolationAt(
  places: readonly number[],
  at: number,
  width: number = INTERPOLATION_WIDTH,
): Interpolation {
  const first = Math.max(0, Math.min(firstFrom(places, at) - width / 2, places.length - width));
  return { first, weights: taylorWeights(places.slice(first, first + width), at, 1) };
}

export function weightedSum({ first, weights }: Interpolation, derivative: 0 | 1, values: readonly Complex[]): Complex {
  let [re, im] = [0, 0];
  weights[derivative].forEach((weight, k) => {
    re += weight * values[first + k].re;
    im += weight * values[first + k].im;
  });
  return { re, im };
}

const DIFFERENCE_WIDTH = 11;

/** The first or second derivative of evenly spaced (Re, Im) pairs, by differences of order 10. */
export function differentiated(pairs: Float64Array, spacing: number, derivative: 1 | 2): Float64Array {
  const count = pairs.length / 2;
  const indices = listOver(DIFFERENCE_WIDTH, (k) => k);
  const stencils = indices.map((own) => taylorWeights(indices, own, derivative)[derivative]);
  const scale = derivative / spacing ** derivative;
  return pairs.map((_, at) => {
    const first = Math.max(0, Math.min((at >> 1) - (DIFFERENCE_WIDTH >> 1), count - DIFFERENCE_WIDTH));
    const weights = stencils[(at >> 1) - first];
    let sum = 0;
    for (let k = 0; k < DIFFERENCE_WIDTH; k++) sum += weights[k] * pairs[2 * (first + k) + (at & 1)];
    return scale * sum;
  });
}

/** The same for the `count` whole numbers from `first` on. */
export function evenWeights(first: number, count: number, at: number, degree: number): Float64Array[] {
  const nodes = listOver(count, (k) => first + k);
  return taylorWeights(nodes, at, degree);
}
