import { add, COMPLEX, modulus, mul, scale, sub } from "../complex";

// Second-order diamond cells. A cell's one coefficient is c = −Δ²V/8, with V at its centre.

const COEFFICIENT: usize = 8;

/**
 * A cell in vacuum, Thornburg (2010) eq. (15a), N = E + W − S + c (E + W), written for the *rise* from one slice to
 * the next: given E − S, it returns
 *
 *   N − W = (E − S) + c (S + W) + c (E − S).
 *
 * The rise is small, and carrying it along the slice keeps the rounding of one stored value out of all the later ones.
 * Round-off then grows with the side of the grid and not its area.
 */
export function nextRise(rise: v128, west: v128, south: v128, c: f64): v128 {
  return add(add(rise, scale(c, add(south, west))), scale(c, rise));
}

/**
 * Each rise waits on the one before, and that wait is all that a cell costs. But the recurrence is linear, so the rise
 * two cells on follows from this one just as quickly, and the one between is off the critical path.
 */
function vacuumCells(row0: usize, row1: usize, coefficients: usize, from: i32, to: i32): void {
  const end = <usize>to * COMPLEX;
  let at = <usize>from * COMPLEX;
  let c = coefficients + <usize>from * COEFFICIENT;
  let south = v128.load(row1 + at - COMPLEX);
  let rise = sub(v128.load(row0 + at - COMPLEX), south);
  for (; at + COMPLEX < end; at += 2 * COMPLEX, c += 2 * COEFFICIENT) {
    const c1 = v128.load64_splat(c);
    const c2 = v128.load64_splat(c, COEFFICIENT);
    const west1 = v128.load(row1 + at);
    const west2 = v128.load(row1 + at, COMPLEX);
    const known1 = mul(c1, add(south, west1));
    v128.store(row0 + at, add(west1, add(add(rise, known1), mul(c1, rise))));

    const known2 = add(known1, mul(c2, add(add(west1, west2), known1)));
    const growth = add(add(c1, c2), mul(c1, c2));
    rise = add(add(rise, known2), mul(growth, rise));
    v128.store(row0 + at, add(west2, rise), COMPLEX);
    south = west2;
  }
  if (at < end) {
    const west = v128.load(row1 + at);
    v128.store(row0 + at, add(west, inline.always(nextRise(rise, west, south, load<f64>(c)))));
  }
}

/**
 * Integrates `count` points of a slice. `row0` points at the first output, `row1` at the same place one slice earlier.
 * If 0 ≤ `particle` < `count`, that output's cell holds the worldline and gains the term at `source` (eq. 15b).
 */
export function advanceDiamond2(
  row0: usize,
  row1: usize,
  coefficients: usize,
  count: i32,
  particle: i32,
  source: usize,
): void {
  let from = 0;
  if (particle >= 0 && particle < count) {
    from = particle + 1;
    vacuumCells(row0, row1, coefficients, 0, from);
    const north = row0 + <usize>particle * COMPLEX;
    v128.store(north, add(v128.load(north), v128.load(source)));
  }
  vacuumCells(row0, row1, coefficients, from, count);
}

/**
 * Local truncation error, eq. (6): |φ − (one cell of side 2Δ)| / (2⁴ − 4), at `count` points `stride` apart.
 * `row2` is two slices before `row0`; `coefficients` are those of spacing 2Δ, so `stride` is even.
 */
export function estimateDiamond2(
  errors: usize,
  row0: usize,
  row2: usize,
  coefficients: usize,
  count: i32,
  stride: i32,
): void {
  for (let n = 0; n < count; n++) {
    const at = <usize>(n * stride) * COMPLEX;
    const c = load<f64>(coefficients + <usize>(n * (stride >> 1)) * COEFFICIENT);
    const west = v128.load(row2 + at);
    const south = v128.load(row2 + at - 2 * COMPLEX);
    const rise = inline.always(nextRise(sub(v128.load(row0 + at - 2 * COMPLEX), south), west, south, c));
    const defect = sub(sub(v128.load(row0 + at), west), rise);
    store<f64>(errors + <usize>n * 8, inline.always(modulus(defect)) * (1.0 / 12.0));
  }
}
