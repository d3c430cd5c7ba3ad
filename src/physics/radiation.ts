import { type Complex, conjugate, multiply } from "../core/complex.ts";
import type { ParticleMode } from "./jumps.ts";
import { kerrOrbit } from "./kerr.ts";

/** Rates of energy and angular momentum, positive when they leave the orbit. */
export interface Flux {
  readonly energy: number;
  readonly angularMomentum: number;
}

/** (l + 2)!/(l − 2)!. */
export function spinFactor(l: number): number {
  return (l + 2) * (l + 1) * l * (l - 1);
}

/**
 * What the modes m and −m together carry through null infinity or the horizon, given Ψ and Ψ_t there:
 *
 *   dE/dt = C |Ψ_t|²,   dL/dt = −m C Im(conj(Ψ) Ψ_t),
 *
 * for each, with C = 1/4π for a scalar field and (l + 2)!/(64π (l − 2)!) for gravity.
 */
export function modeFlux({ field, l, m }: ParticleMode, Ψ: Complex, rate: Complex): Flux {
  const C = (m === 0 ? 1 : 2) * (field === "scalar" ? 1 / (4 * Math.PI) : spinFactor(l) / (64 * Math.PI));
  return { energy: C * (rate.re ** 2 + rate.im ** 2), angularMomentum: -m * C * multiply(conjugate(Ψ), rate).im };
}

/**
 * On a circular orbit the flux of the modes l = m falls by about this factor from one l to the next: the waves must
 * tunnel out through the potential, by exp(−2l ∫√(Δ(1 − aΩ)² − K²) dr/Δ) with K = (r² + a²) Ω − a, from the orbit to
 * where the root vanishes.
 */
export function fluxRatioPerMultipole(radius: number, a = 0): number {
  const samples = 2000;
  const Ω = kerrOrbit(radius, a).frequency;
  const span = Math.log((1 / Ω + 2 * Math.abs(a)) / radius);
  let integral = 0;
  for (let k = 0.5; k < samples; k++) {
    const r = radius * Math.exp((span * k) / samples);
    const [Δ, K] = [r * r - 2 * r + a * a, (r * r + a * a) * Ω - a];
    integral += (r * Math.sqrt(Math.max(0, Δ * (1 - a * Ω) ** 2 - K * K)) * span) / (Δ * samples);
  }
  return Math.exp(-2 * integral);
}
