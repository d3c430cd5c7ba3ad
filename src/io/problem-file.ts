import { parse as parseToml, TomlError } from "smol-toml";
import { InputError } from "../core/errors.ts";
import { FORMAT } from "../core/result.ts";
import { quoted } from "../core/text.ts";

export interface ProblemFile {
  /** Absent if the file does not name its problem. */
  readonly problem?: string;
  readonly parameters: Readonly<Record<string, unknown>>;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** UTF-8, or UTF-16 as Windows tools save it: known by its byte-order mark, or by the zero half of an ASCII letter. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  // A legacy code page can differ only in comments and in text that no parameter accepts, so it need not be refused.
  return new TextDecoder().decode(bytes);
}

function parse(name: string, text: string): unknown {
  // No TOML document starts with a brace, so the content tells the format where the name does not.
  const isJson = /\.json$/i.test(name) || text.trimStart().startsWith("{");
  try {
    return isJson ? JSON.parse(text) : parseToml(text);
  } catch (error) {
    if (error instanceof TomlError) {
      const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
      const line = quoted(text.split("\n")[error.line - 1]?.trim() ?? "");
      const hint = 'Each line is key = value; words, formulas and fractions go in quotes, as in step = "1/32".';
      throw new InputError(`${name}, line ${error.line}, ${line}, is not valid TOML: ${cause}. ${hint}`);
    }
    const cause = (error as Error).message.replace(/\p{Cc}+/gu, " ");
    throw new InputError(`${name} is not valid ${isJson ? "JSON" : "TOML"}: ${cause}`);
  }
}

/** Reads a TOML or JSON problem file. A result.json is one too, so that a result can be run again. */
export function readProblemFile(name: string, bytes: Uint8Array): ProblemFile {
  const content = parse(name, decode(bytes).replace(/\r\n?/g, "\n"));
  if (!isTable(content)) throw new InputError(`${name} must hold an object of parameters, not ${quoted(content)}.`);

  const { format = FORMAT, problem, ...rest } = content;
  if (String(format) !== String(FORMAT)) {
    throw new InputError(
      `${name} has format = ${quoted(format)}, and this nullcone reads format ${FORMAT}. Upgrade it.`,
    );
  }
  if (problem !== undefined && typeof problem !== "string") {
    throw new InputError(`${name} has problem = ${quoted(problem)}: it must be a name, such as "evolve".`);
  }
  const stored = isTable(rest.parameters) && "version" in rest ? rest.parameters : undefined;
  return { problem: problem?.trim().toLowerCase(), parameters: stored ?? rest };
}
