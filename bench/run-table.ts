import { execFileSync } from "node:child_process";
import { type EvolveParameters, evolve } from "../dist/index.js";
import { circularOrbit } from "../dist/physics/schwarzschild.js";
import { scalarChargeSource } from "../dist/physics/sources.js";
import type { Arena } from "../dist/wasm/arena.js";
import { measure, rateText, ratioText, speedUp } from "./harness.ts";
import { POINTS, wasmVariant } from "./kernel-table.ts";
import { diamondBenchmark } from "./kernels/slices.ts";

const ADAPTIVE: EvolveParameters = { l: 10, m: 10, radius: 10, size: 200, step: 0.25, levels: 5, lte: 1e-16 };

/** The same problem, with its potential and source written as formulas. */
function asFormulas(): EvolveParameters {
  const orbit = circularOrbit(10);
  const strength = scalarChargeSource(orbit, 10, 10).at(0).re;
  const source = `${strength} * exp(-i * m * ${orbit.frequency} * t)`;
  return { ...ADAPTIVE, potential: "f * (l*(l + 1)/r^2 + 2/r^3)", source };
}

/** Whole runs, planning and output included, beside the bare fourth-order kernel. */
export async function runTable(arena: Arena): Promise<string[][]> {
  const kernel = diamondBenchmark(4, POINTS);
  const runs = { "adaptive test": ADAPTIVE, "the same, from formulas": asFormulas() };
  const timers = Object.values(runs).map((parameters) => ({
    async time(repeats: number): Promise<number> {
      const start = performance.now();
      for (let n = 0; n < repeats; n++) await evolve(parameters);
      return (performance.now() - start) / 1000;
    },
  }));
  const [bare, ...measured] = await measure([wasmVariant(arena, kernel), ...timers]);

  const rows = [["whole runs", "seconds", "million cells a second", "÷ bare kernel"]];
  for (const [k, [title, parameters]] of Object.entries(runs).entries()) {
    const { cells = Number.NaN } = (await evolve(parameters)).cost;
    const { median } = measured[k];
    rows.push([
      title,
      median.toFixed(3),
      rateText(cells, measured[k]),
      ratioText((speedUp(measured[k], bare) * cells) / kernel.units),
    ]);
  }
  return rows;
}

/** The peak memory of a fresh process that runs the adaptive test on larger and larger domains. */
export function memoryTable(): string[][] {
  const library = JSON.stringify(new URL("../dist/index.js", import.meta.url).href);
  const rows = [["size of the domain", "million cells", "seconds", "peak memory, MB"]];
  for (const size of [200, 1000, 4000]) {
    const script = `
      const { cost } = await (await import(${library})).evolve(${JSON.stringify({ ...ADAPTIVE, size })});
      console.log(JSON.stringify([cost.cells / 1e6, cost.seconds, process.resourceUsage().maxRSS * 1024 / 1e6]));`;
    const figures: number[] = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }),
    );
    rows.push([size, ...figures].map((figure) => String(Number(figure.toPrecision(3)))));
  }
  return rows;
}
