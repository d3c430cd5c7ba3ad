import type { Complex } from "../core/complex.ts";

const GAUSS_NODE = Math.sqrt(3 / 5);

/** ∫ f from `from` to `to` by three-point Gauss–Legendre: exact to degree 5. */
export function gaussIntegral(f: (t: number) => Complex, from: number, to: number): Complex {
  const centre = (from + to) / 2;
  const half = (to - from) / 2;
  const left = f(centre - GAUSS_NODE * half);
  const middle = f(centre);
  const right = f(centre + GAUSS_NODE * half);
  return {
    re: (half * (5 * (left.re + right.re) + 8 * middle.re)) / 9,
    im: (half * (5 * (left.im + right.im) + 8 * middle.im)) / 9,
  };
}

/** The running integral of four or more evenly spaced samples, from the cubic through the nearest four: order 4. */
export function cumulativeIntegral(f: Float64Array, spacing: number): Float64Array {
  const last = f.length - 1;
  const integral = new Float64Array(f.length);
  for (let n = 1; n <= last; n++) {
    let piece: number;
    if (n === 1) piece = 9 * f[0] + 19 * f[1] - 5 * f[2] + f[3];
    else if (n === last) piece = 9 * f[n] + 19 * f[n - 1] - 5 * f[n - 2] + f[n - 3];
    else piece = 13 * (f[n - 1] + f[n]) - f[n - 2] - f[n + 1];
    integral[n] = integral[n - 1] + (spacing * piece) / 24;
  }
  return integral;
}
