import { sumOver } from "../../core/collections.ts";
import type { Estimate } from "../../core/result.ts";
import type { Sampling } from "../../methods/scri-recorder.ts";
import { cumulativeIntegral } from "../../numerics/quadrature.ts";
import type { Extraction } from "../../systems/extraction/waveform.ts";

// The errors of an extraction, from the differences between its runs.

export interface Runs {
  readonly run: Extraction;
  /** On a coarser grid. Its difference from `run` is the error of the grid. */
  readonly coarser?: Extraction;
  /** On that grid, from degraded files. Its difference from `coarser` is the error of the files' sampling. */
  readonly fromDegraded?: Extraction;
}

/** Errors of the strain: the largest in time for each mode, and the root of the sum of squares for each time. */
export interface StrainErrors {
  readonly byMode: Float64Array;
  readonly byTime: readonly number[];
}

/** The integral of the power between two of its samples. */
function integratePower({ power }: Extraction, spacing: number, from: number, to: number): number {
  return to - from < 4 ? 0 : Number(cumulativeIntegral(Float64Array.from(power.slice(from, to)), spacing).at(-1));
}

export function compareRuns(fine: Extraction, coarse: Extraction): StrainErrors {
  const byMode = new Float64Array(fine.rows[0].length / 6);
  const byTime = fine.rows.map((row, k) => {
    const other = coarse.rows[k];
    const gaps = byMode.map((_, n) => Math.hypot(row[2 * n] - other?.[2 * n], row[2 * n + 1] - other?.[2 * n + 1]));
    for (const [n, gap] of gaps.entries()) byMode[n] = Math.max(byMode[n], gap || 0);
    return Math.hypot(...gaps);
  });
  return { byMode, byTime };
}

export function addErrors(first: StrainErrors, second: StrainErrors): StrainErrors {
  return {
    byMode: first.byMode.map((error, n) => error + second.byMode[n]),
    byTime: first.byTime.map((error, k) => error + second.byTime[k]),
  };
}

/** The energy that the difference of two runs' news would carry, from the row `from` on. */
function integrateDifference(first: Extraction, second: Extraction, from: number, outputStep: number): number {
  let squares = 0;
  for (let k = from; k < Math.min(first.rows.length, second.rows.length); k++) {
    const width = first.rows[k].length / 3;
    const news = Array.from(first.rows[k].subarray(width, 2 * width), (value, n) => value - second.rows[k][width + n]);
    squares += sumOver(news, (gap) => gap ** 2);
  }
  return (squares * outputStep) / (16 * Math.PI);
}

/** The energy radiated from the sample `from` of the power on. */
export function estimateEnergy({ run, coarser, fromDegraded }: Runs, sampling: Sampling, from: number): Estimate {
  const { outputStep, perRow } = sampling;
  const spacing = outputStep / perRow;
  const value = integratePower(run, spacing, from, run.power.length);
  if (!coarser) return { value, error: null };
  const gapBetween = (first: Extraction, second: Extraction): number => {
    const common = Math.min(first.power.length, second.power.length);
    return Math.abs(integratePower(first, spacing, from, common) - integratePower(second, spacing, from, common));
  };
  // All runs have the same quadrature. Its error is taken as the change with every second sample.
  const odd = run.power.length - ((run.power.length - from + 1) % 2);
  const sparse = { ...run, power: run.power.slice(from, odd).filter((_, k) => k % 2 === 0) };
  const quadrature = Math.abs(
    integratePower(sparse, 2 * spacing, 0, sparse.power.length) - integratePower(run, spacing, from, odd),
  );
  const gridError = gapBetween(run, coarser) + quadrature;
  if (!fromDegraded) return { value, error: gridError };
  // Two energies may agree by chance. The Cauchy–Schwarz bound from the difference of the news cannot.
  const difference = integrateDifference(coarser, fromDegraded, Math.ceil(from / perRow), outputStep);
  const bound = 2 * Math.sqrt(Math.abs(value) * difference) + difference;
  return { value, error: gridError + Math.max(bound, gapBetween(coarser, fromDegraded)) };
}
