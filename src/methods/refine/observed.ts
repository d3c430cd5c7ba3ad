import { RunError } from "../../core/errors.ts";
import { combineObservations, nameQuantities, type Observation } from "../observation.ts";
import type { Ladder } from "./refine.ts";
import { NOISE } from "./rules.ts";

// What all climbs on null cones share.

export interface ObservedRung {
  readonly observation: Observation;
  /** From the rung before. */
  readonly gaps?: readonly number[];
}

/** What the errors of some columns and waves are held against. The rest do not count towards the tolerance. */
export type Scales = (observation: Observation) => Readonly<Record<string, number>>;

export interface Measured {
  readonly observation: Observation;
  /** In the order of `nameQuantities`. */
  readonly errors: Float64Array;
  /** The largest that counts, over its scale. */
  readonly error: number;
  readonly isWorkLimited: boolean;
  /** Of all the runs. */
  readonly cells: number;
}

/** A feature of the data is left unresolved only if it can change a result by less than this share of the tolerance. */
export const FAINT_SHARE = 1 / 4;

/** The height below which that holds, over the data's peak. A feature's energy goes as its height squared over its width. */
export function faintHeight(tolerance: number, width: number): number {
  return FAINT_SHARE * Math.min(tolerance, Math.sqrt(tolerance * width));
}

/**
 * `unseen` is the share of its scale by which every result may be wrong for what no grid sees. `shown` gives, by name, any
 * errors that a run shows by itself.
 */
export function judgeObservations(
  scales: Scales,
  allowed: number,
  unseen = 0,
  shown: Scales = () => ({}),
): Omit<Ladder<ObservedRung>, "rule" | "next"> {
  const isStopped = (rung: ObservedRung): boolean => rung.observation.stop !== undefined;
  const list = (named: Scales, { observation }: ObservedRung): number[] => {
    const byName = named(observation);
    return nameQuantities(observation).map((name) => byName[name] ?? 0);
  };
  return {
    compare(rung) {
      const sizes = list(scales, rung);
      const residuals = list(shown, rung).map((error, k) => error + unseen * sizes[k]);
      return { changes: rung.gaps, noise: sizes.map((size) => NOISE.onCones * size), residuals };
    },
    norm: (errors, rung) => Math.max(...list(scales, rung).map((scale, k) => (scale ? errors[k] / scale : 0))),
    // Three runs that all end early have met something real, which no finer one will get past.
    allowed: (rung) => (isStopped(rung) ? Number.MAX_VALUE : allowed),
    isBlind: (rungs) => rungs.slice(-3).some((rung) => isStopped(rung) !== isStopped(rungs[rungs.length - 1])),
  };
}

/** The part of an answer that all the `compared` runs have reached. Only that has an error. */
export function keepCompared(answer: ObservedRung, compared: readonly ObservedRung[]): Observation {
  const observation = compared.reduce(
    (kept, other) => combineObservations(kept, other.observation, (own) => own),
    answer.observation,
  );
  const [[{ re: rows }]] = Object.values(observation.waves);
  if (observation.stop !== undefined && rows.length < 2) throw new RunError(observation.stop);
  return observation;
}
