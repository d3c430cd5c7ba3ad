import type { Taylor } from "../numerics/taylor.ts";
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

/** A field's radial equation. Parity matters to gravity alone. */
export interface Multipole {
  readonly field: Field;
  readonly l: number;
  readonly parity?: Parity;
}

/** W = constant + slope σ + residue/(pole + σ)². */
export interface PotentialTerms {
  readonly constant: number;
  readonly slope: number;
  readonly residue: number;
  readonly pole: number;
}

/**
 *   Regge–Wheeler, spin s   W = l(l+1) + (1 − s²)σ
 *   Zerilli                 W = σ + 2n/3 + 8n²(2n+3) / (3(2n+3σ)²),   n = (l−1)(l+2)/2.
 */
export function potentialTerms({ field, l, parity }: Multipole): PotentialTerms {
  if (field === "gravity" && parity === "polar") {
    const n = ((l - 1) * (l + 2)) / 2;
    return { constant: (2 * n) / 3, slope: 1, residue: (8 * n * n * (2 * n + 3)) / 27, pole: (2 * n) / 3 };
  }
  return { constant: l * (l + 1), slope: 1 - SPIN[field] ** 2, residue: 0, pole: 1 };
}

export function reducedPotential(multipole: Multipole): (σ: number) => number {
  const { constant, slope, residue, pole } = potentialTerms(multipole);
  return (σ) => constant + slope * σ + residue / ((pole + σ) * (pole + σ));
}

export function reducedPotentialSeries(multipole: Multipole, σ: Taylor): Taylor {
  const { constant, slope, residue, pole } = potentialTerms(multipole);
  return σ.times(slope).plus(constant).plus(σ.plus(pole).squared().inverse().times(residue));
}

export function schwarzschildPotential(field: Field, l: number, parity?: Parity): Potential {
  const W = reducedPotential({ field, l, parity });
  return (x) => {
    const z = heightAboveHorizon(x);
    const σ = 1 / (1 + z);
    const f = z * σ;
    return (f * σ * σ * W(σ)) / 4;
  };
}
