// Vacuum spacetimes in the variables of BSSN, with zero shift.

const PAIRS = [
  [0, 0],
  [0, 1],
  [0, 2],
  [1, 1],
  [1, 2],
  [2, 2],
] as const;
const SUFFIXES = ["xx", "xy", "xz", "yy", "yz", "zz"];

/** In the order of assembly/cauchy/bssn.tensors. */
export const BSSN_FIELDS: readonly string[] = [
  "phi",
  ...SUFFIXES.map((pair) => `gamma_${pair}`),
  "K",
  ...SUFFIXES.map((pair) => `A_${pair}`),
  "Gamma_x",
  "Gamma_y",
  "Gamma_z",
  "alpha",
];

const diagonal = (entry: (axis: number) => number): number[] => PAIRS.map(([i, j]) => (i === j ? entry(i) : 0));

export const FLAT_SPACE: readonly number[] = [0, ...diagonal(() => 1), 0, ...diagonal(() => 0), 0, 0, 0, 1];

/** For each field, its sign under a reflection of one axis. */
export function bssnParities(axis: number): number[] {
  const tensor = PAIRS.map(([i, j]) => ((i === axis) !== (j === axis) ? -1 : 1));
  return [1, ...tensor, 1, ...tensor, ...[0, 1, 2].map((i) => (i === axis ? -1 : 1)), 1];
}

/** γ_ii = e^(4φ) γ̃_ii. */
export function metricAlong(axis: number, fields: ArrayLike<number>): number {
  return Math.exp(4 * fields[0]) * fields[[1, 4, 6][axis]];
}

/** Flat space as ds² = H (−dt² + dx²) + dy² + dz², with H = 1 + A sin 2π(x − t) and x along `axis`. */
export function gaugeWave(A: number, axis: number, x: number, t: number): number[] {
  const H = 1 + A * Math.sin(2 * Math.PI * (x - t));
  const slope = 2 * Math.PI * A * Math.cos(2 * Math.PI * (x - t));
  const K = slope / (2 * H ** 1.5);
  const γ = (i: number): number => H ** (i === axis ? 2 / 3 : -1 / 3);
  const Γ = [0, 1, 2].map((i) => (i === axis ? (2 / 3) * slope * H ** (-5 / 3) : 0));
  return [
    Math.log(H) / 12,
    ...diagonal(γ),
    K,
    ...diagonal((i) => γ(i) * K * (i === axis ? 2 / 3 : -1 / 3)),
    ...Γ,
    Math.sqrt(H),
  ];
}

/** F = x e^(−x²) and its derivatives up to `order`. Each is a Hermite polynomial times the Gaussian. */
function generator(x: number, order: number): number[] {
  const gaussian = [Math.exp(-x * x), -2 * x * Math.exp(-x * x)];
  for (let n = 1; n <= order; n++) gaussian.push(-2 * x * gaussian[n] - 2 * n * gaussian[n - 1]);
  return gaussian.slice(1).map((derivative) => -derivative / 2);
}

/** Inside this radius the closed forms cancel badly, and this many terms of their series reach round-off. */
const [SERIES_RADIUS, SERIES_ORDER] = [0.5, 31];

/** The radial functions of Teukolsky (1982), from F(t − r) − F(t + r): Mongwane (2015), eqs. (40)–(42). */
function radialFunctions(r: number, t: number): [A: number, B: number, C: number] {
  const combined = ([F0, F1, F2, F3, F4]: number[]): [number, number, number] => [
    3 * (F2 + 3 * F1 + 3 * F0),
    -(F3 + 3 * F2 + 6 * F1 + 6 * F0),
    (F4 + 2 * F3 + 9 * F2 + 21 * F1 + 21 * F0) / 4,
  ];
  if (r > SERIES_RADIUS) {
    const [out, back] = [generator(t - r, 4), generator(t + r, 4)];
    return combined(out.map((value, n) => (value - (-1) ** n * back[n]) * r ** (n - 5)));
  }
  const F = generator(t, SERIES_ORDER);
  const sums = [0, 0, 0, 0, 0];
  for (let m = 5, term = -2 / 120; m <= SERIES_ORDER; term *= (r * r) / ((m + 1) * (m + 2)), m += 2) {
    for (let n = 0, falling = 1; n < 5; falling *= n - m, n++) sums[n] += falling * term * F[m];
  }
  return combined(sums);
}

/** h_ij of the even wave with l = 2 and m = 0, per unit amplitude, as xx, xy, xz, yy, yz, zz. It is at rest at t = 0. */
export function teukolskyPerturbation([x, y, z]: readonly number[], t: number): number[] {
  const [ρ, r] = [Math.hypot(x, y), Math.hypot(x, y, z)];
  const [sin, cos] = r > 0 ? [ρ / r, z / r] : [0, 1];
  const [cosφ, sinφ] = ρ > 0 ? [x / ρ, y / ρ] : [1, 0];
  const [A, B, C] = radialFunctions(r, t);
  const [radial, polar, around] = [
    [sin * cosφ, sin * sinφ, cos],
    [cos * cosφ, cos * sinφ, -sin],
    [-sinφ, cosφ, 0],
  ];
  const s = 3 * sin * sin;
  return PAIRS.map(
    ([i, j]) =>
      A * (2 - s) * radial[i] * radial[j] -
      3 * B * sin * cos * (radial[i] * polar[j] + radial[j] * polar[i]) +
      (C * s - A) * polar[i] * polar[j] +
      (A * (s - 1) - C * s) * around[i] * around[j],
  );
}

/** That wave at t = 0. It is transverse and traceless, so to first order φ and Γ̃ vanish. */
export function teukolskyData(amplitude: number, place: readonly number[]): number[] {
  const h = teukolskyPerturbation(place, 0);
  return FLAT_SPACE.map((flat, field) => flat + amplitude * (h[field - 1] ?? 0));
}
