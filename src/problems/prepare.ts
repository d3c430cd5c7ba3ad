import { Context, type Executor, type RunOptions } from "../core/context.ts";
import { type Fault, InputError } from "../core/errors.ts";
import { FORMAT, type Result } from "../core/result.ts";
import { suggestion } from "../core/suggest.ts";
import { quoted } from "../core/text.ts";
import { version } from "../core/version.ts";
import { type Description, describe } from "./parameters.ts";
import type { Plan, Problem } from "./problem.ts";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

/** The number that `text` spells, as 0.25, 1e-8, 1d-8 or 1/32; or the text itself if it spells none. */
function readNumber(text: string): number | string {
  const parts = text.replaceAll("−", "-").split("/");
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part.trim()))) return text;
  const [numerator, denominator = 1] = parts.map((part) => Number(part.replace(/d/i, "e")));
  return numerator / denominator;
}

/** Flags give every value as text, and files may. */
function read(value: unknown, kind: Description["kind"]): unknown {
  if (kind === "formula") return typeof value === "number" ? String(value) : value;
  if (kind === "list") {
    const items = typeof value === "string" ? value.split(",") : value;
    return Array.isArray(items) ? items.map((item) => read(item, "number")) : items;
  }
  return typeof value === "string" ? readNumber(value.trim().toLowerCase()) : value;
}

/**
 * Checks `input` and plans its run, or throws an InputError with every fault found.
 * `earlierFaults` are those that a front end has met already, to be told along with the rest.
 */
export function prepare(problem: Problem, input: unknown, earlierFaults: readonly Fault[] = []): Plan {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new InputError(`The parameters of ${problem.name} must be an object, not ${quoted(input)}.`);
  }
  const { shape } = problem.schema;
  const keys = Object.keys(shape);
  const given = new Map(Object.entries(input));
  const faults = [...earlierFaults];
  for (const key of given.keys()) {
    if (keys.includes(key)) continue;
    const message = `${quoted(key)} is not a parameter of ${problem.name}.${suggestion(key, keys)}`;
    faults.push({ parameter: key, message });
  }

  const valid: Record<string, unknown> = {};
  for (const key of keys) {
    const { kind, expected } = describe(shape[key]);
    const value = read(given.get(key), kind);
    const { success, data } = shape[key].safeParse(value);
    if (!success) {
      const shown = quoted(typeof value === "number" ? value : given.get(key));
      faults.push({ parameter: key, message: `${key} = ${shown}: it must be ${expected}.` });
    } else if (data !== undefined) valid[key] = data;
  }

  faults.push(...problem.conflicts(valid));
  if (faults.length > 0) throw new InputError(faults);
  const plan = problem.plan(valid);
  const filled = keys.map((key) => [key, plan.parameters[key]]).filter(([, value]) => value !== undefined);
  return { ...plan, parameters: Object.fromEntries(filled) };
}

export async function execute(
  problem: Problem,
  plan: Plan,
  options: RunOptions = {},
  executor?: Executor,
): Promise<Result> {
  const start = performance.now();
  const solution = await plan.solve(new Context(options, executor)).finally(() => executor?.close());
  return {
    format: FORMAT,
    version,
    problem: problem.name,
    parameters: plan.parameters,
    ...solution,
    warnings: [...plan.warnings, ...solution.warnings],
    cost: { seconds: (performance.now() - start) / 1000, ...solution.cost },
  };
}

export async function solve(
  problem: Problem,
  input: unknown,
  options?: RunOptions,
  executor?: Executor,
): Promise<Result> {
  return execute(problem, prepare(problem, input), options, executor);
}
