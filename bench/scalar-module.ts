import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type * as plain from "./plain/kernels.ts";

/** The exports of assembly/index.ts in this folder. Its plain kernels take an address in place of an array. */
export type ScalarModule = Record<keyof typeof plain, (image: number, ...sizes: number[]) => void> & {
  memory: WebAssembly.Memory;
  heapBase(): number;
  multiplyAdd(rounds: number, factor: number): number;
  readMemory(start: number, bytes: number): number;
};

/** Bytes of memory for it: more than the largest image, and than any cache. */
export const SCALAR_MEMORY: number = 2 ** 28;

export async function compileScalarModule(): Promise<ScalarModule> {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const compiler = "node_modules/assemblyscript/bin/asc.js";
  execFileSync(process.execPath, [compiler, "--config", "bench/assembly/asconfig.json"], {
    cwd: root,
    stdio: "inherit",
  });
  const { instance } = await WebAssembly.instantiate(readFileSync(`${root}build/bench.wasm`));
  const exports = instance.exports as unknown as ScalarModule;
  exports.memory.grow(SCALAR_MEMORY / 65536 + 1);
  return exports;
}
