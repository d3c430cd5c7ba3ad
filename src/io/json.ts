import { FORMAT, type Result } from "../core/result.ts";
import { version } from "../core/version.ts";

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** What identifies a run: the head of its result, and by itself a problem file. */
export function inputRecord(problem: string, parameters: Result["parameters"]): object {
  return { format: FORMAT, version, problem, parameters };
}

/** The result without its series, which are long and have files of their own. */
export function resultJson(result: Result): string {
  const { problem, parameters, label, values, tables, converged, notes, warnings, cost } = result;
  return toJson({ ...inputRecord(problem, parameters), label, values, tables, converged, notes, warnings, cost });
}
