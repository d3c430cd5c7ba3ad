import { truncationError, wideningFactor } from "./error-bar.ts";
import type { Rule } from "./rules.ts";

/** Why a climb stopped short of its goal. */
export type Obstacle = "round-off" | "work" | "memory" | "last rung";

/** What a rung shows of the error of each of some quantities. All are absolute. */
export interface Comparison {
  /** The distance from the rung before. Undefined if the two have the same resolution, so that the last change stands. */
  readonly changes: ArrayLike<number> | undefined;
  /** Errors that a finer rung would not show, such as junk that is still leaving; and round-off. */
  readonly residuals?: ArrayLike<number>;
  readonly noise?: ArrayLike<number>;
}

/** A rung with its error bars. */
export interface Judged<Rung> {
  readonly rung: Rung;
  readonly errors: Float64Array;
  /** The part of each that a finer rung would lessen. */
  readonly truncation: Float64Array;
  /** The norm of the errors. */
  readonly error: number;
}

/** A method's rising resolutions for one problem. */
export interface Ladder<Rung extends object> {
  readonly rule: Rule;
  /** Runs the rung after `rungs`, or says why it cannot. `latest` is the last of them that could be judged. */
  next(rungs: readonly Rung[], latest: Judged<Rung> | undefined): Promise<Rung> | Obstacle;
  /** Undefined if the two cannot be compared. The first rung's `before` is itself. */
  compare(rung: Rung, before: Rung): Comparison | undefined;
  /** The one number that some errors of the last of `rungs` come to. */
  norm(errors: Float64Array, rung: Rung, rungs: readonly Rung[]): number;
  /** What the norm may be. Left out, the first rung is the answer, and has no errors. */
  allowed?(rung: Rung): number;
  /** For a rule with an order: what a rung divides the spacing by. Left out, each rung halves it. */
  factor?(rung: Rung): number;
  /** Whether the last of these rungs may all miss something that is known to be there. Their errors are then infinite. */
  isBlind?(rungs: readonly Rung[]): boolean;
  /** For a rule that stalls: whether the error is small enough that a poor gain means noise. */
  isResolved?(judged: Judged<Rung>): boolean;
}

export interface Climb<Rung> {
  readonly rungs: readonly Rung[];
  /** The answer. Undefined if too few rungs could be run to judge one. */
  readonly judged: Judged<Rung> | undefined;
  readonly obstacle?: Obstacle;
}

/** Climbs a ladder until the error is allowed, has stopped falling, or there is no further rung. */
export async function refine<Rung extends object>(ladder: Ladder<Rung>): Promise<Climb<Rung>> {
  const { keepsBest, stall, floor } = ladder.rule;
  const rungs: Rung[] = [];
  const judge = openJudge(ladder);
  let latest: Judged<Rung> | undefined;
  let judged: Judged<Rung> | undefined;
  let poorGains = 0;
  for (;;) {
    const next = ladder.next(rungs, latest);
    if (typeof next === "string") return { rungs, judged, obstacle: next };
    rungs.push(await next);
    if (!ladder.allowed) return { rungs, judged };
    const found = judge(rungs);
    if (!found) continue;

    latest = found;
    const { rung, error, truncation } = found;
    const isPoor = stall && judged && error * stall.gain > judged.error && (ladder.isResolved?.(found) ?? true);
    poorGains = isPoor ? poorGains + 1 : 0;
    if (!keepsBest || !judged || error < judged.error) judged = found;
    if (error <= ladder.allowed(rung)) return { rungs, judged };
    const isAtFloor =
      floor !== undefined && error < Infinity && ladder.norm(truncation, rung, rungs) * (1 + floor) <= floor * error;
    if (isAtFloor || poorGains === stall?.times) return { rungs, judged, obstacle: "round-off" };
  }
}

/** A function to call after each rung. It remembers the changes between them, and gives the newest its error bars. */
function openJudge<Rung extends object>(ladder: Ladder<Rung>): (rungs: readonly Rung[]) => Judged<Rung> | undefined {
  const { rule } = ladder;
  const { fewestRungs = 2 } = rule;
  let changes: ArrayLike<number> = [];
  let earlier = changes;
  return (rungs) => {
    const rung = rungs[rungs.length - 1];
    const found = rungs.length > 1 || fewestRungs === 1 ? ladder.compare(rung, rungs.at(-2) ?? rung) : undefined;
    if (found?.changes) {
      earlier = changes;
      changes = found.changes;
    }
    if (!found || rungs.length < fewestRungs) return undefined;
    const { residuals, noise } = found;
    function judged(truncation: Float64Array): Judged<Rung> {
      const errors = truncation.map((part, k) => part + (residuals?.[k] ?? 0) + (noise?.[k] ?? 0));
      return { rung, errors, truncation, error: ladder.norm(errors, rung, rungs) };
    }
    if (ladder.isBlind?.(rungs)) return judged(Float64Array.from(changes, () => Infinity));

    const factors = [3, 2, 1].map((back) => ladder.factor?.(rungs[rungs.length - back]) ?? 2 ** (rungs.length - back));
    const isNoise = (k: number): boolean => changes[k] <= (noise?.[k] ?? 0);
    const plain = judged(
      Float64Array.from(changes, (change, k) => truncationError(rule, change, earlier[k] ?? 0, isNoise(k), factors)),
    );
    if (rule.order !== undefined || fewestRungs === 1) return plain;

    // Changes that are noise, or lost beside the other errors, do not fall, and are no smaller than the error.
    const size = (list: ArrayLike<number>): number => ladder.norm(Float64Array.from(list), rung, rungs);
    const isSettled = ladder.isResolved?.(plain) || 2 * size(plain.truncation) < plain.error;
    const fall = earlier.length > 0 ? size(earlier) / size(changes) : Number.NaN;
    const factor = wideningFactor(rule, Number.isNaN(fall) ? undefined : fall, isSettled);
    return factor > 1 ? judged(plain.truncation.map((part) => factor * part)) : plain;
  };
}
