import { type EvolveParameters, evolve, flux } from "../dist/index.js";
import { circularOrbit } from "../dist/physics/schwarzschild.js";
import { scalarChargeSource } from "../dist/physics/sources.js";
import { withArena } from "../dist/wasm/arena.js";
import { digits, measure, rateText, ratioText, speedUp, type Table, timedAsync } from "./harness.ts";
import { diamondBenchmark } from "./kernels/slices.ts";
import { POINTS, simdVariant } from "./kernels/variants.ts";

const CHARGE: EvolveParameters = { l: 10, m: 10, radius: 10, size: 200 };
export const ADAPTIVE: EvolveParameters = { ...CHARGE, step: 0.25, levels: 5, lte: 1e-16 };

/** The same problem, with its potential and source written as formulas. */
function asFormulas(): EvolveParameters {
  const orbit = circularOrbit(10);
  const strength = scalarChargeSource(orbit, 10, 10).at(0).re;
  return {
    ...ADAPTIVE,
    potential: "f * (l*(l + 1)/r^2 + 2/r^3)",
    source: `${strength} * exp(-i * m * ${orbit.frequency} * t)`,
  };
}

/** Whole runs, planning and output included, beside the bare fourth-order kernel. */
export function adaptiveTable(): Promise<Table[]> {
  return withArena(async (arena) => {
    const kernel = diamondBenchmark(4, POINTS);
    const runs = Object.entries({
      "adaptive test": ADAPTIVE,
      "the same, from formulas": asFormulas(),
      "uniform grid as fine": { ...CHARGE, step: 1 / 128, startup: "taylor" } as const,
    });
    const timers = runs.map(([, parameters]) => ({ time: timedAsync(() => evolve(parameters)) }));
    const [bare, ...measured] = await measure([simdVariant(arena, kernel), ...timers], 9);

    const rows = [["run", "seconds", "million cells a second", "÷ bare kernel", "speed over uniform"]];
    for (const [k, [title, parameters]] of runs.entries()) {
      const { cells = Number.NaN } = (await evolve(parameters)).cost;
      const ratios = [(speedUp(measured[k], bare) * cells) / kernel.units, speedUp(measured[k], measured[2])];
      rows.push([title, digits(measured[k].median), rateText(cells, measured[k]), ...ratios.map(ratioText)]);
    }
    return [{ title: "The adaptive test, once the JavaScript is warm", rows }];
  });
}

/** How the cost of a cell or a step changes at ten times the size. */
export async function scalingTable(): Promise<Table[]> {
  const onGrid = (parameters: EvolveParameters, size: number) => async (): Promise<number> =>
    (await evolve({ ...parameters, size })).cost.cells ?? Number.NaN;
  const onSlices = (nodes: number, duration: number) => async (): Promise<number> => {
    await flux({ p: 8, e: 0.5, l: 2, m: 2, nodes, step: 0.5, duration }, { threads: 1 });
    return nodes * (duration + 1.5 * 410);
  };
  const uniform = { ...CHARGE, step: 1 / 8, startup: "replicate" } as const;
  const pairs = {
    "a cell, order 4: size 300 to 3000, down to x = −1500": [onGrid(uniform, 300), onGrid(uniform, 3000)],
    "a cell, order 2: the same": [onGrid({ ...uniform, order: 2 }, 300), onGrid({ ...uniform, order: 2 }, 3000)],
    "a cell, adaptive: size 200 to 2000": [onGrid(ADAPTIVE, 200), onGrid(ADAPTIVE, 2000)],
    "a node's step, eccentric: 400 to 4000 nodes": [onSlices(400, 600), onSlices(4000, 600)],
    "a node's step, eccentric: 3 to 30 orbits": [onSlices(400, 615), onSlices(400, 11_700)],
  };
  const rows = [["cost of", "at ten times the size"]];
  for (const [title, runs] of Object.entries(pairs)) {
    const [usual, large] = await measure(
      runs.map((run) => ({ time: timedAsync(run) })),
      3,
    );
    rows.push([title, ratioText((speedUp(usual, large) * (await runs[0]())) / (await runs[1]()))]);
  }
  return [{ title: "Scaling", rows }];
}
