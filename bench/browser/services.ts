import { withArena } from "../../dist/wasm/arena.js";
import { compareOutputs, measure, rateText, ratioText, speedUp } from "../harness.ts";
import { BENCHMARKS, simdVariant, typeScriptVariant } from "../kernels/variants.ts";

export interface KernelRates {
  readonly title: string;
  readonly simd: string;
  readonly plain: string;
  readonly ratio: string;
}

/** What the page's benchmark tab runs. Node can run it too, to compare. */
export const services = {
  async kernels(_: undefined, tell: (rates: KernelRates) => void): Promise<void> {
    for (const make of BENCHMARKS) {
      await withArena(async (arena) => {
        const benchmark = make(arena, false);
        const { title, units } = benchmark;
        const variants = [simdVariant(arena, benchmark), typeScriptVariant(benchmark)];
        compareOutputs(title, variants);
        const [simd, plain] = await measure(variants);
        tell({
          title,
          simd: rateText(units, simd),
          plain: rateText(units, plain),
          ratio: ratioText(speedUp(simd, plain)),
        });
      });
    }
  },
};

export type BenchmarkServices = typeof services;
