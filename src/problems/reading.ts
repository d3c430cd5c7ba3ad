import type { Fault } from "../core/errors.ts";
import { suggestion } from "../core/suggest.ts";
import { plainName, quoted, toFlagText } from "../core/text.ts";
import { readInlineTables } from "../io/problem-file.ts";
import { compileReal } from "../numerics/formula/compile.ts";
import { FormulaError } from "../numerics/formula/parse.ts";
import { findAliases } from "./aliases.ts";
import { type Description, describe } from "./parameters.ts";
import type { Problem } from "./problem.ts";

// From keys and values as people type them to those of a schema.

/** Two numbers about a hyphen, as 6-10 or 10-8, are more likely a range or a power than a difference. */
const HYPHENATED = /^[\d.]+(e[-+]?\d+)?\s*M?\s*[-−]\s*[\d.]+(e[-+]?\d+)?\s*M?$/i;

/** The number that a constant formula gives, as 1e-8, 1d-8, 10^-8, 1/32, pi/3 or 10M; or else the text itself. */
export function readNumber(text: string): number | string {
  if (HYPHENATED.test(text.trim())) return text;
  // 10 ** -4 is not the double nearest 1e-4.
  const decimal = text.replace(
    /^\s*(?:([\d.]+)\s*\*\s*)?10\s*(?:\^|\*\*)\s*([-−+]?\d+)\s*$/,
    (_, digits = 1, power) => `${digits}e${power}`,
  );
  try {
    const value = compileReal(decimal.replace(/\bpi\b/gi, "pi").replace(/(?<=\d[ed])−/gi, "-"), {})(0, 0);
    return Number.isNaN(value) ? text : value;
  } catch (error) {
    if (error instanceof FormulaError) return text;
    throw error;
  }
}

/** Problems with no black hole of mass 1, and keys for which M would be taken for a million or for megaparsecs. */
const WITHOUT_UNIT_MASS = {
  problems: ["cauchy", "collapse", "critical", "initial-data"],
  keys: ["cells", "maxCells", "distance"],
};

/** Why the parameter is not a multiple of M = 1, if it is not. */
function reasonAgainstUnit(problem: string, key: string): string | undefined {
  if (problem === "spectral" && ["duration", "slab"].includes(key))
    return "a Teukolsky field's time is τ = t/4M, and the other systems have no M";
  if (WITHOUT_UNIT_MASS.keys.includes(key)) return "it is not in units of M";
  return WITHOUT_UNIT_MASS.problems.includes(problem) ? `${problem} has no fixed mass M to be its unit` : undefined;
}

/** The fault of a number in units of M, where M = 1 is not what the user is likely to mean. */
export function unitFaults({ name, schema }: Problem, key: string, given: unknown): Fault[] {
  const reason = reasonAgainstUnit(name, key);
  if (reason === undefined) return [];
  const { kind } = describe(schema.shape[key]);
  if ((kind !== "number" && kind !== "records") || !/(?<![a-zA-Z])M(?![a-zA-Z])/.test(toFlagText(given))) return [];
  return [{ parameter: key, message: `${key} = ${quoted(given)}: ${reason}. Give a plain number.` }];
}

/** Tables from a file, or from text in JSON or TOML's inline form. Their keys may have any case, and their numbers any spelling. */
function readRecords(given: unknown): unknown {
  const tidied = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(tidied);
    if (typeof value !== "object" || value === null) return typeof value === "string" ? read(value, "number") : value;
    const entries = Object.entries(value)
      .filter(([, each]) => each !== null)
      .map(([key, each]) => [key.toLowerCase(), tidied(each)]);
    return new Set(entries.map(([key]) => key)).size < entries.length ? value : Object.fromEntries(entries);
  };
  const value = typeof given === "string" ? readInlineTables(given) : given;
  return value === undefined ? given : tidied(Array.isArray(value) || typeof value !== "object" ? value : [value]);
}

