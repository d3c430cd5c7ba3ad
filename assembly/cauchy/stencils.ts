import { add, mul, scale, sub } from "../complex";

// Centred differences of order 4 at two neighbouring points, Mongwane (2015) eqs. (2)–(4). A `step` is in bytes.
// Along an axis that a grid lacks it is 0, and each of these is then exactly 0.

/** V8 builds a constant vector from two integers wherever it is used, and a load is cheaper. */
const EIGHT: usize = memory.data<f64>([8, 8], 16);
const SIXTEEN: usize = memory.data<f64>([16, 16], 16);

/** 12h ∂f. */
export function first(at: usize, step: usize): v128 {
  const near = sub(v128.load(at + step), v128.load(at - step));
  return sub(mul(v128.load(EIGHT), near), sub(v128.load(at + 2 * step), v128.load(at - 2 * step)));
}

/** The same along x, where the four loads share one address. */
export function firstAlongX(at: usize): v128 {
  const start = at - 16;
  return sub(
    mul(v128.load(EIGHT), sub(v128.load(start, 24), v128.load(start, 8))),
    sub(v128.load(start, 32), v128.load(start)),
  );
}

/** 144h² ∂∂f along x and another axis. */
export function mixedWithX(at: usize, other: usize): v128 {
  const near = sub(inline.always(firstAlongX(at + other)), inline.always(firstAlongX(at - other)));
  const far = sub(inline.always(firstAlongX(at + 2 * other)), inline.always(firstAlongX(at - 2 * other)));
  return sub(mul(v128.load(EIGHT), near), far);
}

/** 12h² ∂²f. */
export function second(at: usize, step: usize): v128 {
  const twice = add(v128.load(at), v128.load(at));
  const near = sub(add(v128.load(at + step), v128.load(at - step)), twice);
  return sub(mul(v128.load(SIXTEEN), near), sub(add(v128.load(at + 2 * step), v128.load(at - 2 * step)), twice));
}

/** 144h² ∂∂f along two axes. */
export function mixed(at: usize, one: usize, other: usize): v128 {
  const near = sub(inline.always(first(at + other, one)), inline.always(first(at - other, one)));
  return sub(
    mul(v128.load(EIGHT), near),
    sub(inline.always(first(at + 2 * other, one)), inline.always(first(at - 2 * other, one))),
  );
}

/** The undivided sixth difference. */
export function sixth(at: usize, step: usize): v128 {
  const twice = add(v128.load(at), v128.load(at));
  const near = sub(add(v128.load(at + step), v128.load(at - step)), twice);
  const middle = sub(add(v128.load(at + 2 * step), v128.load(at - 2 * step)), twice);
  const far = sub(add(v128.load(at + 3 * step), v128.load(at - 3 * step)), twice);
  return add(sub(scale(15, near), scale(6, middle)), far);
}
