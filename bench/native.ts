import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Variant } from "./harness.ts";

const BUILD = fileURLToPath(new URL("../build/", import.meta.url));
const source = (name: string): string => fileURLToPath(new URL(`c/${name}`, import.meta.url));

/** Builds the kernels in `file` with the driver. Returns the program's path, or undefined with a notice. */
export function compileC(file: string, flags: readonly string[]): string | undefined {
  const compiler = process.env.CC ?? "cc";
  const program = `${BUILD}${file}${flags.join("")}`.replace(/=/g, "-");
  mkdirSync(BUILD, { recursive: true });
  const { error, status, stderr } = spawnSync(compiler, [
    ...flags,
    source("driver.c"),
    source(file),
    "-o",
    program,
    "-lm",
  ]);
  if (status === 0) return program;
  const reason = error ? `there is no C compiler named ${compiler}; set CC to one` : `${compiler} failed:\n${stderr}`;
  console.log(`Skipping the C variants, since ${reason}.\n`);
  return undefined;
}

/** A kernel of a compiled program, run on a copy of `image`; its output is the first `outputs` doubles of that. */
export function nativeVariant(
  name: string,
  program: string,
  kernel: string,
  sizes: readonly number[],
  image: Float64Array,
  outputs: number,
): Variant {
  function run(repeats: number): Float64Array {
    const args = [kernel, repeats, image.length, ...sizes].map(String);
    const { status, stdout } = spawnSync(program, args, { input: image, maxBuffer: 2 ** 30 });
    if (status !== 0) throw new Error(`The C kernel ${kernel} failed.`);
    return new Float64Array(Uint8Array.from(stdout).buffer);
  }
  return { name, output: () => run(1).slice(1, 1 + outputs), time: (repeats) => run(repeats)[0] };
}
