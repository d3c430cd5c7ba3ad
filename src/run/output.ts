import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, RunError } from "../core/errors.ts";
import { FORMAT, type Result, type Series } from "../core/result.ts";
import { tableCsv } from "../io/csv.ts";
import { SXS_FILES, seriesHdf5, sxsHdf5 } from "../io/hdf5.ts";
import { resultJson, toJson } from "../io/json.ts";
import { reasonFor, writeAtomically } from "../io/node/files.ts";
import { readSeriesText, seriesText } from "../io/series-text.ts";

// The files of a finished run.

const RESULT = "result.json";
const FIGURES = "figures.json";
const HDF5 = "series.h5";
const REPORT = "report.html";
const SWEEP = "sweep.csv";

/** Whether a run might write a file of this name. */
export function isOutput(name: string): boolean {
  const fixed: string[] = [RESULT, FIGURES, HDF5, REPORT, SWEEP, SXS_FILES.strain.name, SXS_FILES.psi4.name];
  return fixed.includes(name) || name.endsWith(".dat");
}

function write(path: string, content: string | Uint8Array): string {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, [content], true);
    return path;
  } catch (error) {
    throw new RunError(`Cannot write ${path}: ${reasonFor(error)}. The files written before it are intact.`);
  }
}

async function blankDocument(): Promise<Document> {
  return (await import("linkedom")).parseHTML("<!doctype html><html></html>").document;
}

/** Writes the result, its series and its report, and returns the report's path. */
export async function writeResult(directory: string, result: Result): Promise<string> {
  const { title, labels, conventions, figures, series, spinModes, tables } = result;
  write(join(directory, RESULT), resultJson(result));
  if (tables.sweep) write(join(directory, SWEEP), tableCsv(tables.sweep, result.label));
  for (const [name, each] of Object.entries(series)) write(join(directory, `${name}.dat`), seriesText(result, each));
  write(join(directory, FIGURES), toJson({ format: FORMAT, title, labels, conventions, figures }));
  write(join(directory, HDF5), await seriesHdf5(result));
  if (spinModes) {
    for (const which of ["strain", "psi4"] as const) {
      write(join(directory, SXS_FILES[which].name), await sxsHdf5(result, spinModes, which));
    }
  }
  return writeReport(directory, result);
}

export async function writeReport(directory: string, result: Result): Promise<string> {
  const { reportHtml } = await import("../io/report.ts");
  return write(join(directory, REPORT), reportHtml(result, await blankDocument()));
}

/** Writes each figure as a file of its own, and returns their paths. */
export async function writeFigures(directory: string, { figures, series }: Result): Promise<string[]> {
  const [{ figureSvg }, document] = await Promise.all([import("../io/plots/standalone.ts"), blankDocument()]);
  return figures.map((figure, index) => {
    const words = figure.title.toLowerCase().match(/[a-z0-9]+/g) ?? [];
    const name = `${[index + 1, ...words.slice(0, 6)].join("-")}.svg`;
    return write(join(directory, "figures", name), figureSvg(figure, series[figure.series], document));
  });
}

/** A finished run, with the series that its figures draw. */
export function readResult(directory: string): Result {
  function read<T>(name: string, parse: (text: string) => T): T {
    const path = join(directory, name);
    try {
      return parse(readFileSync(path, "utf8"));
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${reasonFor(error)}. The run's own command writes it afresh.`);
    }
  }
  const versioned = (text: string): Partial<Result> => {
    const content = JSON.parse(text);
    if (content.format !== FORMAT)
      throw new Error(`it has format ${content.format}, and this nullcone reads ${FORMAT}`);
    return content;
  };

  const result = { ...read(RESULT, versioned), ...read(FIGURES, versioned) } as Result;
  const series: Record<string, Series> = {};
  for (const figure of result.figures) series[figure.series] ??= read(`${figure.series}.dat`, readSeriesText);
  return { ...result, series };
}
