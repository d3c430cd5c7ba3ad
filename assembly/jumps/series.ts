import { add, COMPLEX, scale } from "../complex";

// The jump across a worldline z = Z(T) is g = Σ_k j_k(T) (z − Z(T))^k, for k ≤ order.
//
// An *expansion* holds Taylor series in T, each with room for `terms` complex coefficients: first Z, in the real
// parts, and then j_0, j_1, …. The series of j_k has only terms − k that are known; the rest are zero.

/** out[n] += factor · Σ_a real[a] series[n − a] for n < count. `real` is a series in the real parts of its entries. */
export function addProduct(out: usize, factor: f64, real: usize, series: usize, count: i32): void {
  for (let n: usize = 0; n < <usize>count * COMPLEX; n += COMPLEX) {
    let sum = f64x2.splat(0);
    for (let a: usize = 0; a <= n; a += COMPLEX) {
      sum = add(sum, f64x2.mul(v128.load64_splat(real + a), v128.load(series + n - a)));
    }
    v128.store(out + n, add(v128.load(out + n), scale(factor, sum)));
  }
}

/** Makes `out` the expansion about a time later by `shift`, with `kept` terms in each series. */
export function shiftExpansion(out: usize, kept: i32, expansion: usize, terms: i32, order: i32, shift: f64): void {
  const step = f64x2.splat(shift);
  const keptBytes = <usize>kept * COMPLEX;
  for (let series = 0; series < order + 2; series++, out += keptBytes, expansion += <usize>terms * COMPLEX) {
    for (let at: usize = 0; at < keptBytes; at += COMPLEX) v128.store(out + at, f64x2.splat(0));
    // Horner's rule, carrying the derivatives along.
    for (let n = terms - max(series, 1); n >= 0; n--) {
      let lower = v128.load(expansion + <usize>n * COMPLEX);
      for (let at: usize = 0; at < keptBytes; at += COMPLEX) {
        const old = v128.load(out + at);
        v128.store(out + at, add(f64x2.mul(old, step), lower));
        lower = old;
      }
    }
  }
}

/**
 * The Taylor series in T of g at `count` fixed places, listed as doubles at `places`. Writes `terms` complex
 * coefficients for each, one place after another.
 */
export function jumpAtPlaces(out: usize, places: usize, count: i32, expansion: usize, terms: i32, order: i32): void {
  const bytes = <usize>terms * COMPLEX;
  for (let place = 0; place < count; place++, out += bytes) {
    const distance = load<f64>(places + 8 * <usize>place) - load<f64>(expansion);
    let jump = expansion + <usize>(order + 1) * bytes;
    for (let at: usize = 0; at < bytes; at += COMPLEX) v128.store(out + at, v128.load(jump + at));
    // Horner's rule in z − Z(T). The highest term goes first, so the product can be made in place.
    for (jump -= bytes; jump > expansion; jump -= bytes) {
      for (let next = bytes; next > 0; next -= COMPLEX) {
        const n = next - COMPLEX;
        let sum = add(v128.load(jump + n), scale(distance, v128.load(out + n)));
        for (let a = COMPLEX; a <= n; a += COMPLEX) {
          sum = f64x2.sub(sum, f64x2.mul(v128.load64_splat(expansion + a), v128.load(out + n - a)));
        }
        v128.store(out + n, sum);
      }
    }
  }
}
