import { mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, RunError } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { SXS_FILES, seriesHdf5, sxsHdf5 } from "../io/hdf5.ts";
import { inputRecord, resultJson, toJson } from "../io/json.ts";
import { loadProblemFile, reasonFor, writeAtomically } from "../io/node/files.ts";
import { seriesText } from "../io/series-text.ts";
import { prepare } from "../problems/prepare.ts";
import type { Plan, Problem } from "../problems/problem.ts";

const INPUT = "input.json";
const RESULT = "result.json";
const HDF5 = "series.h5";
const REPORT = "report.html";

/** Refuses a directory in which this run would overwrite anything but its own earlier output. Changes nothing. */
export async function checkDirectory(directory: string, problem: Problem, plan: Plan): Promise<void> {
  const refuse = (reason: string): InputError =>
    new InputError([{ parameter: "out", message: `--out ${directory}: ${reason}. Choose another folder.` }]);

  let names: string[];
  try {
    names = await readdir(directory);
  } catch (error) {
    if (directory !== "" && (error as NodeJS.ErrnoException).code === "ENOENT") return;
    throw refuse(reasonFor(error));
  }
  if (names.includes(INPUT)) {
    if (await holdsSameInput(join(directory, INPUT), problem, plan)) return;
    throw refuse("it holds a run with different input, which would be lost");
  }
  const atRisk = names.find(
    (name) =>
      [RESULT, HDF5, REPORT, SXS_FILES.strain.name, SXS_FILES.psi4.name].includes(name) || name.endsWith(".dat"),
  );
  if (atRisk) throw refuse(`it is not a run's folder, and files such as its ${atRisk} could be overwritten`);
}

/** Stored input is prepared afresh, so that it gains the defaults of any parameters added since it was written. */
async function holdsSameInput(path: string, problem: Problem, plan: Plan): Promise<boolean> {
  const asStored = ({ parameters }: Plan): unknown => JSON.parse(JSON.stringify(parameters));
  try {
    const stored = await loadProblemFile(path);
    return (
      stored.problem === problem.name &&
      isDeepStrictEqual(asStored(prepare(problem, stored.parameters)), asStored(plan))
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Makes the directory and records the input, so that a folder which cannot be written is found before the run. */
export async function claimDirectory(directory: string, problem: Problem, plan: Plan): Promise<void> {
  try {
    await mkdir(directory, { recursive: true });
    await writeAtomically(join(directory, INPUT), toJson(inputRecord(problem.name, plan.parameters)));
  } catch (error) {
    throw new InputError([{ parameter: "out", message: `--out ${directory} cannot be written: ${reasonFor(error)}.` }]);
  }
}

/** Writes the result, its series and its report, and returns the report's path. */
export async function writeResult(directory: string, result: Result): Promise<string> {
  async function write(name: string, content: string | Uint8Array): Promise<void> {
    const path = join(directory, name);
    try {
      await writeAtomically(path, content);
    } catch (error) {
      throw new RunError(`Cannot write ${path}: ${reasonFor(error)}. The files written before it are intact.`);
    }
  }

  await write(RESULT, resultJson(result));
  for (const [name, series] of Object.entries(result.series)) await write(`${name}.dat`, seriesText(result, series));
  await write(HDF5, await seriesHdf5(result));
  if (result.spinModes) {
    for (const which of ["strain", "psi4"] as const)
      await write(SXS_FILES[which].name, await sxsHdf5(result, result.spinModes, which));
  }

  const [{ reportHtml }, { parseHTML }] = await Promise.all([import("../io/report.ts"), import("linkedom")]);
  await write(REPORT, reportHtml(result, parseHTML("<!doctype html><html></html>").document));
  return join(directory, REPORT);
}
