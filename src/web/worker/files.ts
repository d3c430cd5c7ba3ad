import { type Fault, InputError } from "../../core/errors.ts";
import { readProblemFile } from "../../io/problem-file.ts";
import { describe } from "../../problems/parameters.ts";
import { entryOfFile, respelt } from "../../problems/reading.ts";
import { isSwept } from "../../problems/sweep/job.ts";
import type { Question } from "../question.ts";

/** A value as its flag would give it. Semicolons divide items that may have commas of their own. */
function textOf(value: unknown, hasCommas: boolean): string {
  if (!Array.isArray(value)) return typeof value === "object" ? JSON.stringify(value) : String(value);
  const items = value.map((item) => textOf(item, false));
  return items.join(hasCommas || items.some((item) => item.includes(",")) ? "; " : ",");
}

/** What a problem file asks. Its values are judged later, in the form, where they can be mended. */
export async function questionIn(name: string, bytes: Uint8Array): Promise<Question> {
  const file = readProblemFile(name, bytes);
  const { problem } = await entryOfFile(name, file.problem).load();
  const faults: Fault[] = [];
  const given = Object.entries(respelt(problem, file.parameters, faults));
  if (faults.length > 0) throw new InputError(faults.map(({ message }) => ({ message: `${name}: ${message}` })));

  const { shape } = problem.schema;
  const kinds = given.map(([key]) => (Object.hasOwn(shape, key) ? describe(shape[key]).kind : "number"));
  return {
    problem: problem.name,
    sweep: given.some(([, value], k) => isSwept(kinds[k], value)),
    texts: Object.fromEntries(given.map(([key, value], k) => [key, textOf(value, kinds[k] === "formula")])),
  };
}
