import { add, COMPLEX, modulus, mul, scale, sub } from "../complex";
import { nextRise } from "./order2";

// Fourth-order diamond cells. φnm is the field n slices and m points before the output, φ00. Eqs. (17)–(21) of
// Thornburg (2010) are linear in the field, and fold into
//
//   φ00 − φ10 = (1 + c01)(φ01 − φ11) + Σ c_nm φnm,
//
// summed over the other eight inputs, with every c of order Δ²V. As at order 2, the rise φ00 − φ10 is carried along.

// Byte offsets of a cell's coefficients.
const C10: usize = 0;
const C01: usize = 8;
const C20: usize = 16;
const C11: usize = 24;
const C02: usize = 32;
const C30: usize = 40;
const C21: usize = 48;
const C12: usize = 56;
const C03: usize = 64;
const CELL: usize = 72;

function term(coefficient: usize, φ: usize): v128 {
  return mul(v128.load64_splat(coefficient), v128.load(φ));
}

/**
 * Each value is loaded once, and added at once to the sums of the later cells that need it. Few registers are then
 * live, and none is shifted. The sums of three cells past the last are begun and dropped.
 */
function vacuumCells(
  row0: usize,
  row1: usize,
  row2: usize,
  row3: usize,
  coefficients: usize,
  from: i32,
  to: i32,
): void {
  const end = <usize>to * COMPLEX;
  let at = <usize>from * COMPLEX;
  let c = coefficients + <usize>from * CELL;

  const before0 = row0 + at - COMPLEX;
  const before1 = row1 + at - COMPLEX;
  let rise = sub(v128.load(before0), v128.load(before1));
  let sum0 = add(term(c + C03, before0 - 2 * COMPLEX), term(c + C02, before0 - COMPLEX));
  sum0 = add(add(sum0, term(c + C12, before1 - COMPLEX)), term(c + C11, before1));
  sum0 = add(sum0, term(c + C21, row2 + at - COMPLEX));
  let sum1 = add(term(c + CELL + C03, before0 - COMPLEX), term(c + CELL + C02, before0));
  sum1 = add(sum1, term(c + CELL + C12, before1));
  let sum2 = term(c + 2 * CELL + C03, before0);

  for (; at < end; at += COMPLEX, c += CELL) {
    const φ10 = v128.load(row1 + at);
    const φ20 = v128.load(row2 + at);
    // Offsets given as immediates cost no address arithmetic.
    const t10 = mul(v128.load64_splat(c, C10), φ10);
    const t20 = mul(v128.load64_splat(c, C20), φ20);
    const t30 = mul(v128.load64_splat(c, C30), v128.load(row3 + at));
    const known = add(add(add(t10, t20), t30), sum0);
    rise = add(add(known, rise), mul(v128.load64_splat(c, C01), rise));
    const φ00 = add(φ10, rise);
    v128.store(row0 + at, φ00);

    const t11 = mul(v128.load64_splat(c, CELL + C11), φ10);
    const t21 = mul(v128.load64_splat(c, CELL + C21), φ20);
    const t12 = mul(v128.load64_splat(c, 2 * CELL + C12), φ10);
    const t02 = mul(v128.load64_splat(c, 2 * CELL + C02), φ00);
    sum0 = add(add(t11, t21), sum1);
    sum1 = add(add(t12, sum2), t02);
    sum2 = mul(v128.load64_splat(c, 3 * CELL + C03), φ00);
  }
}

/** The second-order cell of side kΔ whose north corner is at `north`; `west` is k slices before it. */
function widenedCell(north: usize, west: usize, k: usize, c: f64, source: v128): v128 {
  const south = v128.load(west - k * COMPLEX);
  const rise = nextRise(sub(v128.load(north - k * COMPLEX), south), v128.load(west), south, <f64>(k * k) * c);
  return add(v128.load(west), add(rise, source));
}

/**
 * The cell that the worldline bisects, eq. (23): second-order cells of sides Δ, 2Δ and 3Δ, extrapolated with
 * weights (108, −27, 4)/85. `source` points at this step's source term, which those of earlier steps precede.
 */
