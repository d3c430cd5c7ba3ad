import { listOver, sumOver } from "../../core/collections.ts";
import { solveMany } from "../../numerics/linear.ts";
import { chebyshevNodes, derivativeMatrices } from "../../numerics/spectral.ts";
import { taylorWeights } from "../../numerics/stencils.ts";

export type Matrix = readonly (readonly number[])[];

/** A discretisation in z = R/r, from the worldtube at 1 to scri at 0, as matrices that act across the shells. */
export interface RadialScheme {
  readonly z: readonly number[];
  /** The innermost shells, on which the worldtube gives the values. */
  readonly given: number;
  readonly first: Matrix;
  readonly second: Matrix;
  /** What it adds to ∂J/∂u. */
  readonly dissipation?: Matrix;
  /** The solution f of a f + b(z) ∂f/∂z = S, from S on every shell and then the given values. */
  solver(a: number, b: (z: number) => number): Matrix;
}

const zeros = (rows: number, columns: number): number[][] => listOver(rows, () => Array(columns).fill(0));

/** The matrix that solves `left` f = `right` (S, given values). Both are filled in but for the given rows. */
function solved(count: number, given: number, fill: (row: number, left: number[], right: number[]) => void): Matrix {
  const left = zeros(count, count);
  const right = zeros(count, count + given);
  for (let row = 0; row < count; row++) {
    if (row < given) [left[row][row], right[row][count + row]] = [1, 1];
    else fill(row, left[row], right[row]);
  }
  return solveMany(left, right);
}

/** z at a point s of [0, 1], and dz/ds. It keeps both ends. */
export type RadialMap = (s: number) => readonly [z: number, slope: number];

/** Collocation on Chebyshev–Lobatto points, in z itself or in the s of a map. */
export function spectralScheme(count: number, map?: RadialMap): RadialScheme {
  const points = chebyshevNodes(count - 1).reverse();
  const mapped = Array.from(points, map ?? ((s) => [s, 1] as const));
  const nodes = mapped.map(([z]) => z);
  const [byS, twiceByS] = derivativeMatrices(points).map((matrix) => matrix.map((row) => [...row]));
  const first = byS.map((row, k) => row.map((weight) => weight / mapped[k][1]));
  const squared = (row: number[]): number[] => row.map((_, j) => sumOver(row, (weight, k) => weight * first[k][j]));
  const second = map ? first.map(squared) : twiceByS;
  return {
    z: nodes,
    given: 1,
    first,
    second,
    solver: (a, b) =>
      solved(count, 1, (row, left, right) => {
        for (let k = 0; k < count; k++) left[k] = b(nodes[row]) * first[row][k] + (k === row ? a : 0);
        right[row] = 1;
      }),
  };
}

const ADAMS_MOULTON = [9 / 24, 19 / 24, -5 / 24, 1 / 24];
const THIRD_DIFFERENCE = [-1, 3, -3, 1];
/** The weights of the last points in the norm of summation by parts. */
const END_WEIGHTS = [17 / 48, 59 / 48, 43 / 48, 49 / 48];

/**
 * The fourth-order scheme of Reisswig, Bishop and Pollney (2013), §4, on even steps in x = r/(r + r_Γ) from `innermost`
 * to 1. Differences lean outwards where they can, eqs. (44)–(49), and the integration is eq. (55).
 */
export function differenceScheme(count: number, ε: number, innermost = 0.5): RadialScheme {
  const h = (1 - innermost) / (count - 1);
  const κ = innermost / (1 - innermost);
  const x = listOver(count, (k) => 1 - (count - 1 - k) * h);
  const z = x.map((at) => (κ * (1 - at)) / at);
  const zx = x.map((at) => -κ / at ** 2);

  function differenceAt(row: number, order: 1 | 2): number[] {
    const isCentred = row >= count - 5 && row < count - 2;
    const width = isCentred ? 5 : 4 + order;
    const start = isCentred ? row - 2 : row < count - 5 ? row : row + 1 - width;
    const weights = taylorWeights(x.slice(start, start + width), x[row], order)[order];
    return x.map((_, k) => order * (weights[k - start] ?? 0));
  }
  const first = x.map((_, row) => differenceAt(row, 1).map((weight) => weight / zx[row]));
  // z_xx = −2 z_x/x.
  const second = x.map((at, row) =>
    differenceAt(row, 2).map((weight, k) => (weight + (2 * zx[row] * first[row][k]) / at) / zx[row] ** 2),
  );

  // Minus the square of the third difference is eq. (50) inside, and eq. (C.3) at scri.
  const dissipation = zeros(count, count);
  for (let start = 0; start + 3 < count; start++) {
    for (const [i, a] of THIRD_DIFFERENCE.entries()) {
      const scale = start + i < 3 ? 0 : ε / (64 * h * (END_WEIGHTS[count - 1 - start - i] ?? 1));
      for (const [k, b] of THIRD_DIFFERENCE.entries()) dissipation[start + i][start + k] -= scale * a * b;
    }
  }

  const solver: RadialScheme["solver"] = (a, b) =>
    solved(count, 3, (row, left, right) => {
      if (b(z[row]) === 0) {
        [left[row], right[row]] = [a, 1];
        return;
      }
      [left[row], left[row - 1]] = [1, -1];
      for (const [back, weight] of ADAMS_MOULTON.entries()) {
        right[row - back] = (h * weight * zx[row - back]) / b(z[row - back]);
        left[row - back] += a * right[row - back];
      }
    });
  return { z, given: 3, first, second, dissipation, solver };
}
