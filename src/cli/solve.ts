import { InputError } from "../core/errors.ts";
import { suggestion } from "../core/suggest.ts";
import { alternatives, quoted } from "../core/text.ts";
import { inputRecord, resultJson, toJson } from "../io/json.ts";
import { loadProblemFile } from "../io/node/files.ts";
import type { ProblemFile } from "../io/problem-file.ts";
import { execute, prepare } from "../problems/prepare.ts";
import type { Problem } from "../problems/problem.ts";
import { type Entry, registry } from "../problems/registry.ts";
import { checkDirectory, claimDirectory, writeResult } from "../run/directory.ts";
import { threadPool } from "../run/threads.ts";
import { EXIT } from "./exit.ts";
import { commonCommand, type Invocation, problemCommand, readFlags } from "./flags.ts";
import { withProgress } from "./progress.ts";
import { planSummary, resultSummary } from "./summary.ts";

/** `nullcone <problem> [file] [flags]`. */
export async function solveCommand(entry: Entry, args: string[]): Promise<number> {
  const { problem } = await entry.load();
  const invocation = readFlags(problemCommand(problem, entry.summary), args);
  if (invocation.file === undefined) return solve(problem, { parameters: {} }, invocation);

  const file = await loadProblemFile(invocation.file).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError([...invocation.faults, ...error.faults]) : error;
  });
  if (![undefined, problem.name, problem.extends].includes(file.problem)) {
    throw new InputError(`${invocation.file} is for ${quoted(file.problem)}, not ${problem.name}. Use nullcone run.`);
  }
  return solve(problem, file, invocation);
}

/** `nullcone run FILE [flags]`. */
export async function runCommand(args: string[]): Promise<number> {
  const command = commonCommand("run")
    .usage("<file> [flags]")
    .description("solve the problem in a TOML or JSON file; flags of that problem override the file");
  const { file: path } = readFlags(command, args);
  if (path === undefined) throw new InputError("run needs a problem file, as in: nullcone run problem.toml");

  const file = await loadProblemFile(path);
  const entry = registry.find(({ name }) => name === file.problem);
  if (!entry) {
    const names = registry.map(({ name }) => name);
    const found = file.problem === undefined ? 'no line problem = "…"' : `problem = ${quoted(file.problem)}`;
    throw new InputError(
      `${path} has ${found}: it must name ${alternatives(names)}.${suggestion(file.problem ?? "", names)}`,
    );
  }
  const { problem } = await entry.load();
  return solve(problem, file, readFlags(problemCommand(problem, entry.summary), args));
}

async function solve(problem: Problem, file: ProblemFile, { common, parameters, faults }: Invocation): Promise<number> {
  const { json, out, check, quiet, threads } = common;
  const plan = prepare(problem, { ...file.parameters, ...parameters }, faults);
  if (out !== undefined) await checkDirectory(out, problem, plan);

  if (check) {
    const record = { ...inputRecord(problem.name, plan.parameters), warnings: plan.warnings, memory: plan.memory };
    if (json) process.stdout.write(toJson(record));
    else if (!quiet) process.stdout.write(planSummary(plan));
    return EXIT.done;
  }

  if (out !== undefined) await claimDirectory(out, problem, plan);
  const result = await withProgress(!quiet, (onProgress) =>
    execute(problem, plan, { onProgress }, threadPool(threads)),
  );

  // The numbers are printed first, so that a full disk cannot lose them.
  if (json) process.stdout.write(resultJson(result));
  else if (!quiet) process.stdout.write(resultSummary(result));
  if (!json) for (const warning of result.warnings) console.error(`warning: ${warning}`);

  if (out !== undefined) {
    const report = await writeResult(out, result);
    if (!json && !quiet) process.stdout.write(`Report: ${report}\n`);
  }
  return result.converged ? EXIT.done : EXIT.shortOfTolerance;
}
