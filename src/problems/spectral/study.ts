import type { z } from "zod";
import { listOver, mapValues } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { type Fault, fault, refusal, refuseAny } from "../../core/errors.ts";
import { MEMORY_LIMIT, memoryFaults } from "../../core/limits.ts";
import {
  curves,
  type Figure,
  type LineFigure,
  lineFigure,
  type Row,
  type Solution,
  seriesOfRows,
} from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { truncationError } from "../../methods/refine/error-bar.ts";
import { type Climb, refine } from "../../methods/refine/refine.ts";
import { MARGIN, NOISE, RESOLVED, RULES } from "../../methods/refine/rules.ts";
import { verdict } from "../../methods/refine/verdict.ts";
import type { GroupedEquation } from "../../methods/spectral-slabs/equation.ts";
import { type Cut, evolveSpectrally, memoryForSlab } from "../../methods/spectral-slabs/evolution.ts";
import { largestSize } from "../../numerics/linear.ts";
import { integer, real } from "../parameters.ts";
import type { Plan } from "../problem.ts";
import { buildSolution, type Declarations } from "../solution.ts";

// Any equation by the fully spectral method, at rising degrees until its readings agree.

const advanced = true;

export const resolutionShape = {
  tolerance: real("the absolute error allowed in each value, and in the profile at the end", {
    atLeast: 1e-13,
    atMost: 1,
    otherwise: "1e-8, unless degree is given",
  }).optional(),
  slab: real("the length of time that is solved at once", {
    above: 0,
    otherwise: "as suits the system",
    advanced,
  }).optional(),
  degree: integer("in place of a tolerance: the degree in space", { atLeast: 4, atMost: 400, advanced }).optional(),
  timeDegree: integer("with it: the degree in time", {
    atLeast: 2,
    atMost: 60,
    otherwise: "the same, up to 24",
    advanced,
  }).optional(),
};

export type Resolution = z.output<z.ZodObject<typeof resolutionShape>>;

/** An equation at one resolution, and what is read off it. */
export interface Posed {
  readonly equation: GroupedEquation;
  /** The values, which are held to the tolerance, and drawn against time. */
  read(cut: Cut, t: number): Record<string, number>;
  /** Further columns against time, and against x at the end. */
  trace?(cut: Cut, t: number): Record<string, number>;
  profile(cut: Cut, x: number): Record<string, number>;
  /** A table at the end. Those of its columns that are `estimated` get errors. */
  tabulate?(cut: Cut, t: number): Row[];
}

export interface Study {
  readonly title: string;
  readonly values: Declarations;
  readonly conventions: readonly string[];
  readonly duration: number;
  readonly slabs: readonly number[];
  /** Of the first rung. */
  readonly degree: number;
  readonly timeDegree: number;
  readonly mostRungs?: number;
  readonly notes?: readonly string[];
  readonly warnings?: string[];
  readonly estimated?: readonly string[];
  readonly figures: readonly Figure[];
  pose(rung: number): Posed;
}

const MOST_RUNGS = 6;
const MOST_SLABS = 1e5;
const SAMPLES = 600;
const PROFILE_POINTS = 200;

export function checkSlabs(duration: number, slab: number): void {
  if (duration / slab <= MOST_SLABS) return;
  throw refusal(
    "slab",
    `A duration of ${short(duration)} would take more than ${short(MOST_SLABS)} slabs of ${short(slab)}.`,
  );
}

/** Equal slabs of at most this length. */
export function evenSlabs(duration: number, slab: number): number[] {
  checkSlabs(duration, slab);
  const count = Math.max(1, Math.ceil(duration / slab - 1e-9));
  return Array(count).fill(duration / count);
}

interface Run {
  readonly effort: Row;
  readonly values: Record<string, number>;
  readonly table: Row[];
  readonly history: Record<string, number>[];
  readonly profile: Record<string, number>[];
}

async function runAt(
  { duration, slabs }: Study,
  posed: Posed,
  degree: number,
  timeDegree: number,
  context: Context,
): Promise<Run> {
  const read = (cut: Cut, t: number): Record<string, number> => ({
    t,
    ...posed.read(cut, t),
    ...posed.trace?.(cut, t),
  });
  const times = listOver(SAMPLES + 1, (k) => (duration * k) / SAMPLES);
  const grid = { degree, timeDegree, slabs };
  const { readings: history, last, effort } = await evolveSpectrally(posed.equation, grid, times, read, context);
  const [lower, upper] = posed.equation.interval;
  return {
    effort: { degree, timeDegree, ...effort },
    values: posed.read(last, duration),
    table: posed.tabulate?.(last, duration) ?? [],
    history,
    profile: listOver(PROFILE_POINTS + 1, (k) => posed.profile(last, lower + ((upper - lower) * k) / PROFILE_POINTS)),
  };
}

/** The largest difference of two runs, in a value or anywhere in the profile. */
function changeBetween(run: Run, before: Run): number {
  const [own, other] = [run, before].map(({ values, profile }) => [values, ...profile].flatMap(Object.values));
  return largestSize(own.map((value, k) => value - other[k]));
}

