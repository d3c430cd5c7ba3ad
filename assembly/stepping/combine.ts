import { add, COMPLEX, plusITimes, scale } from "../complex";

/**
 * out[i] = keep · out[i] + Σ_k weights[k] · inputs[k][i], all complex but `keep`. The `terms` inputs are `count` long
 * and follow one another. With keep = 0, `out` may hold anything beforehand.
 */
export function combineVectors(out: usize, keep: f64, inputs: usize, weights: usize, terms: i32, count: i32): void {
  const bytes = <usize>count * COMPLEX;
  const weightsEnd = weights + <usize>terms * COMPLEX;
  for (let at: usize = 0; at < bytes; at += COMPLEX) {
    let real = keep === 0 ? f64x2.splat(0) : scale(keep, v128.load(out + at));
    let imaginary = f64x2.splat(0);
    for (let weight = weights, input = inputs + at; weight < weightsEnd; weight += COMPLEX, input += bytes) {
      const value = v128.load(input);
      real = add(real, f64x2.mul(v128.load64_splat(weight), value));
      imaginary = add(imaginary, f64x2.mul(v128.load64_splat(weight, 8), value));
    }
    v128.store(out + at, plusITimes(real, imaginary));
  }
}
