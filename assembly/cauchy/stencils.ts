import { add, scale, sub } from "../complex";

// Centred differences of order 4 at two neighbouring points, Mongwane (2015) eqs. (2)–(4). A `step` is in bytes.
// Along an axis that a grid lacks it is 0, and each of these is then exactly 0.

/** 12h ∂f. */
export function first(at: usize, step: usize): v128 {
  const near = sub(v128.load(at + step), v128.load(at - step));
  return sub(scale(8, near), sub(v128.load(at + 2 * step), v128.load(at - 2 * step)));
}

/** 12h² ∂²f. */
export function second(at: usize, step: usize): v128 {
  const twice = add(v128.load(at), v128.load(at));
  const near = sub(add(v128.load(at + step), v128.load(at - step)), twice);
  return sub(scale(16, near), sub(add(v128.load(at + 2 * step), v128.load(at - 2 * step)), twice));
}

/** 144h² ∂∂f along two axes. */
export function mixed(at: usize, one: usize, other: usize): v128 {
  const near = sub(inline.always(first(at + other, one)), inline.always(first(at - other, one)));
  return sub(scale(8, near), sub(inline.always(first(at + 2 * other, one)), inline.always(first(at - 2 * other, one))));
}

/** The undivided sixth difference. */
export function sixth(at: usize, step: usize): v128 {
  const twice = add(v128.load(at), v128.load(at));
  const near = sub(add(v128.load(at + step), v128.load(at - step)), twice);
  const middle = sub(add(v128.load(at + 2 * step), v128.load(at - 2 * step)), twice);
  const far = sub(add(v128.load(at + 3 * step), v128.load(at - 3 * step)), twice);
  return add(sub(scale(15, near), scale(6, middle)), far);
}

export function exp(pair: v128): v128 {
  return f64x2(Math.exp(f64x2.extract_lane(pair, 0)), Math.exp(f64x2.extract_lane(pair, 1)));
}
