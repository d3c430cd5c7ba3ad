import { type Fault, InputError } from "../core/errors.ts";
import { quoted, short } from "../core/text.ts";
import { compileReal, type Formula, type Scope } from "../numerics/formula/compile.ts";
import { FormulaError } from "../numerics/formula/parse.ts";

// What all problems do with a user's formula, or the function that the library takes in its place.

export function notFinite(parameter: string, given: unknown, where: string, value: unknown): InputError {
  const name = typeof given === "string" ? `${parameter} = ${quoted(given)}` : `The function given as ${parameter}`;
  const shown = typeof value === "object" ? "no finite number" : String(value);
  return new InputError([{ parameter, message: `${name} gives ${shown} at ${where}. It must be finite there.` }]);
}

/** A real function whose values are checked. `variable` names its first argument. */
export function checkedReal(
  parameter: string,
  given: string | Formula<number>,
  scope: Scope,
  variable: string,
): Formula<number> {
  const f = typeof given === "string" ? compileReal(given, scope) : given;
  return (a, b) => {
    const value = f(a, b);
    if (!Number.isFinite(value)) throw notFinite(parameter, given, `${variable} = ${short(a)}`, value);
    return value;
  };
}

/** The fault of a formula that does not parse, or that uses a name it does not have. */
export function readingFaults(parameter: string, given: unknown, compile: (text: string) => unknown): Fault[] {
  try {
    if (typeof given === "string") compile(given);
    return [];
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return [{ parameter, message: `${parameter} = ${quoted(given)} cannot be read: ${error.message}.` }];
  }
}
