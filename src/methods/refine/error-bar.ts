import { bisect } from "../../numerics/roots.ts";
import { LOWEST_ORDER, MARGIN, type Rule } from "./rules.ts";

/** If the error at factor N is C N⁻ᵖ, the difference between two factors is this times C. */
export function differenceScale(coarse: number, fine: number, order: number): number {
  return coarse ** -order - fine ** -order;
}

/** The order p that explains the differences between three factors a < b < c, or NaN if they show none. */
export function measuredOrder([a, b, c]: readonly number[], coarseDifference: number, fineDifference: number): number {
  const ratio = coarseDifference / fineDifference;
  const mismatch = (p: number): number => differenceScale(a, b, p) / differenceScale(b, c, p) - ratio;
  // The bracket is lopsided so that no midpoint is 0, where the ratio of scales is 0/0.
  return bisect(mismatch, -10, 21);
}

/** The limit of a second-order quantity, from its values at a spacing and at that over `ratio`. */
export function richardson(coarse: number, fine: number, ratio = 2): number {
  return (ratio ** 2 * fine - coarse) / (ratio ** 2 - 1);
}

/**
 * The error of the finest rung that refinement would lessen, from its `change` and the `earlier` change before that.
 * `factors` divide the spacing on those three rungs. Where the change `isNoise`, its failure to fall says nothing.
 */
export function truncationError(
  rule: Rule,
  change: number,
  earlier: number,
  isNoise = false,
  factors: readonly number[] = [],
): number {
  const { share, order, fastestFall } = rule;
  if (order === undefined) return share * (fastestFall ? Math.max(change, earlier / fastestFall) : change);
  const [a, b, c] = factors;
  const shown = Math.max(isNoise ? 1 : LOWEST_ORDER, Math.min(measuredOrder(factors, earlier, change) || 0, order));
  // A change that has fallen faster than the order allows has done so by chance.
  const believed = Math.max(change, (earlier * differenceScale(b, c, order)) / differenceScale(a, b, order));
  return (share * believed * c ** -shown) / differenceScale(b, c, shown);
}

/**
 * For a rule with no order: the factor on its errors, when the last change was `fall` times smaller than the one before.
 * If changes go on falling so, the rest of them add up to the last over fall − 1. With no `fall` seen, a halving is assumed.
 */
export function wideningFactor({ share }: Rule, fall: number | undefined, isNoise: boolean): number {
  const rest = fall === undefined ? 1 : MARGIN.slowFall / (Math.max(fall, 2 ** LOWEST_ORDER) - 1);
  return Math.max(1, (isNoise ? Math.min(rest, 1) : rest) / share);
}
