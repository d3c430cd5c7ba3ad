import { add, COMPLEX, mul, scale, sub } from "../complex";

// The jump across a worldline z = Z(T) is g = Σ_k j_k(T) (z − Z(T))^k, for k ≤ order.
//
// An *expansion* holds Taylor series in T, each with room for `terms` complex coefficients: first Z, in the real
// parts, and then j_0, j_1, …. The series of j_k has only terms − k that are known; the rest are zero.

/** out[n] += factor · Σ_a real[a] series[n − a] for n < count. `real` is a series in the real parts of its entries. */
export function addProduct(out: usize, factor: f64, real: usize, series: usize, count: i32): void {
  for (let n: usize = 0; n < <usize>count * COMPLEX; n += COMPLEX) {
    let sum = f64x2.splat(0);
    for (let a: usize = 0; a <= n; a += COMPLEX) {
      sum = add(sum, mul(v128.load64_splat(real + a), v128.load(series + n - a)));
    }
    v128.store(out + n, add(v128.load(out + n), scale(factor, sum)));
  }
}

// The two kernels below keep five coefficients in registers, which is what a Hermite step of order 8 needs, and store
// the first `kept`. No coefficient depends on a later one, so what is read past those is harmless.

function storeKept(out: usize, kept: i32, c0: v128, c1: v128, c2: v128, c3: v128, c4: v128): void {
  v128.store(out, c0);
  if (kept > 1) v128.store(out, c1, COMPLEX);
  if (kept > 2) v128.store(out, c2, 2 * COMPLEX);
  if (kept > 3) v128.store(out, c3, 3 * COMPLEX);
  if (kept > 4) v128.store(out, c4, 4 * COMPLEX);
}

/** Makes `out` the expansion about a time later by `shift`, with `kept` ≤ 5 terms in each series. */
export function shiftExpansion(out: usize, kept: i32, expansion: usize, terms: i32, order: i32, shift: f64): void {
  const step = f64x2.splat(shift);
  for (let series = 0; series < order + 2; series++) {
    let c0 = f64x2.splat(0);
    let c1 = c0;
    let c2 = c0;
    let c3 = c0;
    let c4 = c0;
    // Horner's rule, carrying the derivatives along.
    for (let term = expansion + <usize>(terms - max(series, 1)) * COMPLEX; term >= expansion; term -= COMPLEX) {
      c4 = add(mul(c4, step), c3);
      c3 = add(mul(c3, step), c2);
      c2 = add(mul(c2, step), c1);
      c1 = add(mul(c1, step), c0);
      c0 = add(mul(c0, step), v128.load(term));
    }
    inline.always(storeKept(out, kept, c0, c1, c2, c3, c4));
    out += <usize>kept * COMPLEX;
    expansion += <usize>terms * COMPLEX;
  }
}

/**
 * The Taylor series in T of g at `count` fixed places, listed as doubles at `places`, from a shifted expansion.
 * Writes its `kept` complex coefficients for each, one place after another.
 */
export function jumpAtPlaces(out: usize, places: usize, count: i32, expansion: usize, kept: i32, order: i32): void {
  const bytes = <usize>kept * COMPLEX;
  const Z1 = v128.load64_splat(expansion, COMPLEX);
  const Z2 = v128.load64_splat(expansion, 2 * COMPLEX);
  const Z3 = v128.load64_splat(expansion, 3 * COMPLEX);
  const Z4 = v128.load64_splat(expansion, 4 * COMPLEX);
  for (let place = 0; place < count; place++, out += bytes) {
    const distance = f64x2.splat(load<f64>(places + 8 * <usize>place) - load<f64>(expansion));
    let jump = expansion + <usize>(order + 1) * bytes;
    let g0 = v128.load(jump);
    let g1 = v128.load(jump, COMPLEX);
    let g2 = v128.load(jump, 2 * COMPLEX);
    let g3 = v128.load(jump, 3 * COMPLEX);
    let g4 = v128.load(jump, 4 * COMPLEX);
    // Horner's rule in z − Z(T). The highest term goes first, so the product can be made in place.
    for (jump -= bytes; jump > expansion; jump -= bytes) {
      if (kept > 2) {
        const drift4 = add(add(mul(Z4, g0), mul(Z3, g1)), add(mul(Z2, g2), mul(Z1, g3)));
        const drift3 = add(add(mul(Z3, g0), mul(Z2, g1)), mul(Z1, g2));
        g4 = sub(add(v128.load(jump, 4 * COMPLEX), mul(distance, g4)), drift4);
        g3 = sub(add(v128.load(jump, 3 * COMPLEX), mul(distance, g3)), drift3);
        g2 = sub(add(v128.load(jump, 2 * COMPLEX), mul(distance, g2)), add(mul(Z2, g0), mul(Z1, g1)));
      }
      g1 = sub(add(v128.load(jump, COMPLEX), mul(distance, g1)), mul(Z1, g0));
      g0 = add(v128.load(jump), mul(distance, g0));
    }
    inline.always(storeKept(out, kept, g0, g1, g2, g3, g4));
  }
}
