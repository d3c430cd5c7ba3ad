import { add, mul } from "../complex";

/** A block of out = A B, of one row or four, and of two columns or four. Its sums stay in registers. */
function block(
  out: usize,
  outRow: usize,
  a: usize,
  aRow: usize,
  b: usize,
  bRow: usize,
  inner: usize,
  tall: bool,
  wide: bool,
): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const second = aRow + aRow;
  const third = second + aRow;
  for (const end = a + 8 * inner; a < end; a += 8, b += bRow) {
    const left = v128.load(b);
    const right = wide ? v128.load(b, 16) : left;
    const a0 = v128.load64_splat(a);
    left0 = add(left0, mul(a0, left));
    if (wide) right0 = add(right0, mul(a0, right));
    if (!tall) continue;
    const a1 = v128.load64_splat(a + aRow);
    left1 = add(left1, mul(a1, left));
    if (wide) right1 = add(right1, mul(a1, right));
    const a2 = v128.load64_splat(a + second);
    left2 = add(left2, mul(a2, left));
    if (wide) right2 = add(right2, mul(a2, right));
    const a3 = v128.load64_splat(a + third);
    left3 = add(left3, mul(a3, left));
    if (wide) right3 = add(right3, mul(a3, right));
  }
  inline.always(put(out, left0, right0, wide));
  if (!tall) return;
  inline.always(put(out + outRow, left1, right1, wide));
  inline.always(put(out + 2 * outRow, left2, right2, wide));
  inline.always(put(out + 3 * outRow, left3, right3, wide));
}

function put(out: usize, left: v128, right: v128, wide: bool): void {
  v128.store(out, left);
  if (wide) v128.store(out, right, 16);
}

function strip(
  out: usize,
  outRow: usize,
  a: usize,
  aRow: usize,
  b: usize,
  bRow: usize,
  inner: usize,
  bytes: usize,
  tall: bool,
): void {
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) inline.always(block(out + at, outRow, a, aRow, b + at, bRow, inner, tall, true));
  if (at < bytes) inline.always(block(out + at, outRow, a, aRow, b + at, bRow, inner, tall, false));
}

/** out = A B, for real matrices that do not overlap. Each has its own stride in bytes from row to row. `columns` is even. */
export function multiplyMatrices(
  out: usize,
  outRow: usize,
  a: usize,
  aRow: usize,
  b: usize,
  bRow: usize,
  rows: i32,
  inner: usize,
  columns: usize,
): void {
  while (rows > 0) {
    if (rows >= 4) inline.always(strip(out, outRow, a, aRow, b, bRow, inner, 8 * columns, true));
    else inline.always(strip(out, outRow, a, aRow, b, bRow, inner, 8 * columns, false));
    // Two or three rows that are left over go with some that are done already, which is faster than one by one.
    const step = rows > 5 ? min(4, rows - 4) : rows >= 4 ? 4 : 1;
    rows -= step;
    out += <usize>step * outRow;
    a += <usize>step * aRow;
  }
}
