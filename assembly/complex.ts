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
