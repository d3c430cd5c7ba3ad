import { add, mul, sub } from "../complex";

// A plane has 2L + 1 rows of `row` bytes. Row m holds the order m, or the m-th angle; row 2L + 1 − m holds its opposite.

/** Replaces each pair of opposite rows by their sum and their difference, in each of some planes that follow one another. */
export function butterfly(planes: usize, count: i32, lmax: usize, row: usize): void {
  for (const plane = (lmax + lmax + 1) * row; count > 0; count--, planes += plane) {
    for (let low = planes + row, high = planes + plane - row; low < high; low += row, high -= row) {
      for (let at: usize = 0; at < row; at += 16) {
        const a = v128.load(low + at);
        const b = v128.load(high + at);
        v128.store(low + at, add(a, b));
        v128.store(high + at, sub(a, b));
      }
    }
  }
}

/**
 * out = Σ_m g_m e^(imφ), by Horner's rule on each side of m = 0. `out` and `phases`, which holds e^(iφ), are a real and
 * an imaginary row. `orders` is a real and an imaginary plane.
 */
export function sumOrders(out: usize, orders: usize, phases: usize, lmax: usize, row: usize): void {
  const plane = (lmax + lmax + 1) * row;
  for (let at: usize = 0; at < row; at += 16) {
    const cos = v128.load(phases + at);
    const sin = v128.load(phases + row + at);
    let upRe = f64x2.splat(0);
    let upIm = upRe;
    let downRe = upRe;
    let downIm = upRe;
    for (let up = orders + at + lmax * row, down = up + row; up > orders + at; up -= row, down += row) {
      const a = add(upRe, v128.load(up));
      const b = add(upIm, v128.load(up + plane));
      upRe = sub(mul(a, cos), mul(b, sin));
      upIm = add(mul(b, cos), mul(a, sin));
      const c = add(downRe, v128.load(down));
      const d = add(downIm, v128.load(down + plane));
      downRe = add(mul(c, cos), mul(d, sin));
      downIm = sub(mul(d, cos), mul(c, sin));
    }
    v128.store(out + at, add(v128.load(orders + at), add(upRe, downRe)));
    v128.store(out + row + at, add(v128.load(orders + plane + at), add(upIm, downIm)));
  }
}
