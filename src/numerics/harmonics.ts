import { sumOver } from "../core/collections.ts";
import { gaussLegendre } from "./spectral.ts";

/**
 * Y_lm(π/2, 0) with the Condon–Shortley sign; zero for odd l + m. Thornburg (2010) eq. (12):
 *
 *   (−1)^((l+m)/2) √((2l+1)/4π) √((l+m−1)!! (l−m−1)!! / ((l+m)!! (l−m)!!)).
 */
export function equatorialHarmonic(l: number, m: number): number {
  if ((l + m) % 2 !== 0 || Math.abs(m) > l) return 0;
  const sign = (l + m) % 4 === 0 ? 1 : -1;
  return sign * Math.sqrt(((2 * l + 1) / (4 * Math.PI)) * oddOverEven(l + m) * oddOverEven(l - m));
}

/** (n−1)!!/n!! for even n, factor by factor so that nothing overflows. */
function oddOverEven(n: number): number {
  let ratio = 1;
  for (let k = 2; k <= n; k += 2) ratio *= (k - 1) / k;
  return ratio;
}

/**
 * ₛY_lm(θ, 0) for l from 0 to `lmax`, and 0 where there is none. It is (−1)^s √((2l+1)/4π) times Wigner's d^l_(m,−s)(θ), so
 * that ₁Y₁₀ = √(3/8π) sin θ and ₋₂Y₂₂ = √(5/64π)(1 + cos θ)². That is built up in l from its closed form at
 * l = max(|m|, |s|), by the stable three-term recurrence.
 */
export function spinHarmonics(s: number, m: number, lmax: number, θ: number): Float64Array {
  const [a, b] = [Math.abs(m + s), Math.abs(m - s)];
  let d = (-1) ** (m > -s ? m : s) * Math.sin(θ / 2) ** a * Math.cos(θ / 2) ** b;
  for (let k = 1; k <= a; k++) d *= Math.sqrt((b + k) / k);

  const harmonics = new Float64Array(lmax + 1);
  const norm = (l: number): number => Math.sqrt((l * l - m * m) * (l * l - s * s));
  for (let l = (a + b) / 2, before = 0; l <= lmax; l++) {
    harmonics[l] = Math.sqrt((2 * l + 1) / (4 * Math.PI)) * d;
    const next =
      ((2 * l + 1) * (l * (l + 1) * Math.cos(θ) + s * m) * d - (l + 1) * norm(l) * before) / (l * norm(l + 1));
    [before, d] = [d, l === 0 ? Math.cos(θ) : next];
  }
  return harmonics;
}

export function spinTwoHarmonic(l: number, m: number, θ: number): number {
  return spinHarmonics(-2, m, l, θ)[l];
}

/** The matrix of cosᵖθ between the harmonics of one s and m with the given rising l. It is 0 where they differ by more than p. */
export function cosineMoments(s: number, m: number, ls: readonly number[], power: number): number[][] {
  const lmax = ls[ls.length - 1];
  const { nodes, weights } = gaussLegendre(lmax + power + 1);
  const harmonics = Array.from(nodes, (x) => spinHarmonics(s, m, lmax, Math.acos(x)));
  const moment = (l: number, k: number): number =>
    2 * Math.PI * sumOver(nodes, (x, n) => weights[n] * x ** power * (harmonics[n][l] * harmonics[n][k]));
  return ls.map((l) => ls.map((k) => (Math.abs(l - k) > power ? 0 : moment(l, k))));
}

/** A real harmonic of unit norm: Y_l0, or √2 times the real part of Y_lm for m > 0, or the imaginary part of Y_l|m| for m < 0. */
export function realHarmonic(l: number, m: number): (θ: number, φ: number) => number {
  const around = (φ: number): number => (m === 0 ? 1 : Math.SQRT2 * (m > 0 ? Math.cos(m * φ) : Math.sin(-m * φ)));
  return (θ, φ) => spinHarmonics(0, Math.abs(m), l, θ)[l] * around(φ);
}
