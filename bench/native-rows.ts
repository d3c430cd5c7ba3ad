import { withArena } from "../dist/wasm/arena.js";
import { compareOutputs, measure, rateText, ratioText, speedUp } from "./harness.ts";
import type { Workload } from "./kernels/benchmark.ts";
import { simdVariant } from "./kernels/variants.ts";
import { BUILD, compileC, NARROW, nativeVariants } from "./native.ts";

/** A file of bench/c, with the vectors of WebAssembly and with the machine's own. */
export function compileBoth(name: string): Map<string, string> {
  return compileC({
    [`128-bit ${name}`]: [`${name}.c`, "-O3", NARROW, `-I${BUILD}`],
    [`native ${name}`]: [`${name}.c`, "-O3", "-march=native", `-I${BUILD}`],
  });
}

/** A kernel's rate for its `units` of work, and its speed over each of those two. */
export function againstC(programs: Map<string, string>, workload: Workload, units: number): Promise<string[]> {
  return withArena(async (arena) => {
    const variants = [simdVariant(arena, workload), ...nativeVariants([...programs], workload)];
    compareOutputs(workload.kernel, variants);
    const [simd, ...native] = await measure(variants, 7);
    return [rateText(units, simd), ...[0, 1].map((k) => (native[k] ? ratioText(speedUp(simd, native[k])) : "–"))];
  });
}
