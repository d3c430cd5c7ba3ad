// Schwarzschild spacetime with G = c = M = 1. f = 1 − 2/r, and x is the tortoise coordinate.

export const LIGHT_RING = 3;

export function tortoise(r: number): number {
  return r + 2 * Math.log(r / 2 - 1);
}

/**
 * r/2 − 1 at tortoise coordinate x. Near the horizon r rounds to 2, but this keeps its digits, and gives
 * r = 2(1 + z) and f = z/(1 + z).
 *
 * Solves 1 + y + e^y = x/2 for y = ln z, Thornburg (2010) eqs. (24)–(26), by Halley's method in place of Newton's.
 */
export function heightAboveHorizon(x: number): number {
  const target = x / 2 - 1;
  let y = target > 1 ? Math.log(target) : target;
  for (;;) {
    const z = Math.exp(y);
    const newton = (target - y - z) / (1 + z);
    const change = newton / (1 + (newton * z) / (2 * (1 + z)));
    // The next change would be below this one's cube. A NaN leaves here too.
    if (!(Math.abs(change) > 4e-6)) return z + z * change * (1 + change / 2);
    y += change;
  }
}

export interface CircularOrbit {
  readonly radius: number;
  /** Ω = dφ/dt. */
  readonly frequency: number;
  /** Per unit mass. */
  readonly energy: number;
  readonly angularMomentum: number;
}

/** The circular geodesic of radius r > 3; it is unstable below r = 6. */
export function circularOrbit(r: number): CircularOrbit {
  const redshift = Math.sqrt(1 - 3 / r);
  return { radius: r, frequency: r ** -1.5, energy: (1 - 2 / r) / redshift, angularMomentum: Math.sqrt(r) / redshift };
}
