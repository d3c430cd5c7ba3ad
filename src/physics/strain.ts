import type { SpinMode } from "../core/result.ts";
import { spinTwoHarmonic } from "../numerics/harmonics.ts";
import { equatorialParity } from "./potentials.ts";
import { spinFactor } from "./radiation.ts";

// r(h₊ − i h×) = Σ h_lm ₋₂Y_lm, in the polarisation basis (θ̂, φ̂).

/** |h_lm/Ψ_lm|. */
export function strainFactor(l: number): number {
  return Math.sqrt(spinFactor(l)) / 2;
}

/** h_lm = ½ √((l+2)!/(l−2)!) (Ψ_polar − iΨ_axial), times `sign`, from (Re, Im) pairs of Ψ or of a derivative of it. */
export function strainMode(l: number, m: number, pairs: Float64Array, sign = 1): SpinMode {
  const part = (index: number, factor: number): Float64Array =>
    new Float64Array(pairs.length / 2).map((_, k) => factor * sign * strainFactor(l) * pairs[2 * k + index]);
  return equatorialParity(l, m) === "polar"
    ? { l, m, re: part(0, 1), im: part(1, 1) }
    : { l, m, re: part(1, 1), im: part(0, -1) };
}

/** Every mode up to `lmax`, from those with m ≥ 0 that do not vanish, by h_(l,−m) = (−1)^l conj(h_lm). */
export function allModes(known: readonly SpinMode[], lmax: number): SpinMode[] {
  const zeros = new Float64Array(known[0].re.length);
  const modes: SpinMode[] = [];
  for (let l = 2; l <= lmax; l++) {
    for (let m = -l; m <= l; m++) {
      const { re, im } = known.find((mode) => mode.l === l && mode.m === Math.abs(m)) ?? { re: zeros, im: zeros };
      const sign = (-1) ** l;
      modes.push(
        m >= 0 ? { l, m, re, im } : { l, m, re: re.map((value) => sign * value), im: im.map((value) => -sign * value) },
      );
    }
  }
  return modes;
}

/** h₊ and h× in the direction (θ, φ). */
export function polarisations(
  modes: readonly SpinMode[],
  θ: number,
  φ: number,
): { plus: Float64Array; cross: Float64Array } {
  const [plus, cross] = [0, 1].map(() => new Float64Array(modes[0].re.length));
  for (const { l, m, re, im } of modes) {
    const harmonic = spinTwoHarmonic(l, m, θ);
    const [cos, sin] = [harmonic * Math.cos(m * φ), harmonic * Math.sin(m * φ)];
    for (let k = 0; k < re.length; k++) {
      plus[k] += re[k] * cos - im[k] * sin;
      cross[k] -= re[k] * sin + im[k] * cos;
    }
  }
  return { plus, cross };
}

/** G M☉/c³ in seconds, from the IAU's nominal G M☉ = 1.3271244e20 m³/s². */
export const SOLAR_TIME: number = 1.3271244e20 / 299792458 ** 3;

/** A megaparsec over c, in seconds. A parsec is 648000/π astronomical units of 149597870700 m. */
export const MEGAPARSEC_TIME: number = (1e6 * (648000 / Math.PI) * 149597870700) / 299792458;