/** The last part of a history, over which the change of a value is judged. It spans a few periods of ringing. */
const RECENT_SHARE = 1 / 4;

/**
 * The change of a value between two runs. At the end alone it may pass through zero, so it is the largest of late; but no
 * more than the change of the whole profile, since a field that decays leaves its earlier errors behind.
 */
function recentChange(name: string, run: Run, before: Run): number {
  const first = Math.floor((1 - RECENT_SHARE) * run.history.length);
  const changes = run.history.slice(first).map((row, k) => row[name] - before.history[first + k][name]);
  return Math.min(largestSize(changes), changeBetween(run, before));
}

function present(study: Study, { rungs: runs, judged }: Climb<Run>, tolerance: number | undefined): Solution {
  const [run, before] = runs.toReversed();
  // Where the change is round-off, the finer run has as much of it as the coarser, or more.
  const margin = judged && judged.error < RESOLVED.spectralSlabs ? MARGIN.spectralGoal : 1;
  const errorBar = (value: number, change: number): number =>
    margin * truncationError(RULES.spectralSlabs, Math.abs(change), 0) + NOISE.spectralSlabs * Math.abs(value);
  const values = mapValues(run.values, (value, name) => ({
    value,
    error: judged ? errorBar(value, recentChange(name, run, before)) : null,
  }));
  const reached = Math.max(judged?.error ?? 0, ...Object.values(values).map(({ error }) => error ?? 0));
  const modes = run.table.slice(0, before?.table.length).map((row, k) => ({
    ...row,
    ...Object.fromEntries(
      (study.estimated ?? []).map((name) => [
        `${name}Error`,
        judged ? errorBar(Number(row[name]), Number(row[name]) - Number(before.table[k][name])) : null,
      ]),
    ),
  }));
  const toSeries = (description: string, rows: Run["history"]): Solution["series"][string] =>
    seriesOfRows(description, Object.keys(rows[0]), rows.map(Object.values));
  return buildSolution(study.values, {
    title: study.title,
    values,
    tables: { solves: runs.map(({ effort }) => effort), ...(modes.length > 0 && { modes }) },
    series: {
      history: toSeries("The solution against time.", run.history),
      profile: toSeries("The solution at the end.", run.profile),
    },
    figures: study.figures,
    conventions: study.conventions,
    notes: [
      before
        ? `The whole profile is accurate to ${reached.toExponential(1)}.`
        : "A fixed degree has no error estimate.",
      "The steps and iterations are the most that a slab took.",
      ...(study.notes ?? []),
    ],
    ...verdict(reached, tolerance, "The solution may not be smooth enough; or a shorter slab may help.", "absolute"),
  });
}

export function resolutionConflicts({ tolerance, degree, timeDegree }: Resolution): Fault[] {
  if (degree === undefined)
    return timeDegree === undefined ? [] : [fault("timeDegree", "timeDegree goes with degree. Give both.")];
  return tolerance === undefined
    ? []
    : [fault("tolerance", "tolerance chooses the degree, and degree fixes it. Give one or the other.")];
}

export function planStudy(study: Study, given: Resolution): Plan {
  const { degree, timeDegree = degree && Math.min(degree, 24), tolerance = degree ? undefined : 1e-8 } = given;
  const degreesAt = (rung: number): [number, number] => [
    degree ?? Math.round(study.degree * 1.25 ** rung),
    // It rises by 4 on each of the usual rungs, and by 1 on any beyond, where space is what needs resolving.
    timeDegree ?? study.timeDegree + 3 * Math.min(rung, MOST_RUNGS - 1) + rung,
  ];
  const memoryAt = (rung: number): number => memoryForSlab(study.pose(rung).equation, ...degreesAt(rung));
  const memory = memoryAt(degree ? 0 : 1);
  refuseAny(memoryFaults("A slab", memory, "Use a lower degree, or fewer fields."));

  async function solve(context: Context): Promise<Solution> {
    const climb = await refine<Run>({
      rule: RULES.spectralSlabs,
      next({ length: rung }) {
        if (rung === (study.mostRungs ?? MOST_RUNGS)) return "last rung";
        return memoryAt(rung) > MEMORY_LIMIT ? "memory" : runAt(study, study.pose(rung), ...degreesAt(rung), context);
      },
      compare: (run, before) => ({ changes: [changeBetween(run, before)] }),
      norm: ([error]) => error,
      allowed: tolerance === undefined ? undefined : () => tolerance / MARGIN.spectralGoal,
      isResolved: ({ error }) => error < RESOLVED.spectralSlabs,
    });
    return present(study, climb, tolerance);
  }
  return { parameters: { ...given, tolerance, timeDegree }, memory, warnings: study.warnings ?? [], solve };
}

/** Makes figures of a series against its first column, which has the label `x`. */
export function figuresAgainst(
  series: "history" | "profile",
  x: string,
): (title: string, caption: string, lines: Record<string, string>, y: string | LineFigure["y"]) => LineFigure {
  const axis = { column: series === "history" ? "t" : "x", label: x };
  return (title, caption, lines, y) =>
    lineFigure(title, series, { caption, x: axis, y: typeof y === "string" ? { label: y } : y, lines: curves(lines) });
}
