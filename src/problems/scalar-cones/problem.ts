import type { Context } from "../../core/context.ts";
import { refuseAny } from "../../core/errors.ts";
import { refineAnglesAndRays, type Studied } from "../../methods/refine/angles-and-rays.ts";
import { HORIZON } from "../../systems/scalar-cones/matter-cone.ts";
import type { Problem } from "../problem.ts";
import { findDegrees } from "../sphere/formulas.ts";
import { planRows, roundDown } from "../sphere/rows.ts";
import { fillPatches } from "../sphere/schema.ts";
import { type Data, readProfile, readPulse } from "./data.ts";
import { presentScalarCones, SCALAR_CONES_VALUES } from "./presentation.ts";
import { scalarConesConflicts, scalarConesSchema } from "./schema.ts";
import { backgroundSetup, type Filled, gravitatingSetup, type Setup } from "./setup.ts";

/** The harmonics that hold all of the data but this share set the time step, and the degree of the gravity that they make. */
const MAIN_SHARE = 0.1;

async function study(parameters: Filled, data: Data, setup: Setup, context: Context): Promise<Studied> {
  const { l, tolerance, maxCells } = parameters;
  const shells = data.radii.map((r) => (θ: number, φ: number) => data.χ(r, θ, φ));
  const [needed, main] =
    l === undefined ? await findDegrees(shells, data.angularScale, [tolerance, MAIN_SHARE], true) : [l, l];
  return refineAnglesAndRays({
    ...setup.study([needed, main], context),
    hasKinks: data.hasKinks,
    hasFaintFeature: data.hasFaintFeature,
    tolerance,
    maxCells,
    scales({ history }) {
      const energy = Math.abs(history.initialEnergy[0]);
      return {
        initialEnergy: energy,
        remainingEnergy: energy,
        radiatedEnergy: energy,
        energyBalance: energy,
        field: data.peak,
        strain: data.peak,
      };
    },
  });
}

export const problem: Problem<typeof scalarConesSchema, typeof SCALAR_CONES_VALUES> = {
  name: "scalar-cones",
  schema: scalarConesSchema,
  values: SCALAR_CONES_VALUES,
  conflicts: scalarConesConflicts,

  plan(given) {
    const hasGravity = given.background === "self-gravitating";
    const { amplitude = hasGravity ? 0.1 : 1, center = 6, width = 1, l = 2, m = 0, profile } = given;
    const pulse = { amplitude, center, width, l, m };
    const {
      duration = hasGravity ? 4 : 40,
      tolerance = [1e-4, 1e-3, 1e-2][Number(hasGravity) + Number(given.sphere !== "spectral")],
      outputStep = roundDown(duration / 200),
      outputLmax = profile === undefined ? Math.max(4, l) : 8,
      maxCells = hasGravity ? 2e7 : 1e9,
    } = given;
    const filled = { duration, tolerance, outputStep, outputLmax, maxCells };
    const parameters = { ...fillPatches(given), ...(profile === undefined && pulse), ...filled };

    const innermost = given.background === "flat" ? 0 : HORIZON;
    const data = profile === undefined ? readPulse(pulse, innermost) : readProfile(profile, innermost, tolerance);
    const rows = planRows(duration, parameters, hasGravity ? 4 : 1);
    refuseAny(rows.faults);
    const setup = (hasGravity ? gravitatingSetup : backgroundSetup)(parameters, data);
    return {
      parameters,
      memory: setup.memory + rows.memory,
      warnings: [],
      solve: async (context) => presentScalarCones(await study(parameters, data, setup, context), parameters, data),
    };
  },
};
