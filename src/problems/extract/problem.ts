import { Context } from "../../core/context.ts";
import { fault, InputError, refusal } from "../../core/errors.ts";
import type { Solution } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { type FileSource, fileName } from "../../io/input-file.ts";
import { type Survey, WorldtubeReader, withWorldtube } from "../../io/worldtube/reader.ts";
import { checkSpacing, type Series } from "../../io/worldtube/segments.ts";
import { WINDOW } from "../../io/worldtube/stencil.ts";
import { recordedWorldtube } from "../../systems/extraction/recorded.ts";
import { type Extraction, extractWaveform } from "../../systems/extraction/waveform.ts";
import type { WorldtubeOn } from "../../systems/extraction/worldtube.ts";
import type { Plan, Problem } from "../problem.ts";
import { EXTRACT_VALUES, extractionOutput, type Origin } from "./presentation.ts";
import { conflicts, extractSchema, radiiInNames } from "./schema.ts";
import { checkLength, chooseGrids, estimateMemory, type Filled, filled } from "./setup.ts";
import { ANALYTIC, type Analytic } from "./solutions.ts";

/** The files' own truncation is judged by dropping this many degrees. A symmetry may leave every second one empty. */
const DROPPED_DEGREES = 2;

/** Waves begin at l = 2, which is never dropped. */
const LOWEST_DEGREE = 2;

/** A wave of degree l has harmonics up to l + 2 in the Cartesian components of the metric. */
const TENSOR_RANK = 2;

interface Source {
  readonly worldtube: WorldtubeOn;
  /** For files: the same worldtube, with the errors of their sampling magnified. */
  readonly degraded?: WorldtubeOn;
  readonly fingerprint: number;
}

async function solve(
  parameters: Filled,
  origin: Origin,
  { worldtube, degraded, fingerprint }: Source,
  context: Context,
): Promise<Solution> {
  const [grid, coarseGrid] = chooseGrids(parameters, origin);
  const evolve = (setup: typeof grid, data: WorldtubeOn, stage: string): Promise<Extraction> =>
    extractWaveform(setup, data, fingerprint, context, stage);
  const run = await evolve(grid, worldtube, "evolving");
  const coarser = coarseGrid && (await evolve(coarseGrid, worldtube, "evolving on a coarser grid, for the errors"));
  const fromDegraded =
    coarseGrid && degraded && (await evolve(coarseGrid, degraded, "evolving from degraded data, for the errors"));
  return extractionOutput(parameters, origin, grid.sampling, { run, coarser, fromDegraded });
}

function solveFiles(
  parameters: Filled,
  origin: Origin,
  reader: WorldtubeReader,
  survey: Survey,
  context: Context,
): Promise<Solution> {
  const { radius, outputLmax, errors } = parameters;
  const keptDegree = Math.max(LOWEST_DEGREE, reader.lmax - DROPPED_DEGREES);
  const source = {
    worldtube: recordedWorldtube(reader, radius),
    degraded: recordedWorldtube(reader.degrade(survey), radius, keptDegree),
    fingerprint: survey.fingerprint,
  };
  const counted = errors === "none" ? "" : " The errors count its rounding.";
  const warnings = [
    ...origin.warnings,
    ...survey.singlePrecision.map((name) => `${name} has data of single precision, about 7 digits.${counted}`),
  ];
  const knownDegree = reader.lmax - (reader.form === "metric" ? TENSOR_RANK : 0);
  if (outputLmax > knownDegree) {
    warnings.push(
      `The files have no harmonics above l = ${reader.lmax}, so they do not determine the waves above l = ${knownDegree}.`,
    );
  }
  return solve(parameters, { ...origin, knownDegree, warnings }, source, context);
}

function planAnalytic(parameters: Filled, { title, worldtube, junkBelow = 0 }: Analytic): Plan {
  const { amplitude = 0, radius, endTime = 0 } = parameters;
  const origin = { title, start: 0, end: endTime, hasJunk: radius < junkBelow, warnings: [] };
  checkLength(parameters, origin);
  return {
    parameters,
    memory: estimateMemory(parameters, endTime),
    warnings: [],
    solve: (context) => solve(parameters, origin, { worldtube: worldtube(amplitude, radius), fingerprint: 0 }, context),
  };
}

/** The reader of the rows that a run needs, and what they are. */
function readerFor(parameters: Filled, series: Series): { reader: WorldtubeReader; origin: Origin } {
  const { times, segments } = series;
  const first = times[0];
  const last = times[times.length - 1];
  const { startTime: start = first, endTime: end = last } = parameters;
  const [earliest, ...others] = new Set(segments.map(({ input }) => input));
  const names = others.length === 0 ? earliest.name : `${earliest.name} and ${others.length} more`;
  const outside = (["startTime", "endTime"] as const).filter(
    (_, k) => !([start, end][k] >= first && [start, end][k] <= last),
  );
  if (outside.length > 0) {
    const reason = `is outside the data of ${names}, which go from ${first} to ${last}`;
    throw new InputError(outside.map((key) => fault(key, `${key} = ${parameters[key]} ${reason}.`)));
  }
  const reader = new WorldtubeReader(series);
  const rows = reader.restrict(start, end);
  if (rows < WINDOW && end >= start)
    throw new InputError(
      `${names} has too few rows to evolve: ${rows} from t = ${short(start)} to ${short(end)}, where ${WINDOW} are needed.`,
    );
  checkLength(parameters, { start, end });
  const warnings = [...series.warnings, ...checkSpacing(series, start, end)];
  const form = `${reader.form === "bondi" ? "Bondi" : "metric"} ${reader.columns ? "modes" : "nodes"} up to l = ${reader.lmax}`;
  return {
    reader,
    origin: { title: `${form}, at radius ${short(parameters.radius)}`, start, end, hasJunk: true, warnings },
  };
}

function planFiles(parameters: Filled, sources: readonly FileSource[]): Plan {
  // The files are read through once before any work, so that bad data are not met hours into it.
  let survey: Survey | undefined;
  const using = <T>(
    context: Context,
    work: (reader: WorldtubeReader, origin: Origin, survey: Survey) => Promise<T>,
  ): Promise<T> =>
    withWorldtube(sources, async (series) => {
      const { reader, origin } = readerFor(parameters, series);
      survey ??= await reader.check((fraction) => context.report(fraction, "checking the files"));
      return work(reader, origin, survey);
    });
  return {
    parameters: { ...parameters, worldtube: sources.map(fileName) },
    memory: estimateMemory(parameters, 0),
    warnings: radiiInNames(parameters)
      .filter((named) => named !== undefined && Math.abs(named - parameters.radius) >= 1)
      .map((named) => `radius = ${short(parameters.radius)} is used, though a file's name gives ${named}.`),
    checkFiles: (options) => using(new Context(options), async (_, origin) => origin.warnings),
    solve: (context) =>
      using(context, (reader, origin, found) => solveFiles(parameters, origin, reader, found, context)),
  };
}

export const problem: Problem<typeof extractSchema, typeof EXTRACT_VALUES> = {
  name: "extract",
  schema: extractSchema,
  values: EXTRACT_VALUES,
  conflicts,
  plan(given) {
    if (given.analytic) return planAnalytic(filled(given), ANALYTIC[given.analytic]);
    if (given.worldtube) return planFiles(filled(given), given.worldtube);
    throw refusal("worldtube", "There is no worldtube. Give its files; or to try the command, analytic = quadrupole.");
  },
};
