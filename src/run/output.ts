import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, RunError } from "../core/errors.ts";
import { FORMAT, type Result, type Series } from "../core/result.ts";
import { quoted } from "../core/text.ts";
import { reasonFor, writeAtomically } from "../io/node/files.ts";
import { parseLooseJson, readText } from "../io/problem-file.ts";
import { FIGURES, figureName, REPORT, RESULT, resultFiles } from "../io/result-files.ts";
import { readSeriesText } from "../io/series-text.ts";
import { checkStoredFigures, checkStoredResult, findMismatch } from "../io/stored-result.ts";

// A finished run's files, to and from its folder.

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
  for (const { name, content } of resultFiles(result)) write(join(directory, name), await content());
  return writeReport(directory, result);
}

export async function writeReport(directory: string, result: Result): Promise<string> {
  const { reportHtml } = await import("../io/report.ts");
  return write(join(directory, REPORT), reportHtml(result, await blankDocument()));
}

/** Writes each figure as a file of its own, and returns their paths. */
export async function writeFigures(directory: string, { figures, series }: Result): Promise<string[]> {
  const [{ figureSvg }, document] = await Promise.all([import("../io/plots/standalone.ts"), blankDocument()]);
  return figures.map((figure, index) =>
    write(
      join(directory, "figures", figureName(figure.title, index)),
      figureSvg(figure, series[figure.series], document),
    ),
  );
}

/** A finished run, with the series that its figures draw. */
export function readResult(directory: string): Result {
  function read<T>(name: string, parse: (text: string) => T): T {
    const path = join(directory, name);
    try {
      return parse(readText(readFileSync(path)));
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${reasonFor(error)}. The run's own command writes it afresh.`);
    }
  }
  const versioned = (text: string): Partial<Result> => {
    const { value, fault } = parseLooseJson(text);
    if (fault) throw new Error(`line ${fault.line} is not valid JSON (${fault.cause})`);
    const content = value as Partial<Result>;
    if (content?.format !== FORMAT)
      throw new Error(`it has format ${quoted(content?.format)}, and this nullcone reads ${FORMAT}`);
    return content;
  };

  const result = {
    ...read(RESULT, (text) => checkStoredResult(versioned(text))),
    ...read(FIGURES, (text) => checkStoredFigures(versioned(text))),
  } as Result;
  const series: Record<string, Series> = Object.create(null);
  for (const figure of result.figures) {
    const file = `${figure.series}.dat`;
    series[figure.series] ??= read(file, readSeriesText);
    const mismatch = findMismatch(figure, series[figure.series], file);
    if (mismatch) throw new InputError(`${join(directory, FIGURES)} draws ${mismatch}.`);
  }
  return { ...result, series };
}
