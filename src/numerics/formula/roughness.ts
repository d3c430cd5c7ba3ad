import { sumOver } from "../../core/collections.ts";
import type { Interval } from "./intervals.ts";

// Interval arithmetic finds every place where some part of a formula varies quickly. Parts may cancel, as in x²/r², and
// intervals overstate, so samples of the whole formula there tell which of those places are features of it.

/** The fourth difference of a smooth function grows 16 times as its spacing doubles. Below this, it is not smooth there. */
const SMOOTH_GROWTH = 10;

/** Whether any of some functions on a `range` has a feature of about this size and place, and above a `threshold`. */
export function hasFeature(
  functions: readonly ((at: number) => number)[],
  [low, high]: Interval,
  { centre, size }: Readonly<Record<"centre" | "size", number>>,
  threshold: number,
): boolean {
  function measureRoughness(middle: number, wanted: number): number {
    const spacing = Math.min(wanted, (high - low) / 5);
    const from = Math.max(low + spacing / 100, Math.min(middle - 2 * spacing, high - 4.01 * spacing));
    const difference = (f: (at: number) => number): number =>
      Math.abs(sumOver([1, -4, 6, -4, 1], (weight, k) => weight * f(from + k * spacing)));
    return Math.max(...functions.map(difference));
  }
  const [fine, coarse] = [size / 2, size].map((spacing) =>
    Math.max(...[-1 / 4, 0, 1 / 4].map((shift) => measureRoughness(centre + shift * size, spacing))),
  );
  return fine > threshold && coarse < SMOOTH_GROWTH * fine;
}
