import type { Context } from "../../core/context.ts";
import { Breakdown, march } from "../../methods/march.ts";
import { LEAST_CUTS, Recorder, type Recording, type Sampling } from "../../methods/scri-recorder.ts";
import { measureGrid } from "../../numerics/sphere/backends.ts";
import { rootMeanSquare } from "../../numerics/sphere/sphere.ts";
import { DirectNews } from "./direct-news.ts";
import { type Angles, ConeEvolution, type Cut, type Grid, type Scheme } from "./evolution.ts";
import { ParallelogramEvolution, type ParallelogramGrid } from "./parallelogram.ts";
import { selectDelay } from "./scri.ts";
import type { WorldtubeOn } from "./worldtube.ts";

export type ExtractionSetup = (Grid | ParallelogramGrid) & {
  readonly end: number;
  readonly steps: number;
  readonly sampling: Sampling;
  /** Whether the news and Ψ4 are found by the route of Babiuc et al. (2009) too. */
  readonly isChecked?: boolean;
};

export const MONITORS = ["u", "shear", "mismatch", "spread"] as const;

export interface Extraction extends Recording {
  /** A row for each step. */
  readonly monitors: number[][];
  /** By the second route: the news; and the primitive and the rest of Ψ4. */
  readonly direct?: readonly Recording[];
  /** Why the parallelogram ended early, with the time and place. */
  readonly stop?: string;
}

interface Saved {
  readonly done: number;
  readonly state: Float64Array;
  readonly recorder: ReturnType<Recorder["save"]>;
  readonly direct?: Saved["recorder"][];
  readonly monitors: number[][];
}

/** Fields of a whole cone that a run holds, its steppers and transforms included; and those that the parallelogram holds. */
const VOLUMES = 64;
const MARCHED_VOLUMES = 6;

/** Fields of one shell that patches take for their tables, and for the hierarchy of one cell. */
const PATCH_TABLES = 150;

export function memoryForExtraction({ lmax, patches }: Angles, shells: number, isParallelogram = false): number {
  const points = (lmax + 2) * (2 * lmax + 1);
  const onScri = 16 * points * 12 * lmax + 8 * 150 * 4 * points + 8 * 20 * 8 * points * lmax;
  const fields = (isParallelogram ? MARCHED_VOLUMES : VOLUMES) * shells + (patches ? PATCH_TABLES + 3 * lmax : 0);
  return onScri + 16 * fields * (patches ? measureGrid(patches).points : points);
}

/** `fingerprint` is plain data that changes if the worldtube does, so that no checkpoint of other data is taken up. */
export function extractWaveform(
  setup: ExtractionSetup,
  worldtube: WorldtubeOn,
  fingerprint: unknown,
  context: Context,
  stage: string,
): Promise<Extraction> {
  const { end, steps, sampling, isChecked } = setup;
  const timeAt = (step: number): number =>
    step === steps ? end : sampling.start + ((end - sampling.start) * step) / steps;
  const course = { stage, outline: { kind: "extraction", lmax: setup.lmax, steps, fingerprint }, steps };
  return march<Saved, Extraction>(course, context, (arena, saved) => {
    const scheme: Scheme =
      "radial" in setup
        ? new ConeEvolution(arena, setup, worldtube, sampling.start)
        : new ParallelogramEvolution(arena, setup, worldtube, sampling.start);
    const { sphere, scri, field } = scheme;
    const recorder = new Recorder(sphere, sampling);
    const directNews = new DirectNews(sphere, scri);
    const direct = isChecked ? [0, 1, 2].map(() => new Recorder(sphere, sampling)) : undefined;
    const monitors = saved?.monitors ?? [];
    if (saved) {
      field.restore(saved.state);
      recorder.restore(saved.recorder);
      for (const [k, each] of (saved.direct ?? []).entries()) direct?.[k].restore(each);
    }

    let breakdown: Breakdown | undefined;
    scheme.onSolved = ({ u, fields, generators, mismatch }: Cut) => {
      scri.observe(generators, fields.J, fields.J1);
      if (!Number.isFinite(rootMeanSquare(sphere, scri.fields.h))) {
        const advice = "Try a larger lmax, or a smaller step.";
        breakdown = new Breakdown("The angles are too distorted to follow", { u, "R/r": 0 }, advice);
        return;
      }
      const delay = selectDelay(sphere, generators);
      recorder.add(u, delay, scri.fields.h);
      monitors.push([u, rootMeanSquare(sphere, scri.fields.shear), mismatch, recorder.spread]);
      if (!direct) return;
      directNews.read(fields);
      direct[0].add(u, delay, directNews.computeNews());
      direct[1].add(u, delay, directNews.computePsi4("primitive"));
      direct[2].add(u, delay, directNews.computePsi4("rest"));
    };

    /** The parallelogram keeps what it has done, once that is enough for a waveform. */
    const isFatal = (): boolean => "radial" in setup || monitors.length < 2 * LEAST_CUTS;
    return {
      resumedAt: saved?.done,
      step: (taken) => scheme.step(timeAt(taken), timeAt(taken + 1)),
      findBreakdown(taken) {
        breakdown ??= scheme.findBreakdown(timeAt(taken));
        return isFatal() ? breakdown : undefined;
      },
      observe: () => breakdown !== undefined,
      save: (done) => ({
        done,
        state: field.save(),
        recorder: recorder.save(),
        ...(direct && { direct: direct.map((each) => each.save()) }),
        monitors,
      }),
      conclude() {
        if (!breakdown) scheme.solve(end);
        if (breakdown && isFatal()) throw breakdown;
        const found = { ...recorder.finish(), monitors, direct: direct?.map((each) => each.finish()) };
        return { ...found, stop: breakdown?.message };
      },
    };
  });
}
