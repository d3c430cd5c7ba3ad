import { heightAboveHorizon } from "./schwarzschild.ts";

// A mode of a field on Schwarzschild obeys −Ψ_tt + Ψ_xx − VΨ = 0, with V = f W/r² and W a function of σ = 2/r.

export type Field = "scalar" | "electromagnetic" | "gravity";
export type Parity = "axial" | "polar";

/** V as a function of the tortoise coordinate. */
export type Potential = (x: number) => number;

/** The spin of each field, which is also its lowest radiating l. */
export const SPIN: Readonly<Record<Field, number>> = { scalar: 0, electromagnetic: 1, gravity: 2 };

/** The gravitational sector that a particle in the equatorial plane excites. */
export function equatorialParity(l: number, m: number): Parity {
  return (l + m) % 2 === 0 ? "polar" : "axial";
}

/**
 * W(σ). Parity matters to gravity alone:
 *
 *   Regge–Wheeler, spin s   W = l(l+1) + (1 − s²)σ
 *   Zerilli                 W = σ + 2n/3 + 8n²(2n+3) / (3(2n+3σ)²),   n = (l−1)(l+2)/2.
 */
export function reducedPotential(field: Field, l: number, parity?: Parity): (σ: number) => number {
  if (field === "gravity" && parity === "polar") {
    const n = ((l - 1) * (l + 2)) / 2;
    return (σ) => σ + (2 * n) / 3 + (8 * n * n * (2 * n + 3)) / (3 * (2 * n + 3 * σ) ** 2);
  }
  const s = SPIN[field];
  return (σ) => l * (l + 1) + (1 - s * s) * σ;
}

export function schwarzschildPotential(field: Field, l: number, parity?: Parity): Potential {
  const W = reducedPotential(field, l, parity);
  return (x) => {
    const z = heightAboveHorizon(x);
    const σ = 1 / (1 + z);
    const f = z * σ;
    return (f * σ * σ * W(σ)) / 4;
  };
}
