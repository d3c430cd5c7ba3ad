import { withArena } from "../dist/wasm/arena.js";
import {
  compareOutputs,
  type Measurement,
  measure,
  rateText,
  ratioText,
  speedUp,
  type Table,
  timed,
  type Variant,
} from "./harness.ts";
import type { KernelBenchmark } from "./kernels/benchmark.ts";
import { BENCHMARKS, inProcess, simdVariant, typeScriptVariant } from "./kernels/variants.ts";
import { compileC, NARROW, nativeVariants } from "./native.ts";
import { compileScalarModule, SCALAR_MEMORY, type ScalarModule } from "./scalar-module.ts";

function scalarVariant(scalar: ScalarModule, benchmark: KernelBenchmark): Variant {
  const [a, b] = benchmark.sizes;
  const address = 64 * Math.ceil((scalar.heapBase() + 1) / 64);
  const kernel = scalar[benchmark.kernel];
  return inProcess(
    "scalar Wasm",
    benchmark,
    () => new Float64Array(scalar.memory.buffer, address),
    () => kernel(address, a, b),
  );
}

/** Floating-point operations and bytes a second, for one core running WebAssembly. */
async function machineLimits(scalar: ScalarModule): Promise<{ flops: number; bytes: number }> {
  const rounds = 1e6;
  new Float64Array(scalar.memory.buffer, 65536, SCALAR_MEMORY / 8).fill(1);
  const probes = [() => scalar.multiplyAdd(rounds, 1), () => scalar.readMemory(65536, SCALAR_MEMORY)];
  const [arithmetic, reading] = await measure(probes.map((probe) => ({ time: timed(probe) })));
  return {
    flops: (24 * rounds) / Math.min(...arithmetic.samples),
    bytes: SCALAR_MEMORY / Math.min(...reading.samples),
  };
}

const C_128 = "128-bit C";
const C_NATIVE = "native C";
const C_PRINTED = "C as printed";

/** Each kernel's rate by every variant, and the SIMD kernel's speed against each. `only` selects rows by title or size. */
export async function kernelTables(only = ""): Promise<Table[]> {
  const scalar = await compileScalarModule();
  const programs = compileC({
    [C_128]: ["best.c", "-O3", NARROW, "-fno-math-errno"],
    [C_NATIVE]: ["best.c", "-O3", "-march=native", "-fno-math-errno"],
    [C_PRINTED]: ["printed.c", "-O3", "-march=native"],
  });
  const limits = await machineLimits(scalar);

  const names = ["SIMD Wasm", "scalar Wasm", "TypeScript", C_128, C_NATIVE, C_PRINTED];
  const rates = [["kernel", "size", ...names]];
  const ratios = [["kernel", "size", ...names.slice(1), "share of limit"]];
  for (const large of [false, true]) {
    for (const make of BENCHMARKS) {
      await withArena(async (arena) => {
        const size = large ? "large" : "usual";
        const label = `${make(arena, false).title}, ${size}`;
        if (!label.includes(only)) return;
        console.error(`Timing ${label}`);
        const benchmark = make(arena, large);
        const { title, kernel, units } = benchmark;
        const native = nativeVariants(
          [...programs].filter(([name]) => name !== C_PRINTED || kernel.startsWith("diamond")),
          benchmark,
        );
        const variants = [
          simdVariant(arena, benchmark),
          scalarVariant(scalar, benchmark),
          typeScriptVariant(benchmark),
          ...native,
        ];
        compareOutputs(title, variants);
        const measured = await measure(variants, large ? 5 : undefined);

        const [simd] = measured;
        const cell =
          (text: (measurement: Measurement) => string) =>
          (name: string): string => {
            const measurement = measured[variants.findIndex((variant) => variant.name === name)];
            return measurement ? text(measurement) : "–";
          };
        const [byArithmetic, byMemory] = [benchmark.flops / limits.flops, large ? benchmark.bytes / limits.bytes : 0];
        const share = `${Math.round((100 * units * Math.max(byArithmetic, byMemory)) / simd.median)}% of ${byMemory > byArithmetic ? "memory" : "arithmetic"}`;
        rates.push([title, size, ...names.map(cell((each) => rateText(units, each)))]);
        ratios.push([title, size, ...names.slice(1).map(cell((each) => ratioText(speedUp(simd, each)))), share]);
      });
    }
  }
  const machine = `${(limits.flops / 1e9).toFixed(1)} GFLOP/s of f64x2 multiplies and adds, and ${(limits.bytes / 1e9).toFixed(1)} GB/s from memory`;
  return [
    { title: "Millions of cells, points or nodes a second", rows: rates },
    { title: `The speed of SIMD Wasm over each. The limits are ${machine}`, rows: ratios },
  ];
}
