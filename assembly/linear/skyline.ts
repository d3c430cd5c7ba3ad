import { add, COMPLEX, plusITimes, reciprocal, scale, sub, times } from "../complex";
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
        const real = f64x2.mul(v128.load64_splat(pivot + at), multiplier);
        const imaginary = f64x2.mul(v128.load64_splat(pivot + at, 8), turned);
        v128.store(entry + at, sub(v128.load(entry + at), add(real, imaginary)));
      }
    }
    v128.store(diagonal, reciprocal(v128.load(diagonal)));
  }
}

/** Σ a[k] x[k] over `bytes` of complex a and x. */
function complexDot(a: usize, x: usize, bytes: usize): v128 {
  let real = f64x2.splat(0);
  let imaginary = real;
  for (const end = a + bytes; a < end; a += COMPLEX, x += COMPLEX) {
    const value = v128.load(x);
    real = add(real, f64x2.mul(v128.load64_splat(a), value));
    imaginary = add(imaginary, f64x2.mul(v128.load64_splat(a, 8), value));
  }
  return plusITimes(real, imaginary);
}

/**
 * Solves `systems` factored systems of one layout, in place. Their factors are `factorBytes` apart and their vectors
 * follow one another. They advance together, row by row, so that each hides the others' latency.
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
  const end = vectors + <usize>systems * vectorBytes;
  for (let at: usize = 0; at < vectorBytes; at += COMPLEX) {
    const row = table + at;
    const first = firstColumn(row) * COMPLEX;
    let lower = factors + firstValue(row) * COMPLEX;
    for (let x = vectors; x < end; x += vectorBytes, lower += factorBytes) {
      v128.store(x + at, sub(v128.load(x + at), inline.always(complexDot(lower, x + first, at - first))));
    }
  }
  for (let next = vectorBytes; next > 0; next -= COMPLEX) {
    const at = next - COMPLEX;
    const row = table + at;
    const after = (firstColumn(row) + columnCount(row)) * COMPLEX - next;
    let diagonal = factors + (firstValue(row) - firstColumn(row)) * COMPLEX + at;
    for (let x = vectors; x < end; x += vectorBytes, diagonal += factorBytes) {
      const rest = sub(v128.load(x + at), inline.always(complexDot(diagonal + COMPLEX, x + next, after)));
      v128.store(x + at, inline.always(times(diagonal, rest)));
    }
  }
}
