// A self-gravitating scalar field of mass m in spherical symmetry, on its first cone. G = c = 1.

/** s = √(4π) Φ takes the factors of π out of Einstein's equations. */
export const FIELD_SCALE: number = Math.sqrt(4 * Math.PI);

const SAMPLES = 2 ** 14;

/** Where 2M/r is largest on an outgoing cone from a regular centre: dM/dr = (r²/2) [(1 − 2M/r) s_r² + m² s²]. */
export function tightestSphere(
  Φ: (r: number) => number,
  m: number,
  outerRadius: number,
): { r: number; compactness: number } {
  const dr = outerRadius / SAMPLES;
  let [mass, inner] = [0, FIELD_SCALE * Φ(0)];
  let tightest = { r: 0, compactness: 0 };
  for (let k = 1; k <= SAMPLES && tightest.compactness < 1; k++) {
    const [r, outer] = [k * dr, FIELD_SCALE * Φ(k * dr)];
    const [gradient, potential] = [((outer - inner) / dr) ** 2, ((m * (outer + inner)) / 2) ** 2];
    // Implicit in M, so that a steep field cannot carry it past r/2.
    mass = (mass + (r * r * dr * (gradient + potential)) / 2) / (1 + r * dr * gradient);
    if ((2 * mass) / r > tightest.compactness) tightest = { r, compactness: (2 * mass) / r };
    inner = outer;
  }
  return tightest;
}

/** On an ingoing cone, g(∞) − g at rising radii, from the centre on. It does not depend on the mass of any hole. */
export interface ConeMass {
  readonly r: Float64Array;
  readonly deficit: Float64Array;
  /** β at the centre, from 0 at infinity. */
  readonly β: number;
}

/** Integrates β_r = 2π r Φ_r² and g_r = 1 − e^(2β) (1 − 4π m² Ψ²) inwards, in x = r/(1 + r). Ψ is given in x. */
export function coneMass(Ψ: (x: number) => number, m: number, samples: number = SAMPLES): ConeMass {
  const r = Float64Array.from({ length: samples }, (_, k) => k / (samples - k));
  const deficit = new Float64Array(samples + 1);
  let [β, outer] = [0, Ψ(1)];
  for (let k = samples - 1; k >= 0; k--) {
    const [x, inner] = [(k + 0.5) / samples, Ψ(k / samples)];
    const [radius, dr, mean] = [x / (1 - x), 1 / samples / (1 - x) ** 2, (outer + inner) / 2];
    const fall = (2 * Math.PI * dr * ((radius * (outer - inner)) / dr - mean) ** 2) / radius ** 3;
    const excess = Math.expm1(2 * β - fall);
    deficit[k] = deficit[k + 1] + dr * ((1 + excess) * (FIELD_SCALE * m * mean) ** 2 - excess);
    [β, outer] = [β - fall, inner];
  }
  return { r, deficit: deficit.subarray(0, samples), β };
}

/** The mass at infinity for which g = r on a horizon of this mass; with none, for which the centre is regular. */
export function massAround({ deficit }: ConeMass, holeMass: number): number {
  const samples = deficit.length;
  const place = Math.min((samples * 2 * holeMass) / (1 + 2 * holeMass), samples - 2);
  const k = Math.floor(place);
  return holeMass + (deficit[k] + (place - k) * (deficit[k + 1] - deficit[k])) / 2;
}

/**
 * Two other counts of samples, one about as many and one ten times more. Neither shares a sample with the usual count,
 * so that a kink between samples does not err alike on all three.
 */
const CHECKING_SAMPLES = [3 ** 9, 3 ** 11];

/** How far `massAround` the `cone` moves when Ψ is integrated again on other samples. */
export function massAroundChange(cone: ConeMass, Ψ: (x: number) => number, m: number, holeMass: number): number {
  const others = CHECKING_SAMPLES.map((samples) => massAround(coneMass(Ψ, m, samples), holeMass));
  return Math.max(...others.map((mass) => Math.abs(mass - massAround(cone, holeMass))));
}

/** The outermost trapped sphere among the samples, or 0. */
export function horizonRadius({ r, deficit }: ConeMass, totalMass: number): number {
  return r.findLast((radius, k) => 2 * totalMass - deficit[k] >= radius) ?? 0;
}
