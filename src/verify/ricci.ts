import { listOver, sumOver } from "../core/collections.ts";
import { solveMany } from "../numerics/linear.ts";

/** A function of whole numbers of steps from an event, along each of four coordinates. */
export type Sampled<Value> = (offsets: readonly number[]) => Value;

const AXES = [0, 1, 2, 3];

const sum = (term: (index: number) => number): number => sumOver(AXES, term);

/** The centred difference of f along one axis. */
export function differenceAlong(f: Sampled<number>, axis: number, step: number): Sampled<number> {
  const moved = (offsets: readonly number[], by: number): number =>
    f(offsets.map((at, k) => (k === axis ? at + by : at)));
  return (offsets) => (moved(offsets, 1) - moved(offsets, -1)) / (2 * step);
}

/** The Ricci tensor at the event, from its definition, by centred differences of order 2 that reach two steps. */
export function differenceRicci(metric: Sampled<number[][]>, step: number): number[][] {
  const identity = listOver(4, (a) => AXES.map((b) => Number(a === b)));
  const slope = (a: number, b: number, axis: number, at: readonly number[]): number =>
    differenceAlong((offsets) => metric(offsets)[a][b], axis, step)(at);
  const Γ =
    (c: number, a: number, b: number): Sampled<number> =>
    (at) => {
      const inverse = solveMany(metric(at), identity);
      return sum((d) => (inverse[c][d] * (slope(d, a, b, at) + slope(d, b, a, at) - slope(a, b, d, at))) / 2);
    };
  const here = [0, 0, 0, 0];
  return AXES.map((a) =>
    AXES.map((b) =>
      sum(
        (c) =>
          differenceAlong(Γ(c, a, b), c, step)(here) -
          differenceAlong(Γ(c, a, c), b, step)(here) +
          sum((d) => Γ(c, c, d)(here) * Γ(d, a, b)(here) - Γ(c, b, d)(here) * Γ(d, a, c)(here)),
      ),
    ),
  );
}
