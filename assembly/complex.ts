// A complex number is one f64x2, (Re, Im). Arrays of them are 16-byte aligned.

export const COMPLEX: usize = 16;

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function scale(factor: f64, z: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), z);
}

export function modulus(z: v128): f64 {
  const squares = f64x2.mul(z, z);
  return Math.sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
}

/** a + ib, for complex a and b. */
export function plusITimes(a: v128, b: v128): v128 {
  const swapped = i8x16.shuffle(b, b, 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7);
  return f64x2.add(a, v128.xor(swapped, f64x2(-0.0, 0.0)));
}

/** z times the complex number stored at `factor`. */
export function times(factor: usize, z: v128): v128 {
  return plusITimes(f64x2.mul(v128.load64_splat(factor), z), f64x2.mul(v128.load64_splat(factor, 8), z));
}

export function reciprocal(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0);
  const im = f64x2.extract_lane(z, 1);
  return f64x2.div(f64x2(re, -im), f64x2.splat(re * re + im * im));
}
