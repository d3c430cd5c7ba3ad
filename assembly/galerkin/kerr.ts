import { add, COMPLEX, mul, plusITimes, sub } from "../complex";

// The coupled l-modes of a scalar field on Kerr: src/solvers/kerr/galerkin.ts has the equations.
// A field is complex, and is indexed [node of an element][element][mode]. `row` is the bytes from node to node.

function real(at: usize, offset: usize): v128 {
  return v128.load64_splat(at + offset);
}

/**
 * At each edge, half the jumps of π + φ, which moves outwards, and of π − φ, less those that the particle makes.
 * Nothing comes in at the left end, and scri needs no condition. `out` is indexed [edge][mode][the two].
 */
export function kerrEdges(
  out: usize,
  π: usize,
  φ: usize,
  last: usize,
  row: usize,
  modes: usize,
  particle: usize,
  jumps: usize,
): void {
  const element = modes * COMPLEX;
  const half = f64x2.splat(0.5);
  memory.fill(out + 2 * row, 0, 2 * element);
  for (let at: usize = 0; at < row; at += COMPLEX, out += 2 * COMPLEX) {
    let δπ = v128.load(π + at);
    let δφ = v128.load(φ + at);
    if (at >= element) {
      δπ = sub(δπ, v128.load(π + last + at - element));
      δφ = sub(δφ, v128.load(φ + last + at - element));
    }
    if (at - particle * element < element) δφ = sub(δφ, v128.load(jumps + at - particle * element));
    v128.store(out, mul(half, add(δπ, δφ)));
    v128.store(out, mul(half, sub(δπ, δφ)), COMPLEX);
  }
}

/**
 * The rates of ψ, π and φ, which follow one another `field` bytes apart. On entry those of π and φ hold their
 * derivatives within each element. `table` has, for each node and element in turn: the lifts of its two edges, H, w,
 * Im μ/w and 2mb/w; and then for each mode Re and Im of Ṽ/w, and three factors of the tridiagonal mass matrix.
 */
export function kerrRates(
  out: usize,
  state: usize,
  field: usize,
  row: usize,
  modes: usize,
  edges: usize,
  table: usize,
): void {
  const element = modes * COMPLEX;
  const zero = f64x2.splat(0);
  for (let start: usize = 0; start < field; start += element) {
    const H = real(table, 16);
    let entry = table + 48;
    let carried = zero;
    for (
      let at = start, edge = edges + 2 * (start % row);
      at < start + element;
      at += COMPLEX, edge += 2 * COMPLEX, entry += 40
    ) {
      const fromLeft = mul(real(table, 0), v128.load(edge));
      const fromRight = mul(real(table, 8), v128.load(edge + 2 * element, COMPLEX));
      const πSlope = add(v128.load(out + field + at), add(fromLeft, fromRight));
      const φSlope = add(v128.load(out + 2 * field + at), sub(fromLeft, fromRight));
      const ψ = v128.load(state + at);
      const π = v128.load(state + field + at);
      const turning = add(
        add(mul(real(table, 32), π), mul(real(table, 40), v128.load(state + 2 * field + at))),
        mul(real(entry, 8), ψ),
      );
      const source = plusITimes(add(add(φSlope, mul(H, πSlope)), mul(real(entry, 0), ψ)), turning);
      carried = mul(real(entry, 24), sub(sub(zero, source), mul(real(entry, 16), carried)));
      v128.store(out + at, sub(zero, π));
      v128.store(out + field + at, carried);
      v128.store(out + 2 * field + at, mul(real(table, 24), πSlope));
    }
    table = entry;
    carried = zero;
    for (let at = out + field + start + element; at > out + field + start; ) {
      at -= COMPLEX;
      entry -= 40;
      carried = sub(v128.load(at), mul(real(entry, 32), carried));
      v128.store(at, carried);
      v128.store(at + field, sub(mul(H, carried), v128.load(at + field)));
    }
  }
}
