import { type ParseError, parse as parseJsonWithComments, printParseErrorCode } from "jsonc-parser";
import { parse as parseToml, TomlError } from "smol-toml";
import { InputError } from "../core/errors.ts";
import { FORMAT } from "../core/result.ts";
import { plainName, quoted } from "../core/text.ts";

export interface ProblemFile {
  /** Absent if the file does not name its problem. */
  readonly problem?: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The line that sets a key, however it is spelt there. */
  findLine(key: string): number | undefined;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** In JSON, null stands for a value that is not given. */
function withoutNulls(table: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(table).filter(([, value]) => value !== null));
}

/** UTF-8, or UTF-16 as Windows tools save it: known by its byte-order mark, or by the zero half of an ASCII letter. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  // A legacy code page can differ only in comments and in text that no parameter accepts, so it need not be refused.
  return new TextDecoder().decode(bytes);
}

/** The text of a file that an editor on any system may have saved, with "\n" at the ends of its lines. */
export function readText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}

/** A value with no quotes that can only be a word, a number or a range: gravity, .5, 1d-8, 10^-8, pi/3, 6:10 or 7,5. */
const BARE = /^[-+−.\wπ]+(\s*[/:,^]\s*[-+−.\wπ]+|\s*\*\s*(pi|π|M|10)\b)*$/;

/** Lines that are mended in one file: more than any problem has parameters. */
const MOST_MENDED = 100;

/** Inline tables with quotes around their numbers, which may then have spellings that TOML lacks, such as 1/2 and pi/3. */
function withInlineQuotes(text: string): string {
  const number = /"[^"]*"|([=[,]\s*)([-+−]?(?:[\d.π(]|pi\b|M\b|sqrt\()[-+−\w.^*/()π ]*)(?=[,\]}])/g;
  return text.replace(number, (whole, lead, spelt) => (spelt === undefined ? whole : `${lead}"${spelt.trim()}"`));
}

