import { add, COMPLEX } from "../complex";

// A span matrix keeps one run of columns in each row, which covers banded, block and dense matrices alike.
// Its table has 16 bytes a row: i32 first column, i32 count, i32 index of the row's first value.

export const ROW: usize = 16;

export function firstColumn(row: usize): usize {
  return <usize>load<i32>(row);
}

export function columnCount(row: usize): usize {
  return <usize>load<i32>(row, 4);
}

export function firstValue(row: usize): usize {
  return <usize>load<i32>(row, 8);
}

/** Σ a[k] x[k], for `count` real a and complex x. */
export function realDot(a: usize, x: usize, count: usize): v128 {
  let even = f64x2.splat(0);
  let odd = even;
  const end = a + 8 * count;
  for (; a + 8 < end; a += 16, x += 2 * COMPLEX) {
    even = add(even, f64x2.mul(v128.load64_splat(a), v128.load(x)));
    odd = add(odd, f64x2.mul(v128.load64_splat(a, 8), v128.load(x, COMPLEX)));
  }
  if (a < end) even = add(even, f64x2.mul(v128.load64_splat(a), v128.load(x)));
  return add(even, odd);
}

/** out = M x, or out += M x, for a real span matrix and complex vectors. */
export function multiplySpans(out: usize, table: usize, values: usize, rows: i32, x: usize, accumulate: bool): void {
  const end = table + <usize>rows * ROW;
  for (let row = table; row < end; row += ROW, out += COMPLEX) {
    const sum = inline.always(realDot(values + 8 * firstValue(row), x + COMPLEX * firstColumn(row), columnCount(row)));
    v128.store(out, accumulate ? add(v128.load(out), sum) : sum);
  }
}
