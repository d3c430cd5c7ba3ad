// A complex number is one f64x2, (Re, Im). Arrays of them are 16-byte aligned.

export const COMPLEX: usize = 16;

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** Lane by lane, as for a real factor that stands in both lanes. */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function scale(factor: f64, z: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), z);
}

export function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, COMPLEX);
  v128.store(out, c, 2 * COMPLEX);
  v128.store(out, d, 3 * COMPLEX);
}

export function modulus(z: v128): f64 {
  const squares = f64x2.mul(z, z);
  return Math.sqrt(f64x2.extract_lane(add(squares, swapped(squares)), 0));
}

/** (Im, Re). */
export function swapped(z: v128): v128 {
  return i8x16.shuffle(z, z, 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7);
}

/** a + ib, for complex a and b. */
export function plusITimes(a: v128, b: v128): v128 {
  return f64x2.add(a, v128.xor(swapped(b), f64x2(-0.0, 0.0)));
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
