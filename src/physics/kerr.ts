import { bisect } from "../numerics/roots.ts";

// Kerr spacetime with M = 1 in Boyer–Lindquist coordinates. Δ = r² − 2r + a², and dx/dr = (r² + a²)/Δ.
// Orbits have dφ/dt > 0, so a negative spin a makes them retrograde.

export function outerHorizon(a: number): number {
  return 1 + Math.sqrt(1 - a * a);
}

/** r₊ − r₋. */
const horizonGap = (a: number): number => 2 * Math.sqrt(1 - a * a);

/** Ω_H. */
export function horizonFrequency(a: number): number {
  return a / (2 * outerHorizon(a));
}

/** Towards the horizon Δ falls as exp(2κx). */
export function surfaceGravity(a: number): number {
  return horizonGap(a) / (4 * outerHorizon(a));
}

export function lightRing(a: number): number {
  return a === 0 ? 3 : 2 + 2 * Math.cos((2 / 3) * Math.acos(-a));
}

// These take the height r − r₊, which keeps its digits near the horizon.

export function kerrDelta(a: number, height: number): number {
  return height * (height + horizonGap(a));
}

export function kerrTortoise(a: number, height: number): number {
  const [outer, gap] = [outerHorizon(a), horizonGap(a)];
  return outer + height + (2 * (outer * Math.log(height / 2) - (outer - gap) * Math.log((height + gap) / 2))) / gap;
}

export function heightAt(a: number, x: number): number {
  return Math.exp(bisect((y) => kerrTortoise(a, Math.exp(y)) - x, -700, 30));
}

/** χ with dχ/dr = a/Δ, which vanishes at infinity: the angle by which ingoing rays are dragged. */
export function dragging(a: number, height: number): number {
  return (-a / horizonGap(a)) * Math.log1p(horizonGap(a) / height);
}

export interface KerrOrbit {
  /** Ω = dφ/dt. */
  readonly frequency: number;
  /** dt/d(proper time). */
  readonly ut: number;
  readonly angularMomentum: number;
}

/** The circular equatorial geodesic: Vishal et al. (2024), eqs. (12) and (13). */
export function kerrOrbit(r: number, a: number): KerrOrbit {
  const v3 = r ** -1.5;
  const root = Math.sqrt(1 - 3 / r + 2 * a * v3);
  return {
    frequency: v3 / (1 + a * v3),
    ut: (1 + a * v3) / root,
    angularMomentum: (Math.sqrt(r) * (1 - 2 * a * v3 + (a / r) ** 2)) / root,
  };
}
