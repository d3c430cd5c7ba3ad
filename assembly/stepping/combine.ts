import { add, COMPLEX, mul, scale, storeFour, swapped, times } from "../complex";

function kept(keep: f64, z: usize): v128 {
  return keep === 0 ? f64x2.splat(0) : scale(keep, v128.load(z));
}

/** (a + ib) z, given (a, a) and (−b, b). */
function product(real: v128, turning: v128, z: v128): v128 {
  return add(mul(real, z), mul(turning, swapped(z)));
}

/**
 * out[i] = keep · out[i] + Σ_k weights[k] · inputs[k][i], all complex but `keep`. The `terms` inputs are `count` long
 * and follow one another. With keep = 0, `out` may hold anything beforehand.
 */
export function combineVectors(out: usize, keep: f64, inputs: usize, weights: usize, terms: i32, count: i32): void {
  const bytes = <usize>count * COMPLEX;
  const weightsEnd = weights + <usize>terms * COMPLEX;
  let at: usize = 0;
  // Four points at a time share the loading of each weight.
  for (; at + 3 * COMPLEX < bytes; at += 4 * COMPLEX) {
    let sum0 = inline.always(kept(keep, out + at));
    let sum1 = inline.always(kept(keep, out + at + COMPLEX));
    let sum2 = inline.always(kept(keep, out + at + 2 * COMPLEX));
    let sum3 = inline.always(kept(keep, out + at + 3 * COMPLEX));
    for (let weight = weights, input = inputs + at; weight < weightsEnd; weight += COMPLEX, input += bytes) {
      const real = v128.load64_splat(weight);
      const turning = v128.xor(v128.load64_splat(weight, 8), f64x2(-0.0, 0.0));
      sum0 = add(sum0, inline.always(product(real, turning, v128.load(input))));
      sum1 = add(sum1, inline.always(product(real, turning, v128.load(input, COMPLEX))));
      sum2 = add(sum2, inline.always(product(real, turning, v128.load(input, 2 * COMPLEX))));
      sum3 = add(sum3, inline.always(product(real, turning, v128.load(input, 3 * COMPLEX))));
    }
    inline.always(storeFour(out + at, sum0, sum1, sum2, sum3));
  }
  for (; at < bytes; at += COMPLEX) {
    let sum = inline.always(kept(keep, out + at));
    for (let weight = weights, input = inputs + at; weight < weightsEnd; weight += COMPLEX, input += bytes) {
      sum = add(sum, inline.always(times(weight, v128.load(input))));
    }
    v128.store(out + at, sum);
  }
}

/** out = keep · out + weight · x, for an even `count` of doubles. With keep = 0, `out` may hold anything beforehand. */
export function addScaled(out: usize, keep: f64, x: usize, weight: f64, count: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 16)
    v128.store(out + at, add(inline.always(kept(keep, out + at)), scale(weight, v128.load(x + at))));
}
