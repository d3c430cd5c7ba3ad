// The slice kernels in plain TypeScript, with the same folded coefficients. Rows are offsets into `φ`, in doubles.

export function advance2(
  φ: Float64Array,
  row0: number,
  row1: number,
  c: Float64Array,
  at: number,
  count: number,
): void {
  let riseRe = φ[row0 - 2] - φ[row1 - 2];
  let riseIm = φ[row0 - 1] - φ[row1 - 1];
  for (let n = 0, i = 0; n < count; n++, i += 2) {
    const factor = c[at + n];
    const westRe = φ[row1 + i];
    const westIm = φ[row1 + i + 1];
    riseRe = riseRe + factor * (φ[row1 + i - 2] + westRe) + factor * riseRe;
    riseIm = riseIm + factor * (φ[row1 + i - 1] + westIm) + factor * riseIm;
    φ[row0 + i] = westRe + riseRe;
    φ[row0 + i + 1] = westIm + riseIm;
  }
}

/** The stored φ00 less that of a fourth-order cell. Neighbours along a slice are `s` doubles apart. */
function defect4(
  φ: Float64Array,
  row0: number,
  row1: number,
  row2: number,
  row3: number,
  s: number,
  c: Float64Array,
  at: number,
): number {
  const φ10 = φ[row1];
  const φ11 = φ[row1 - s];
  const earlier = c[at + 2] * φ[row2] + c[at + 6] * φ[row2 - s] + c[at + 5] * φ[row3];
  const last = c[at] * φ10 + c[at + 3] * φ11 + c[at + 7] * φ[row1 - 2 * s];
  const rise = φ[row0 - s] - φ11;
  const known = earlier + last + c[at + 8] * φ[row0 - 3 * s] + c[at + 4] * φ[row0 - 2 * s];
  return φ[row0] - φ10 - (known + rise + c[at + 1] * rise);
}

export function advance4(
  φ: Float64Array,
  row0: number,
  row1: number,
  row2: number,
  row3: number,
  c: Float64Array,
  at: number,
  count: number,
): void {
  // One part at a time, so that its inputs stay in registers.
  for (let part = 0; part < 2; part++) {
    let [φ01, φ02, φ03] = [φ[row0 + part - 2], φ[row0 + part - 4], φ[row0 + part - 6]];
    let [φ11, φ12, φ21] = [φ[row1 + part - 2], φ[row1 + part - 4], φ[row2 + part - 2]];
    let rise = φ01 - φ11;
    for (let i = part, k = at; i < 2 * count; i += 2, k += 9) {
      const φ10 = φ[row1 + i];
      const φ20 = φ[row2 + i];
      const earlier = c[k + 2] * φ20 + c[k + 6] * φ21 + c[k + 5] * φ[row3 + i];
      const last = c[k] * φ10 + c[k + 3] * φ11 + c[k + 7] * φ12;
      rise = earlier + last + c[k + 8] * φ03 + c[k + 4] * φ02 + rise + c[k + 1] * rise;
      const φ00 = φ10 + rise;
      φ[row0 + i] = φ00;
      φ03 = φ02;
      φ02 = φ01;
      φ01 = φ00;
      φ12 = φ11;
      φ11 = φ10;
      φ21 = φ20;
    }
  }
}

export function estimate4(
  φ: Float64Array,
  errors: number,
  row0: number,
  row2: number,
  row4: number,
  row6: number,
  c: Float64Array,
  count: number,
): void {
  for (let n = 0, i = 0, cell = 0; n < count; n++, i += 8, cell += 18) {
    const re = defect4(φ, row0 + i, row2 + i, row4 + i, row6 + i, 4, c, cell);
    const im = defect4(φ, row0 + i + 1, row2 + i + 1, row4 + i + 1, row6 + i + 1, 4, c, cell);
    φ[errors + n] = Math.sqrt(re * re + im * im) / 60;
  }
}

export function applyTerms(
  φ: Float64Array,
  fine: number,
  coarse: number,
  offsets: Int32Array,
  weights: Float64Array,
  count: number,
): void {
  for (let n = 0; n < count; n++) {
    let re = 0;
    let im = 0;
    for (let k = 0; k < weights.length; k++) {
      const input = coarse + 2 * n + offsets[k];
      re += weights[k] * φ[input];
      im += weights[k] * φ[input + 1];
    }
    φ[fine + 4 * n] = re;
    φ[fine + 4 * n + 1] = im;
  }
}
