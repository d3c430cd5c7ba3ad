import { listOver, sumOver } from "../core/collections.ts";
import { leastSquaresMap } from "../numerics/fits.ts";
import { dot } from "../numerics/linear.ts";
import { ellipticIntegrals } from "../numerics/special.ts";
import { kerrOrbit } from "./kerr.ts";
import { fluxRatioPerMultipole } from "./radiation.ts";

// The mode sum for the field of a scalar charge and its force, F_α = ∂_α Φ^R (Barack and Ori 2000). The mean of the
// two sides' l-modes, less a constant B, sums to the regular value.

/** The regular field, and the force with its index down. */
export interface Force<T = number> {
  readonly field: T;
  readonly t: T;
  readonly r: T;
  readonly φ: T;
}

/** B for a charge at radius r with u = dr/d(proper time). K and ℰ have the parameter L²/(L² + r²). */
export function regularisation(r: number, u: number, E: number, L: number): Force {
  const Z = 1 + (L / r) ** 2;
  const { K, E: ℰ } = ellipticIntegrals(L ** 2 / (L ** 2 + r ** 2));
  const scale = Math.PI * r * r * Z ** 1.5;
  return {
    field: (2 * K) / (Math.PI * r * Math.sqrt(Z)),
    t: (E * u * (K - 2 * ℰ)) / scale,
    r: ((u * u - 2 * E * E) * K + (u * u + E * E) * ℰ) / ((1 - 2 / r) * scale),
    φ: L === 0 ? 0 : (u * (K - ℰ)) / (Math.PI * L * Math.sqrt(Z)),
  };
}

/**
 * B on a circular orbit of Kerr. Near the charge Φ = 1/√(S₀ + S₁), with S₀ = (g + uu) δx δx and S₁ of third order, and
 * the l-modes of a term F(β)/(angular distance) are the mean of F over the directions β on the sphere.
 */
export function kerrRegularisation(r: number, a: number): Pick<Force, "field" | "r"> {
  const { frequency: Ω, ut, angularMomentum: L } = kerrOrbit(r, a);
  // ∂g_φφ/∂r, and then the coefficients of δφ² in S₀ and in ∂S₁/∂r. Those of δθ² are r² and r.
  const widening = 2 * r - (2 * a * a) / (r * r);
  const P = r * r + a * a * (1 + 2 / r) + L * L;
  const X = widening / 2 + L * ut * ((2 * a) / (r * r) + Ω * widening);
  const { K, E } = ellipticIntegrals(1 - (r * r) / P);
  return {
    field: (2 * K) / (Math.PI * Math.sqrt(P)),
    r: -((P * E) / r - r * K + X * (K - E)) / (Math.PI * Math.sqrt(P) * (P - r * r)),
  };
}

/** 1/∏_(j ≤ k) ((2l + 1)² − 4j²), which falls as l^(−2k) and sums to zero over all l ≥ 0. */
function tailTerm(k: number, l: number): number {
  let product = 1;
  for (let j = 1; j <= k; j++) product *= (2 * l + 1) ** 2 - 4 * j * j;
  return 1 / product;
}

/** Its sum over l < n, which telescopes. Adding it up would lose every digit to the first few terms. */
function partialSum(k: number, n: number): number {
  return (-n * (2 * n + 1 + 2 * k) * tailTerm(k, n)) / ((2 * k - 1) * (2 * n + 1));
}

/** A fit of `terms` tail terms to the last `fitted` of the modes l < `count`. */
export interface TailFit {
  readonly count: number;
  readonly terms: number;
  readonly fitted: number;
}

/** The fit's coefficients, as a linear map from all the modes. */
function coefficientMap({ count, terms, fitted }: TailFit): number[][] {
  const ls = listOver(fitted, (k) => count - fitted + k);
  const map = leastSquaresMap(listOver(terms, (k) => ls.map((l) => tailTerm(k + 1, l))));
  return map.map((row) => [...new Array<number>(count - fitted).fill(0), ...row]);
}

const knownWeights = new Map<string, number[]>();

