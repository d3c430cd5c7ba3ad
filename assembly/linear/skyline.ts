import { add, COMPLEX, mul, plusITimes, reciprocal, scale, sub, swapped, times } from "../complex";
import { columnCount, firstColumn, firstValue, ROW } from "./spans";

// LU factors of complex span matrices, in place. Each row holds its diagonal, and no row ends before the one above it,
// so elimination fills nothing outside the spans. Rows are not exchanged: the systems here are discretised elliptic
// operators, and eliminating in order keeps the relative accuracy of a solution that falls by many decades.

/**
 * Writes λ − E − K/λ to `factors`, and factors it. E and K are real, in the layout of `table`.
 * Afterwards L has a unit diagonal, and the stored diagonal is the reciprocal of U's.
 */
export function factorShifted(factors: usize, table: usize, rows: i32, E: usize, K: usize, re: f64, im: f64): void {
  const λ = f64x2(re, im);
  const inverse = reciprocal(λ);
  for (let i: usize = 0; i < <usize>rows; i++) {
    const row = table + i * ROW;
    const first = firstColumn(row);
    const start = firstValue(row);
    for (let k = start; k < start + columnCount(row); k++) {
      v128.store(factors + k * COMPLEX, sub(f64x2(-load<f64>(E + 8 * k), 0), scale(load<f64>(K + 8 * k), inverse)));
    }
    const diagonal = factors + (start + i - first) * COMPLEX;
    v128.store(diagonal, add(v128.load(diagonal), λ));

    for (let k = first, entry = factors + start * COMPLEX; k < i; k++, entry += COMPLEX) {
      const pivotRow = table + k * ROW;
      const pivot = factors + (firstValue(pivotRow) + k - firstColumn(pivotRow)) * COMPLEX;
      const multiplier = times(pivot, v128.load(entry));
      v128.store(entry, multiplier);
      const turned = plusITimes(f64x2.splat(0), multiplier);
      const length = (firstColumn(pivotRow) + columnCount(pivotRow) - k) * COMPLEX;
      for (let at = COMPLEX; at < length; at += COMPLEX) {
        const real = mul(v128.load64_splat(pivot + at), multiplier);
        const imaginary = mul(v128.load64_splat(pivot + at, 8), turned);
        v128.store(entry + at, sub(v128.load(entry + at), add(real, imaginary)));
      }
    }
    v128.store(diagonal, reciprocal(v128.load(diagonal)));
  }
}

/** The complex sum of products a x, from the lanewise sums of a x and of a swapped(x). */
function assembled(straight: v128, crossed: v128): v128 {
  const first = v128.shuffle<f64>(straight, crossed, 0, 2);
  const second = v128.shuffle<f64>(straight, crossed, 1, 3);
  return add(first, v128.xor(second, f64x2(-0.0, 0.0)));
}

/**
 * One row of a substitution, for two systems whose factors are `aGap` apart and whose vectors are `xGap` apart:
 * x[own] −= Σ a[k] x[k], for k from `from` in strides of `stride` up to `own`. The term that was found last comes last.
 * Going backward, it also multiplies by the stored diagonal.
 */
function substitute(a: usize, x: usize, aGap: usize, xGap: usize, from: usize, own: usize, stride: isize): void {
  const b = a + aGap;
  const y = x + xGap;
  let straightX = f64x2.splat(0);
  let crossedX = straightX;
  let straightY = straightX;
  let crossedY = straightX;
  for (let k = from; k !== own; k += stride) {
    const ak = v128.load(a + k);
    const xk = v128.load(x + k);
    const bk = v128.load(b + k);
    const yk = v128.load(y + k);
    straightX = add(straightX, mul(ak, xk));
    crossedX = add(crossedX, mul(ak, swapped(xk)));
    straightY = add(straightY, mul(bk, yk));
    crossedY = add(crossedY, mul(bk, swapped(yk)));
  }
  const restX = sub(v128.load(x + own), inline.always(assembled(straightX, crossedX)));
  const restY = sub(v128.load(y + own), inline.always(assembled(straightY, crossedY)));
  v128.store(x + own, stride < 0 ? inline.always(times(a + own, restX)) : restX);
  v128.store(y + own, stride < 0 ? inline.always(times(b + own, restY)) : restY);
}

/**
 * Solves `systems` factored systems of one layout, in place. Their factors are `factorBytes` apart and their vectors
 * follow one another. They advance together, row by row, so that each hides the others' latency. They are taken in
 * pairs, and an odd one is paired with itself.
 */
export function solveFactored(
  vectors: usize,
  table: usize,
  rows: i32,
  factors: usize,
  factorBytes: usize,
  systems: i32,
): void {
  const vectorBytes = <usize>rows * COMPLEX;
  const last = vectors + <usize>(systems - 1) * vectorBytes;
  for (let at: usize = 0; at < vectorBytes; at += COMPLEX) {
    const first = firstColumn(table + at) * COMPLEX;
    let a = factors + firstValue(table + at) * COMPLEX - first;
    for (let x = vectors; x <= last; x += 2 * vectorBytes, a += 2 * factorBytes) {
      inline.always(substitute(a, x, x < last ? factorBytes : 0, x < last ? vectorBytes : 0, first, at, 16));
    }
  }
  for (let next = vectorBytes; next > 0; next -= COMPLEX) {
    const at = next - COMPLEX;
    const first = firstColumn(table + at) * COMPLEX;
    const final = first + (columnCount(table + at) - 1) * COMPLEX;
    let a = factors + firstValue(table + at) * COMPLEX - first;
    for (let x = vectors; x <= last; x += 2 * vectorBytes, a += 2 * factorBytes) {
      inline.always(substitute(a, x, x < last ? factorBytes : 0, x < last ? vectorBytes : 0, final, at, -16));
    }
  }
}
