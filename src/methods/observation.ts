import { mapValues } from "../core/collections.ts";
import type { SpinMode } from "../core/result.ts";
import { largestSize } from "../numerics/linear.ts";

/** What one run on null cones has seen, in a form in which runs at different resolutions can be compared. */
export interface Observation {
  /** The cones on which `history` was measured, and its columns. A result's values are its last row. */
  readonly cones: readonly number[];
  readonly history: Readonly<Record<string, Float64Array>>;
  /** Fields at scri, as modes at evenly spaced Bondi times from 0. */
  readonly waves: Readonly<Record<string, readonly SpinMode[]>>;
  /** By name: errors that its grid is known to risk. Its gap from a coarser run counts as no less. */
  readonly leastGaps?: Readonly<Record<string, number>>;
  /** If the run ended early: what happened, with its time and place. */
  readonly stop?: string;
  /** Points that were advanced by a step. */
  readonly cells: number;
}

/** The columns of some rows that all have the same keys. */
export function toColumns(rows: readonly Readonly<Record<string, number>>[]): Observation["history"] {
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, Float64Array.from(rows, (row) => row[name])]));
}

/** The rows that two observations both have, each made from theirs. */
export function combineObservations(
  first: Observation,
  second: Observation,
  combine: (a: number, b: number) => number,
): Observation {
  function merge(a: Float64Array, b: Float64Array): Float64Array {
    const merged = new Float64Array(Math.min(a.length, b.length));
    for (let row = 0; row < merged.length; row++) merged[row] = combine(a[row], b[row]);
    return merged;
  }
  return {
    ...first,
    cones: first.cones.slice(0, second.cones.length),
    history: mapValues(first.history, (column, name) => merge(column, second.history[name])),
    waves: mapValues(first.waves, (modes, name) =>
      modes.map(({ l, m, re, im }, n) => {
        const other = second.waves[name][n];
        return { l, m, re: merge(re, other.re), im: merge(im, other.im) };
      }),
    ),
    stop: first.stop ?? second.stop,
  };
}

export function measurePeak({ re, im }: SpinMode): number {
  return largestSize(re.map((part, row) => Math.hypot(part, im[row])));
}

/** The name of each quantity that has an error: the columns of the history, and then the waves once for each mode. */
export function nameQuantities({ history, waves }: Observation): string[] {
  return [...Object.keys(history), ...Object.entries(waves).flatMap(([name, modes]) => modes.map(() => name))];
}

/** The largest gap at any time in each of those quantities. */
export function measureGaps(first: Observation, second: Observation): number[] {
  const { history, waves } = combineObservations(first, second, (a, b) => a - b);
  return [...Object.values(history).map(largestSize), ...Object.values(waves).flat().map(measurePeak)];
}
