import { Command, Option } from "commander";
import type { Fault } from "../core/errors.ts";
import { threadFaults } from "../core/limits.ts";
import { suggestion } from "../core/suggest.ts";
import { quoted } from "../core/text.ts";
import { describe } from "../problems/parameters.ts";
import type { Problem } from "../problems/problem.ts";

/** The flags that every problem takes. */
export interface CommonFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly check?: boolean;
  readonly quiet?: boolean;
  readonly threads?: number;
}

export interface Invocation {
  readonly file?: string;
  readonly common: CommonFlags;
  /** The parameters given as flags, still as text. */
  readonly parameters: Record<string, unknown>;
  readonly faults: Fault[];
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A command with the common flags. It leaves unknown flags to `readFlags`, to be told along with other faults. */
export function commonCommand(name: string): Command {
  return new Command(`nullcone ${name}`)
    .exitOverride()
    .allowUnknownOption()
    .allowExcessArguments()
    .optionsGroup("Running:")
    .option("--json", "print the result as one JSON object")
    .option("--out <folder>", "write the result, its series and a report there")
    .option("--check", "check the input and show it with its defaults, without running")
    .option("--quiet", "print no summary and no progress")
    .option("--threads <number>", "threads for the modes of a sum (default: one a core, if the run is long)")
    .helpOption("-h, --help", "show this help");
}

/** A command with a flag for each of the problem's parameters. */
export function problemCommand(problem: Problem, summary: string): Command {
  const command = commonCommand(problem.name).description(summary).usage("[file] [flags]");
  for (const [key, type] of Object.entries(problem.schema.shape)) {
    const { kind, help, expected, otherwise, advanced, default: value } = describe(type);
    const fallback = otherwise ?? value;
    const text = `${help}${kind === "choice" ? `: ${expected}` : ""}${fallback === undefined ? "" : ` (default: ${fallback})`}`;
    command.addOption(new Option(`${flagOf(key)} <${kind}>`, text).helpGroup(advanced ? "Advanced:" : "Parameters:"));
  }
  return command;
}

export function readFlags(command: Command, args: string[]): Invocation {
  command.parse(args, { from: "user" });
  const { json, out, check, quiet, threads, ...parameters } = command.opts();
  const known = command.options.flatMap((option) => option.long ?? []);
  const isFlag = (word: string | undefined): boolean => /^--?[^\d.]/.test(word ?? "");

  const faults: Fault[] = [];
  const operands: string[] = [];
  command.args.forEach((word, index, words) => {
    const [flag] = word.split("=");
    if (isFlag(word)) faults.push({ message: `${flag} is not a flag of ${command.name()}.${suggestion(flag, known)}` });
    // What follows an unknown flag is taken for its value.
    else if (!isFlag(words[index - 1])) operands.push(word);
  });
  for (const extra of operands.slice(1)) {
    faults.push({ message: `${quoted(extra)} follows no flag. A formula with spaces needs quotes around it.` });
  }
  const count = threads === undefined ? undefined : Number(threads);
  faults.push(...threadFaults(count, threads));
  return { file: operands[0], common: { json, out, check, quiet, threads: count }, parameters, faults };
}