function particleCell(row0: usize, row1: usize, row2: usize, row3: usize, c: f64, source: usize): void {
  const source1 = v128.load(source);
  const source2 = add(source1, v128.load(source - COMPLEX));
  const source3 = add(source2, v128.load(source - 2 * COMPLEX));
  const φ1 = widenedCell(row0, row1, 1, c, source1);
  const φ2 = widenedCell(row0, row2, 2, c, source2);
  const φ3 = widenedCell(row0, row3, 3, c, source3);
  v128.store(row0, add(φ1, add(scale(-27.0 / 85.0, sub(φ2, φ1)), scale(4.0 / 85.0, sub(φ3, φ1)))));
}

/**
 * Integrates `count` points of a slice. `row0` points at the first output, `rowN` at the same place N slices earlier.
 * If 0 ≤ `particle` < `count`, that output is on the worldline, and its first coefficient is that of order 2.
 * The coefficients of three cells past the last are read, and may hold anything.
 */
export function advanceDiamond4(
  row0: usize,
  row1: usize,
  row2: usize,
  row3: usize,
  coefficients: usize,
  count: i32,
  particle: i32,
  source: usize,
): void {
  let from = 0;
  if (particle >= 0 && particle < count) {
    const at = <usize>particle * COMPLEX;
    const c = load<f64>(coefficients + <usize>particle * CELL);
    vacuumCells(row0, row1, row2, row3, coefficients, 0, particle);
    particleCell(row0 + at, row1 + at, row2 + at, row3 + at, c, source);
    from = particle + 1;
  }
  vacuumCells(row0, row1, row2, row3, coefficients, from, count);
}

/**
 * Local truncation error, eq. (6): |φ − (one cell of side 2Δ)| / (2⁶ − 4), at `count` points `stride` apart.
 * `coefficients` are those of spacing 2Δ, so `stride` is even.
 */
export function estimateDiamond4(
  errors: usize,
  row0: usize,
  row2: usize,
  row4: usize,
  row6: usize,
  coefficients: usize,
  count: i32,
  stride: i32,
): void {
  // The loads take their offsets, as immediates, from 6 points back.
  let back: usize = 0 - 6 * COMPLEX;
  let c = coefficients;
  for (const end = errors + <usize>count * 8; errors < end; errors += 8) {
    const φ01 = v128.load(row0 + back, 4 * COMPLEX);
    const φ10 = v128.load(row2 + back, 6 * COMPLEX);
    const φ11 = v128.load(row2 + back, 4 * COMPLEX);
    const rise = sub(φ01, φ11);
    const flat = sub(sub(v128.load(row0 + back, 6 * COMPLEX), φ10), rise);
    const near = add(
      add(mul(v128.load64_splat(c, C01), rise), mul(v128.load64_splat(c, C10), φ10)),
      mul(v128.load64_splat(c, C11), φ11),
    );
    // V8 starts all the loads before a store at once, and would run out of registers. This store divides them.
    v128.store64_lane(errors, sub(flat, near), 0);
    const t02 = mul(v128.load64_splat(c, C02), v128.load(row0 + back, 2 * COMPLEX));
    const t03 = mul(v128.load64_splat(c, C03), v128.load(row0 + back));
    const t12 = mul(v128.load64_splat(c, C12), v128.load(row2 + back, 2 * COMPLEX));
    const t20 = mul(v128.load64_splat(c, C20), v128.load(row4 + back, 6 * COMPLEX));
    const t21 = mul(v128.load64_splat(c, C21), v128.load(row4 + back, 4 * COMPLEX));
    const t30 = mul(v128.load64_splat(c, C30), v128.load(row6 + back, 6 * COMPLEX));
    const defect = sub(sub(flat, near), add(add(add(t02, t03), t12), add(add(t20, t21), t30)));
    store<f64>(errors, inline.always(modulus(defect)) * (1.0 / 60.0));
    back += <usize>stride * COMPLEX;
    c += <usize>(stride >> 1) * CELL;
  }
}
