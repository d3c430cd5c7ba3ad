// Schwarzschild spacetime with G = c = M = 1. f = 1 − 2/r, and x is the tortoise coordinate.

export const LIGHT_RING = 3;

export function tortoise(r: number): number {
  return r + 2 * Math.log(r / 2 - 1);
}

/**
 * r/2 − 1 at tortoise coordinate x. Near the horizon r rounds to 2, but this keeps its digits, and gives
 * r = 2(1 + z) and f = z/(1 + z).
 *
 * Newton's method for y = ln z in 1 + y + e^y = x/2, Thornburg (2010) eqs. (24)–(26).
 */
export function heightAboveHorizon(x: number): number {
  const target = x / 2 - 1;
  // The function is convex and both guesses lie above its root, so the iteration descends without overshooting.
  let y = target > 1 ? Math.log(target) : target;
  for (;;) {
    const z = Math.exp(y);
    const correction = (target - y - z) / (1 + z);
    // The next correction would be below half this one's square. A NaN leaves here too.
    if (!(Math.abs(correction) > 1e-8)) return z * (1 + correction);
    y += correction;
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
