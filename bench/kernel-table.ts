import type { Arena } from "../dist/wasm/arena.js";
import { compareOutputs, measure, rateText, ratioText, speedUp, timed, type Variant } from "./harness.ts";
import type { KernelBenchmark } from "./kernels/benchmark.ts";
import { diamondBenchmark, estimateBenchmark, interpolationBenchmark } from "./kernels/slices.ts";
import { compileC, nativeVariant } from "./native.ts";

/** Complex points in a slice. */
export const POINTS = 2000;

export function wasmVariant(arena: Arena, benchmark: KernelBenchmark): Variant {
  const image = arena.store(benchmark.image);
  const work = benchmark.wasm(arena, image);
  const read = (): Float64Array => arena.read(image, benchmark.outputs);
  return inProcess("WebAssembly", work, () => arena.doubles.set(benchmark.image, image / 8), read);
}

function typescriptVariant(benchmark: KernelBenchmark): Variant {
  const image = benchmark.image.slice();
  const read = (): Float64Array => image.slice(0, benchmark.outputs);
  return inProcess("TypeScript", benchmark.typescript(image), () => image.set(benchmark.image), read);
}

/** Every sample starts from the same state, as each run of the C program does. */
function inProcess(name: string, work: () => void, reset: () => void, read: () => Float64Array): Variant {
  const time = (repeats: number): number => {
    reset();
    return timed(work)(repeats);
  };
  const output = (): Float64Array => {
    time(1);
    return read();
  };
  return { name, time, output };
}

/** Each kernel beside plain TypeScript and C, in millions of cells or points a second. */
export async function kernelTable(arena: Arena): Promise<string[][]> {
  const program = compileC("printed.c", ["-O3", "-march=native"]);
  const benchmarks = [
    diamondBenchmark(2, POINTS),
    diamondBenchmark(4, POINTS),
    estimateBenchmark(POINTS),
    interpolationBenchmark(POINTS),
  ];
  const rows = [["million a second", "WebAssembly", "TypeScript", "C as printed", "÷ TypeScript", "÷ C"]];
  for (const benchmark of benchmarks) {
    const { title, units, image, outputs } = benchmark;
    const [kernel, ...sizes] = benchmark.native;
    const variants = [wasmVariant(arena, benchmark), typescriptVariant(benchmark)];
    if (program) variants.push(nativeVariant("C", program, kernel, sizes, image, outputs));
    compareOutputs(title, variants, 1e-8);
    const [wasm, plain, c] = await measure(variants);
    const rates = [wasm, plain, c].map((each) => (each ? rateText(units, each) : "–"));
    const ratios = [plain, c].map((each) => (each ? ratioText(speedUp(wasm, each)) : "–"));
    rows.push([title, ...rates, ...ratios]);
  }
  return rows;
}