/** Since each term sums to zero, the total is Σ (mode − fit) over the modes in hand. This gives its weights. */
export function sumWeights(fit: TailFit): number[] {
  const key = `${fit.count} ${fit.terms} ${fit.fitted}`;
  const known = knownWeights.get(key);
  if (known) return known;
  const weights = new Array<number>(fit.count).fill(1);
  coefficientMap(fit).forEach((row, k) => {
    const partial = partialSum(k + 1, fit.count);
    for (let l = 0; l < fit.count; l++) weights[l] -= row[l] * partial;
  });
  knownWeights.set(key, weights);
  return weights;
}

/** The fitted tail at each l in hand. */
export function fittedTail(fit: TailFit, modes: readonly number[]): number[] {
  const coefficients = coefficientMap(fit).map((row) => dot(row, modes));
  return modes.map((_, l) => sumOver(coefficients, (c, k) => c * tailTerm(k + 1, l)));
}

export interface ModeSum {
  readonly value: number;
  /** The part of the error that more modes would lessen, and the part that comes from the modes' own errors. */
  readonly truncation: number;
  readonly noise: number;
  readonly fit: TailFit;
}

/** The fewest modes from which a tail can be fitted and its error judged. */
export const FEWEST_MODES = 7;

const MOST_TERMS = 10;

/** Parts of the modes to fit. Few avoid the radiative part of the low modes; many amplify errors less. */
const FITTED_SHARES = [0.4, 0.7];

/**
 * The factor on the spread of neighbouring fits, for an orbit that comes as near as this radius. Where the radiative part
 * of the modes dies more slowly than at r = 6 of Schwarzschild, several neighbours share its bias. By experiment the error
 * is then up to 3.3 spreads, and elsewhere up to 1.7.
 */
export function spreadMargin(radius: number, spin = 0): number {
  return fluxRatioPerMultipole(radius, spin) > fluxRatioPerMultipole(6, 0) ? 4 : 2;
}

/** The sum over all l of regularised modes, from those up to some l and their independent errors, by each fit. */
function candidateSums(modes: readonly number[], errors: readonly number[], margin: number): ModeSum[] {
  const count = modes.length;
  const candidates: ModeSum[] = [];
  for (const share of FITTED_SHARES) {
    const makeFit = (terms: number, used: number): TailFit => ({
      count: used,
      terms,
      fitted: Math.max(terms + 1, Math.round(share * used)),
    });
    for (let terms = 2; terms <= MOST_TERMS && 2 * terms + 3 <= count; terms++) {
      const fit = makeFit(terms, count);
      const weights = sumWeights(fit);
      const value = dot(weights, modes);
      // Many neighbours, since the best of many candidates would otherwise be one that agrees with a few by chance.
      const neighbours = [
        makeFit(terms - 1, count),
        makeFit(terms + 1, count),
        ...[1, 2, 3].map((fewer) => makeFit(terms, count - fewer)),
      ];
      const truncation =
        margin * Math.max(...neighbours.map((other) => Math.abs(dot(sumWeights(other), modes) - value)));
      candidates.push({ value, truncation, noise: Math.hypot(...weights.map((weight, l) => weight * errors[l])), fit });
    }
  }
  return candidates;
}

/**
 * Several such sums, all by one fit, so that a series of them is smooth. More terms fit the tail better and amplify
 * the modes' errors more; this takes the fit whose largest total error is least. `margin` is the orbit's `spreadMargin`.
 */
export function sumsWithTail(
  sums: readonly { modes: readonly number[]; errors: readonly number[] }[],
  margin: number,
): ModeSum[] {
  const candidates = sums.map(({ modes, errors }) => candidateSums(modes, errors, margin));
  const worst = candidates[0].map((_, fit) =>
    Math.max(...candidates.map((each) => each[fit].truncation + each[fit].noise)),
  );
  const best = worst.indexOf(Math.min(...worst));
  return candidates.map((each) => each[best]);
}

export function sumWithTail(modes: readonly number[], errors: readonly number[], margin: number): ModeSum {
  return sumsWithTail([{ modes, errors }], margin)[0];
}