/** The line `key = value` with quotes around a bare value, or around each bare item of an array. */
function withQuotes(line: string): string {
  if (line.length <= 1e4 && /^[^#"]*{/.test(line)) return withInlineQuotes(line);
  const [, key, value] = /^([^=#]*=)([^#]*)/.exec(line.slice(0, 1e4)) ?? [];
  if (value === undefined || line.length > 1e4) return line;
  const [, list] = /^\[(.*)\]$/.exec(value.trim()) ?? [];
  const items = (list?.split(",") ?? [value]).map((item) => item.trim());
  if (!items.every((item) => BARE.test(item))) return line;
  const inQuotes = items.map((item) => `"${item}"`).join();
  return `${key} ${list === undefined ? inQuotes : `[${inQuotes}]`}`;
}

function readToml(name: string, lines: readonly string[]): unknown {
  const mended = [...lines];
  for (let round = 0; ; round++) {
    try {
      return parseToml(mended.join("\n"));
    } catch (error) {
      if (!(error instanceof TomlError)) throw new InputError(`${name} is not valid TOML: ${(error as Error).message}`);
      const at = error.line - 1;
      const line = withQuotes(mended[at] ?? "");
      if (at >= lines.length || line === mended[at] || round === MOST_MENDED) {
        const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
        const hint = 'Each line is key = value, and a formula goes in quotes, as in potential = "2*sech(x)^2".';
        throw new InputError(
          `${name}, line ${error.line}, ${quoted(lines[at]?.trim() ?? "")}, is not valid TOML: ${cause}. ${hint}`,
        );
      }
      mended[at] = line;
    }
  }
}

/** A JSON string or comment; or a value after a colon that has a decimal comma. */
const DECIMAL_COMMA = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(:\s*)([-+]?[\d.]+,\d[\deE+-]*)/g;

/** A JSON string or comment; or a value with no quotes that starts as a number does, such as 1d-8, 1/4, pi/3 or 10M. */
const UNQUOTED_NUMBER =
  /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|([:,[]\s*)([-+]?(?:[\d.π]|pi\b)(?:[-+\w.^*π]| ?\/(?![/*]) ?)*)/g;

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;

/** JSON that may have comments, trailing commas, and numbers in other spellings, which become text. */
export function parseLooseJson(text: string): { value: unknown; fault?: { line: number; cause: string } } {
  try {
    return { value: JSON.parse(text) };
  } catch {
    const inQuotes = (whole: string, lead: string, number: string | undefined): string =>
      number === undefined || JSON_NUMBER.test(number) ? whole : `${lead}"${number}"`;
    const mended = text.replace(DECIMAL_COMMA, inQuotes).replace(UNQUOTED_NUMBER, inQuotes);
    const errors: ParseError[] = [];
    const value = parseJsonWithComments(mended, errors, { allowTrailingComma: true });
    if (errors.length === 0) return { value };
    const [{ error, offset }] = errors;
    const cause = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    return { value, fault: { line: mended.slice(0, offset).split("\n").length, cause } };
  }
}

/** Deeper than any parameter or stored result, and far less deep than the stack allows. */
const DEEPEST = 32;

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth >= DEEPEST || Object.values(value).some((each) => isTooDeep(each, depth + 1));
}

function tooDeep(name: string): InputError {
  return new InputError(`${name} is nested more than ${DEEPEST} deep, which no parameter is.`);
}

function readJson(name: string, text: string): unknown {
  try {
    const { value, fault } = parseLooseJson(text);
    if (fault) throw new InputError(`${name}, line ${fault.line}, is not valid JSON: ${fault.cause}.`);
    return value;
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(name) : error;
  }
}

/** One table or a list of them, as JSON or in TOML's inline form. Undefined if the text is neither. */
export function readInlineTables(text: string): unknown {
  const list = (text.trimStart().startsWith("[") ? text : `[${text}]`).replace(/}\s*{/g, "}, {");
  try {
    const { value, fault } = list.includes("=")
      ? { value: parseToml(`tables = ${withInlineQuotes(list)}`).tables, fault: undefined }
      : parseLooseJson(list);
    return fault || isTooDeep(value) ? undefined : value;
  } catch {
    return undefined;
  }
}

/** The line with the key as it is spelt, or else the first with another spelling of it. */
function lineOfKey(lines: readonly string[], key: string): number | undefined {
  const keysOnLine = (line: string): string[] =>
    [...line.slice(0, 1e4).matchAll(/(?:^|[{,[])\s*["']?([\w -]{1,64}?)["']?\s*(?:[=:]|\]\])/g)].map(
      ([, written]) => written,
    );
  const exact = lines.findIndex((line) => keysOnLine(line).includes(key));
  const index =
    exact >= 0 ? exact : lines.findIndex((line) => keysOnLine(line).map(plainName).includes(plainName(key)));
  return index < 0 ? undefined : index + 1;
}

/** Reads a TOML or JSON problem file. A result.json is one too, so that a result can be run again. */
export function readProblemFile(name: string, bytes: Uint8Array): ProblemFile {
  const text = readText(bytes);
  const lines = text.split("\n");
  // No TOML document starts with a brace or a stroke, so the content tells the format where the name does not.
  const isJson = /\.json$/i.test(name) || /^[{/]/.test(text.trimStart());
  const content = isJson ? readJson(name, text) : readToml(name, lines);
  if (isTooDeep(content)) throw tooDeep(name);
  if (!isTable(content)) throw new InputError(`${name} must hold an object of parameters, not ${quoted(content)}.`);

  const lowered = Object.entries(withoutNulls(content)).map(([key, value]) => [
    /^(format|problem)$/i.test(key) ? key.toLowerCase() : key,
    value,
  ]);
  const { format = FORMAT, problem, $schema: _, ...rest } = Object.fromEntries(lowered) as Record<string, unknown>;
  if (String(format) !== String(FORMAT)) {
    throw new InputError(
      `${name} has format = ${quoted(format)}, and this nullcone reads format ${FORMAT}. Upgrade it.`,
    );
  }
  if (problem !== undefined && typeof problem !== "string") {
    throw new InputError(`${name} has problem = ${quoted(problem)}: it must be a name, such as "evolve".`);
  }
  const stored = isTable(rest.parameters) && "version" in rest ? rest.parameters : undefined;
  return {
    problem: problem?.trim().toLowerCase(),
    parameters: withoutNulls(stored ?? rest),
    findLine: (key) => lineOfKey(lines, key),
  };
}
