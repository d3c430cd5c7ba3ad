import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Variant } from "./harness.ts";
import type { Workload } from "./kernels/benchmark.ts";

export const BUILD = fileURLToPath(new URL("../build/", import.meta.url));
const source = (name: string): string => fileURLToPath(new URL(`c/${name}`, import.meta.url));

/** The flag that holds C to the vectors of WebAssembly. */
export const NARROW: string = process.arch === "x64" ? "-msse4.2" : "-ffp-contract=off";

/** Builds each program, a file of kernels and its flags, with the driver. With no compiler there is a notice, and none. */
export function compileC(programs: Readonly<Record<string, readonly string[]>>): Map<string, string> {
  const compiler = process.env.CC ?? "cc";
  const built = new Map<string, string>();
  mkdirSync(BUILD, { recursive: true });
  for (const [name, [file, ...flags]] of Object.entries(programs)) {
    const program = `${BUILD}${name.replaceAll(" ", "-")}`;
    const { error, status, stderr } = spawnSync(compiler, [
      ...flags,
      source("driver.c"),
      source(file),
      "-o",
      program,
      "-lm",
    ]);
    if (error) {
      console.log(`Skipping the C variants, since there is no C compiler named ${compiler}. Set CC to one.\n`);
      break;
    }
    if (status === 0) built.set(name, program);
    else console.log(`Skipping ${name}, since ${compiler} failed:\n${stderr}`);
  }
  return built;
}

/** Where the C programs read the image from. */
const IMAGE = `${BUILD}image.bin`;

/** The kernel of each compiled program, run on a copy of the image. They serve until the next call. */
export function nativeVariants(
  programs: readonly (readonly [name: string, path: string])[],
  { kernel, sizes, image, outputs }: Workload,
): Variant[] {
  writeFileSync(IMAGE, image);
  return programs.map(([name, program]) => {
    function run(repeats: number, wanted: number): Float64Array {
      const args = [kernel, repeats, IMAGE, image.length, wanted, ...sizes].map(String);
      const { status, stdout } = spawnSync(program, args, { maxBuffer: 2 ** 30 });
      if (status !== 0) throw new Error(`The C kernel ${kernel} failed.`);
      return new Float64Array(new Uint8Array(stdout).buffer);
    }
    return { name, output: () => run(1, outputs).subarray(1), time: (repeats) => run(repeats, 0)[0] };
  });
}
