import { add, mul, sub } from "../complex";

// LU factors of a real square matrix of even order, stored by rows, with partial pivoting.

/** In place. `pivots` gets the i32 row that each step exchanged. The stored diagonal is the reciprocal of U's. */
export function factorPivoted(a: usize, pivots: usize, order: usize): void {
  const row = order << 3;
  const end = a + order * row;
  for (let k: usize = 0, own = a; k < order; k++, own += row) {
    const column = k << 3;
    let best = own;
    for (let other = own + row; other < end; other += row) {
      if (Math.abs(load<f64>(other + column)) > Math.abs(load<f64>(best + column))) best = other;
    }
    store<usize>(pivots + (k << 2), (best - a) / row);
    for (let at: usize = 0; at < row && best !== own; at += 16) {
      const held = v128.load(own + at);
      v128.store(own + at, v128.load(best + at));
      v128.store(best + at, held);
    }
    const inverse = 1 / load<f64>(own + column);
    // Pairs are aligned, so the first may begin on the pivot's column, which is then overwritten.
    const first = (column + 8) & ~15;
    for (let other = own + row; other < end; other += row) {
      const multiplier = load<f64>(other + column) * inverse;
      if (multiplier === 0) continue;
      const factor = f64x2.splat(multiplier);
      for (let at = first; at < row; at += 16)
        v128.store(other + at, sub(v128.load(other + at), mul(factor, v128.load(own + at))));
      store<f64>(other + column, multiplier);
    }
    store<f64>(own + column, inverse);
  }
}

/** Σ a x over the bytes `from` up to `to`. */
function dot(a: usize, x: usize, from: usize, to: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; from + 32 <= to; from += 32) {
    even = add(even, mul(v128.load(a + from), v128.load(x + from)));
    odd = add(odd, mul(v128.load(a + from, 16), v128.load(x + from, 16)));
  }
  even = add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; from < to; from += 8) sum += load<f64>(a + from) * load<f64>(x + from);
  return sum;
}

/** Replaces the right-hand side x by the solution. */
export function solvePivoted(x: usize, a: usize, pivots: usize, order: usize): void {
  const row = order << 3;
  for (let at: usize = 0; at < row; at += 8, a += row) {
    const other = x + (load<usize>(pivots + (at >> 1)) << 3);
    const value = load<f64>(other);
    store<f64>(other, load<f64>(x + at));
    store<f64>(x + at, value - inline.always(dot(a, x, 0, at)));
  }
  for (let next = row; next > 0; next -= 8) {
    a -= row;
    store<f64>(x + next - 8, (load<f64>(x + next - 8) - inline.always(dot(a, x, next, row))) * load<f64>(a + next - 8));
  }
}
