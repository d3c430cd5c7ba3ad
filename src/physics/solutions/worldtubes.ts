import { add, type Complex, multiply, polar, scale } from "../../core/complex.ts";

// Exact spacetimes for the extraction of waveforms.

/** At a time and a coordinate radius, it writes g_xx, g_xy, g_xz, g_yy, g_yz, g_zz, g_tx, g_ty, g_tz and g_tt in a direction. */
export type Metric = (t: number, r: number) => (out: Float64Array, x: number, y: number, z: number) => void;

/** F = exp(−τ²/16 − 0.6iτ) and its first four derivatives. */
export function quadrupoleMoment(τ: number): Complex[] {
  const rate = { re: -τ / 8, im: -0.6 };
  const F = [polar(Math.exp(-(τ * τ) / 16), -0.6 * τ)];
  for (let k = 0; k < 4; k++) F.push(add(multiply(rate, F[k]), scale(-k / 8, F[Math.max(0, k - 1)])));
  return F;
}

/** The linear wave of a quadrupole F(t − r) v v with v = (1, i, 0), in harmonic gauge. Its h₂₂ is 4 √(π/5) F″. */
export function quadrupoleWave(amplitude: number): Metric {
  return (t, r) => {
    const [F, F1, F2] = quadrupoleMoment(t - r).map((each) => scale((2 * amplitude) / r, each));
    const mixed = add(F2, scale(1 / r, F1));
    const timelike = add(F2, add(scale(3 / r, F1), scale(3 / (r * r), F)));
    return (out, x, y) => {
      const tt = (x * x - y * y) * timelike.re - 2 * x * y * timelike.im;
      out.fill(0);
      out[0] = 1 + F2.re + tt / 2;
      out[1] = -F2.im;
      out[3] = 1 - F2.re + tt / 2;
      out[5] = 1 + tt / 2;
      out[6] = y * mixed.im - x * mixed.re;
      out[7] = x * mixed.im + y * mixed.re;
      out[9] = -1 + tt / 2;
    };
  };
}

/** Schwarzschild in Kerr–Schild form, from coordinates that turn at the rate 0.1 and swing out by `swing` sin⁴(πt/20). */
export function movingHole(swing: number): Metric {
  return (t, r) => {
    const [cos, sin, phase] = [Math.cos(0.1 * t), Math.sin(0.1 * t), (Math.PI * t) / 20];
    const offset = swing * Math.sin(phase) ** 4;
    const speed = ((swing * Math.PI) / 5) * Math.sin(phase) ** 3 * Math.cos(phase);
    return (out, x, y, z) => {
      // The place relative to the hole and its velocity, along the turning axes.
      const X = r * x + offset * cos;
      const Y = r * y - offset * sin;
      const Z = r * z;
      const vx = speed * cos - 0.1 * r * y;
      const vy = 0.1 * r * x - speed * sin;
      const distance = Math.sqrt(X * X + Y * Y + Z * Z);
      const H = 2 / (distance * distance * distance);
      const T = distance + X * vx + Y * vy;
      out[0] = 1 + H * X * X;
      out[1] = H * X * Y;
      out[2] = H * X * Z;
      out[3] = 1 + H * Y * Y;
      out[4] = H * Y * Z;
      out[5] = 1 + H * Z * Z;
      out[6] = vx + H * T * X;
      out[7] = vy + H * T * Y;
      out[8] = H * T * Z;
      out[9] = -1 + vx * vx + vy * vy + H * T * T;
    };
  };
}

/** Replaces g_ti and g_tt by the shift, with its index up, and the lapse. */
export function toLapseAndShift(g: Float64Array): void {
  const xx = g[3] * g[5] - g[4] * g[4];
  const xy = g[2] * g[4] - g[1] * g[5];
  const xz = g[1] * g[4] - g[2] * g[3];
  const yz = g[1] * g[2] - g[0] * g[4];
  const inverse = 1 / (g[0] * xx + g[1] * xy + g[2] * xz);
  const x = inverse * (xx * g[6] + xy * g[7] + xz * g[8]);
  const y = inverse * (xy * g[6] + (g[0] * g[5] - g[2] * g[2]) * g[7] + yz * g[8]);
  const z = inverse * (xz * g[6] + yz * g[7] + (g[0] * g[3] - g[1] * g[1]) * g[8]);
  g[9] = Math.sqrt(x * g[6] + y * g[7] + z * g[8] - g[9]);
  g[6] = x;
  g[7] = y;
  g[8] = z;
}

/**
 * The linear solutions of Reisswig, Bishop and Pollney (2013), eqs. (63) and (64), with three terms of W₃ corrected,
 * for ν = 1, β₀ = i, C₁ = 3 and C₂ = 1. These are the coefficients of 1, 1/r, 1/r², …, as [Re, Im].
 */
// biome-ignore format: one field to a line.
export const LINEAR_SOLUTIONS: Readonly<Record<number, Record<"J" | "U" | "β" | "W", readonly (readonly [number, number])[]>>> = {
  2: {
    β: [[0, 1]],
    J: [[0, (24 + 9 - 1) / 36], [3 / 4, 0], [0, 0], [-1 / 12, 0]],
    U: [[(24 + 9 - 1) / 36, 0], [0, 2], [3 / 2, 0], [0, 1 / 3], [1 / 4, 0]],
    W: [[(-24 - 9 + 1) / 6, 0], [0, (9 - 6 - 1) / 3], [-1, 0], [0, 1], [1 / 2, 0]],
  },
  3: {
    β: [[0, 1]],
    J: [[1 / 180, (60 + 9) / 180], [3 / 10, 0], [0, 0], [0, -1 / 6], [-1 / 4, 0]],
    U: [[(60 + 9) / 180, -1 / 180], [0, 2], [3 / 2, 0], [-2 / 3, 0], [0, 5 / 4], [1, 0]],
    W: [[(-60 - 9) / 15, 1 / 15], [1 / 3, (9 - 6) / 3], [0, -2], [-4, 0], [0, 5], [3, 0]],
  },
};
