import type { Arena } from "../../dist/wasm/arena.js";
import { timed, type Variant } from "../harness.ts";
import * as plainKernels from "../plain/kernels.ts";
import type { KernelBenchmark, Workload } from "./benchmark.ts";
import { galerkinBenchmark, hermiteBenchmark, jumpBenchmark, rungeKuttaBenchmark } from "./hyperboloidal.ts";
import { diamondBenchmark, estimateBenchmark, interpolationBenchmark } from "./slices.ts";

// The benchmarks, and the ways of running them that a browser has too.

const plain = { ...plainKernels };

/** Points in a slice, at the usual size. */
export const POINTS = 2000;

/** Each kernel at its usual size, which stays in the cache, and at one of about 100 MB, which does not. */
export const BENCHMARKS: readonly ((arena: Arena, large: boolean) => KernelBenchmark)[] = [
  (_, large) => diamondBenchmark(2, large ? 800_000 : POINTS),
  (_, large) => diamondBenchmark(4, large ? 500_000 : POINTS),
  (_, large) => estimateBenchmark(large ? 800_000 : POINTS),
  (_, large) => interpolationBenchmark(large ? 800_000 : POINTS),
  (_, large) => jumpBenchmark(large ? 3000 : 8),
  (_, large) => galerkinBenchmark(large ? 50_000 : 4),
  (_, large) => rungeKuttaBenchmark(large ? 1_500_000 : 240),
  (arena, large) => hermiteBenchmark(arena, large ? 120_000 : 400),
];

/** Every sample starts from the same state, as each run of a C program does. */
export function inProcess(
  name: string,
  { image, outputs }: Workload,
  memory: () => Float64Array,
  work: () => void,
): Variant {
  const time = (repeats: number): number => {
    memory().set(image);
    return timed(work)(repeats);
  };
  const output = (): Float64Array => {
    time(1);
    return memory().slice(0, outputs);
  };
  return { name, time, output };
}

export function simdVariant(arena: Arena, benchmark: Workload): Variant {
  const image = arena.store(benchmark.image);
  return inProcess("SIMD Wasm", benchmark, () => arena.doubles.subarray(image / 8), benchmark.simd(arena, image));
}

export function typeScriptVariant(benchmark: KernelBenchmark): Variant {
  const [a, b] = benchmark.sizes;
  const [copy, kernel] = [benchmark.image.slice(), plain[benchmark.kernel]];
  return inProcess(
    "TypeScript",
    benchmark,
    () => copy,
    () => kernel(copy, a, b),
  );
}
