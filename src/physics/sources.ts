import { type Complex, polar } from "../core/complex.ts";
import { equatorialHarmonic } from "../numerics/harmonics.ts";
import { gaussIntegral } from "../numerics/quadrature.ts";
import type { CircularOrbit } from "./schwarzschild.ts";

/**
 * The strength S(t) of a source at rest in x:
 *
 *   −Ψ_tt + Ψ_xx − VΨ = S(t) δ(x − x_p).
 *
 * Ψ is continuous there, and S is the jump of Ψ_x, outside minus inside.
 */
export interface PointSource {
  at(t: number): Complex;
  /** ∫ S dt over one time step. */
  integral(from: number, to: number): Complex;
}

export function pointSource(strength: (t: number) => Complex): PointSource {
  return { at: strength, integral: (from, to) => gaussIntegral(strength, from, to) };
}

/**
 * Mode (l, m) of a unit scalar charge on a circular orbit, for □Φ = −4πρ and Φ = Σ Ψ Y_lm/r:
 *
 *   S = −4πE r Y_lm(π/2, 0) e^(−imΩt) / (r² + L²).
 */
export function scalarChargeSource(orbit: CircularOrbit, l: number, m: number): PointSource {
  const { radius: r, energy: E, angularMomentum: L } = orbit;
  const amplitude = (-4 * Math.PI * E * r * equatorialHarmonic(l, m)) / (r * r + L * L);
  const ω = m * orbit.frequency;
  return {
    at: (t) => polar(amplitude, -ω * t),
    integral(from, to) {
      const duration = ω === 0 ? to - from : (2 * Math.sin((ω * (to - from)) / 2)) / ω;
      return polar(amplitude * duration, (-ω * (from + to)) / 2);
    },
  };
}
