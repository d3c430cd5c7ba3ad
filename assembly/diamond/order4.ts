import { add, COMPLEX, modulus, scale, sub } from "../complex";
import { northCorner } from "./order2";

// Fourth-order diamond cells. φnm is the field n slices and m points before the output, φ00.
// A cell has nine coefficients, in the order c10 c01 c20 c11 c02 c30 c21 c12 c03.

const COEFFICIENTS: usize = 9 * 8;

function term(coefficients: usize, index: usize, φ: v128): v128 {
  return f64x2.mul(v128.load64_splat(coefficients + index * 8), φ);
}

/**
 * Thornburg (2010) eqs. (17)–(21), which are linear in the field, folded into
 *
 *   φ00 = φ10 + φ01 − φ11 + Σ c_nm φnm,   c_nm = O(Δ²V).
 *
 * Only φ01, the previous output, is on the critical path, so it enters last.
 */
function molecule(
  c: usize,
  φ10: v128,
  φ01: v128,
  φ20: v128,
  φ11: v128,
  φ02: v128,
  φ30: v128,
  φ21: v128,
  φ12: v128,
  φ03: v128,
): v128 {
  const twoSlicesBack = add(add(term(c, 2, φ20), term(c, 6, φ21)), term(c, 5, φ30));
  const lastSlice = add(add(term(c, 0, φ10), term(c, 3, φ11)), term(c, 7, φ12));
  const older = add(add(twoSlicesBack, lastSlice), add(sub(φ10, φ11), term(c, 8, φ03)));
  const known = add(older, term(c, 4, φ02));
  return add(add(known, φ01), term(c, 1, φ01));
}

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
  let c = coefficients + <usize>from * COEFFICIENTS;
  let φ01 = v128.load(row0 + at - COMPLEX);
  let φ02 = v128.load(row0 + at - 2 * COMPLEX);
  let φ03 = v128.load(row0 + at - 3 * COMPLEX);
  let φ11 = v128.load(row1 + at - COMPLEX);
  let φ12 = v128.load(row1 + at - 2 * COMPLEX);
  let φ21 = v128.load(row2 + at - COMPLEX);
  for (; at < end; at += COMPLEX, c += COEFFICIENTS) {
    const φ10 = v128.load(row1 + at);
    const φ20 = v128.load(row2 + at);
    const φ00 = inline.always(molecule(c, φ10, φ01, φ20, φ11, φ02, v128.load(row3 + at), φ21, φ12, φ03));
    v128.store(row0 + at, φ00);
    φ03 = φ02;
    φ02 = φ01;
    φ01 = φ00;
    φ12 = φ11;
    φ11 = φ10;
    φ21 = φ20;
  }
}

/** The second-order cell of side kΔ whose north corner is at `north`; `west` is k slices before it. */
function widenedCell(north: usize, west: usize, k: usize, c: f64, source: v128): v128 {
  const east = v128.load(north - k * COMPLEX);
  const south = v128.load(west - k * COMPLEX);
  return add(northCorner(east, v128.load(west), south, <f64>(k * k) * c), source);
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
    const c = load<f64>(coefficients + <usize>particle * COEFFICIENTS);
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
  for (let n = 0; n < count; n++) {
    const at = <usize>(n * stride) * COMPLEX;
    const coarse = inline.always(
      molecule(
        coefficients + <usize>(n * (stride >> 1)) * COEFFICIENTS,
        v128.load(row2 + at),
        v128.load(row0 + at - 2 * COMPLEX),
        v128.load(row4 + at),
        v128.load(row2 + at - 2 * COMPLEX),
        v128.load(row0 + at - 4 * COMPLEX),
        v128.load(row6 + at),
        v128.load(row4 + at - 2 * COMPLEX),
        v128.load(row2 + at - 4 * COMPLEX),
        v128.load(row0 + at - 6 * COMPLEX),
      ),
    );
    store<f64>(errors + <usize>n * 8, inline.always(modulus(sub(v128.load(row0 + at), coarse))) * (1.0 / 60.0));
  }
}
