import { z } from "zod";
import { refuseAny } from "../../core/errors.ts";
import { memoryFaults } from "../../core/limits.ts";
import type { Grid, Shear } from "../../systems/bondi/cones.ts";
import { estimateMemory, scheduleSteps } from "../../systems/bondi/evolution.ts";
import { readingFaults } from "../formulas.ts";
import { formula, integer, real } from "../parameters.ts";
import type { Problem } from "../problem.ts";
import { planRows, roundDown } from "../sphere/rows.ts";
import { maxCellsParameter } from "../sphere/schema.ts";
import { compileShear, type Data, readShear } from "./data.ts";
import { BONDI_VALUES, presentBondi } from "./presentation.ts";
import { FEWEST_GRIDS, refineGrid, studyBondi } from "./study.ts";

const ofFirstGrid = {
  multipleOf: 2,
  otherwise: "as the data need; they are raised until the tolerance is met",
  advanced: true,
};

export const bondiSchema = z.object({
  gamma: formula<Shear>("γ/sin²θ on the first cone, in x = r/(1 + r) or r, and y = −cos θ").default(
    "0.2*256*x^4*(1 - x)^4",
  ),
  duration: real("the last retarded time u, which is proper time at the vertex", { atLeast: 1e-6 }).default(2),
  tolerance: real("relative error of the masses and of the strain", { atLeast: 1e-8, atMost: 1 }).default(0.02),
  outputStep: real("the Bondi time between the rows of the waveform", {
    above: 0,
    otherwise: "about a 200th of the run",
  }).optional(),
  outputLmax: integer("the highest l of the waveform", { atLeast: 2, atMost: 32 }).default(8),
  radialCells: integer("the fewest cells from the vertex to scri on the first grid", {
    atLeast: 8,
    atMost: 1e4,
    ...ofFirstGrid,
  }).optional(),
  angularCells: integer("the fewest cells from the equator to a pole on the first grid", {
    atLeast: 4,
    atMost: 1e3,
    ...ofFirstGrid,
  }).optional(),
  maxCells: maxCellsParameter("2e9").optional(),
});

type Parameters = z.output<typeof bondiSchema>;

/** On coarser grids even smooth data have not reached their order. */
const COARSEST: Grid = { nx: 40, ny: 8 };

/** Cells of the first grid across the narrowest feature. */
const CELLS_PER_WIDTH = { x: 3, y: 1.5 };

/** Point updates of the least run that gives an error, which would take hours. */
const MOST_CELLS = 1e11;

function chooseGrid({ radialCells, angularCells }: Parameters, { widths }: Data): Grid {
  const needed = (axis: "x" | "y"): number => 2 * Math.ceil(CELLS_PER_WIDTH[axis] / widths[axis] / 2);
  return {
    nx: Math.max(radialCells ?? COARSEST.nx, needed("x")),
    ny: Math.max(angularCells ?? COARSEST.ny, needed("y")),
  };
}

export const problem: Problem<typeof bondiSchema, typeof BONDI_VALUES> = {
  name: "bondi",
  schema: bondiSchema,
  values: BONDI_VALUES,
  conflicts: ({ gamma }) => readingFaults("gamma", gamma, compileShear),

  plan(given) {
    const { duration, outputStep = roundDown(duration / 200), maxCells = 2e9 } = given;
    const parameters = { ...given, outputStep, maxCells };
    const data = readShear(given.gamma, given.tolerance);
    const grid = chooseGrid(given, data);
    const needed = refineGrid(grid, FEWEST_GRIDS - 1);
    const request = `An error estimate needs ${needed.nx} × ${2 * needed.ny} cells for these data. A run on them`;
    const wayOut = "Use wider data near r = 1, or a shorter duration.";
    const rows = planRows(duration, parameters, 3);
    const memory = estimateMemory(needed, duration);
    const faults = memoryFaults(request, memory, wayOut);
    if (faults.length === 0 && scheduleSteps(needed, duration).cells > MOST_CELLS)
      faults.push({ message: `${request} would take hours. ${wayOut}` });
    refuseAny([...faults, ...rows.faults]);
    return {
      parameters,
      memory: 2 ** 26 + 4 * memory + rows.memory,
      warnings: [],
      solve: async (context) => presentBondi(await studyBondi({ ...parameters, ...data, grid }, context), parameters),
    };
  },
};