/** Flags give every value as text, and files may. */
function read(value: unknown, kind: Description["kind"]): unknown {
  if (kind === "formula") return typeof value === "number" ? String(value) : value;
  if (kind === "records") return readRecords(value);
  if (kind === "files") return value === undefined || Array.isArray(value) ? value : [value];
  if (kind === "list") {
    const items = typeof value === "string" ? value.split(",") : value;
    return Array.isArray(items) ? items.map((item) => read(item, "number")) : items;
  }
  if (typeof value !== "string") return value;
  const number = readNumber(value);
  return typeof number === "number" ? number : value.trim().toLowerCase();
}

const NUMBER_HINTS: readonly [RegExp, string][] = [
  [/\d,\d/, " A decimal comma is not read: write a point. A list is for nullcone sweep."],
  [/\d:-?\d/, " A range is for nullcone sweep."],
  [HYPHENATED, " Write a power as 10^-8, a difference as (10-8), or a range for nullcone sweep as 6:10."],
];

/** The value of one parameter, or its default. If it is not valid, `faults` gains why, and there is none. */
export function readParameter(problem: Problem, key: string, given: unknown, faults: Fault[]): unknown {
  const type = problem.schema.shape[key];
  const { kind, expected, keys = [] } = describe(type);
  const misread = unitFaults(problem, key, given);
  faults.push(...misread);
  if (misread.length > 0) return undefined;
  const value = read(given ?? undefined, kind);
  const { success, data, error } = type.safeParse(value);
  if (success) return data;
  const issues = kind === "records" ? error.issues.filter(({ path }: { path: unknown[] }) => path.length > 0) : [];
  for (const { path, message, keys: unknown = [] } of issues) {
    const where = `${key}, table ${path[0] + 1}${path.length > 1 ? `, ${path[1]}` : ""}`;
    const hints = unknown.map((name: string) => suggestion(name, keys)).join("");
    faults.push({
      parameter: key,
      message: `${where}: ${quoted(message).slice(1, -1).replaceAll('\\"', '"')}.${hints} It must be ${expected}.`,
    });
  }
  if (issues.length > 0) return undefined;
  const shown = quoted(typeof value === "number" ? value : given);
  const typed = kind === "number" && typeof given === "string" ? given : "";
  const hint = NUMBER_HINTS.find(([pattern]) => pattern.test(typed))?.[1] ?? "";
  faults.push({ parameter: key, message: `${key} = ${shown}: it must be ${expected}.${hint}` });
  return undefined;
}

/** What a physicist means by a capital, which is not what the small letter means. */
const CAPITALS: Readonly<Record<string, string>> = {
  E: "write energy for the orbit's energy, or e for its eccentricity",
  L: "write angularMomentum for the orbit's, or l for the multipole",
  M: "the hole's mass is always 1, and m is the azimuthal number",
};

export function unknownKeys(problem: Problem, input: object): Fault[] {
  const keys = Object.keys(problem.schema.shape);
  return Object.keys(input)
    .filter((key) => !keys.includes(key))
    .map((key) => ({
      parameter: key,
      message: Object.hasOwn(CAPITALS, key)
        ? `${quoted(key)} is ambiguous: ${CAPITALS[key]}.`
        : `${quoted(key)} is not a parameter of ${problem.name}.${suggestion(key, keys)}`,
    }));
}

/** Parameters under the schema's own keys, whatever their case, hyphens and underscores, and from their other names. */
export function respelt(problem: Problem, given: object, faults: Fault[]): Record<string, unknown> {
  const names = [...findAliases(problem), ...Object.keys(problem.schema.shape).map((key) => [key, key])];
  const keys = new Map(names.map(([name, key]) => [plainName(name), key]));
  const spellings = new Map<string, string>();
  const entries = Object.entries(given).map(([written, value]) => {
    const key = Object.hasOwn(CAPITALS, written) ? written : (keys.get(plainName(written)) ?? written);
    const earlier = spellings.get(key);
    if (earlier !== undefined) {
      faults.push({
        parameter: written,
        message: `${quoted(earlier)} and ${quoted(written)} both set ${key}. Keep one.`,
      });
    }
    spellings.set(key, written);
    return [key, value];
  });
  return Object.fromEntries(entries);
}
