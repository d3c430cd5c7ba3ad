import { z } from "zod";
import { InputError } from "../../core/errors.ts";
import { FEWEST_MODES } from "../../physics/regularisation.ts";
import { choice, integer, real } from "../parameters.ts";
import { checkFeasible, checkSumEnds, MODE_MEMORY, modesOf } from "../particle/circular.ts";
import {
  fault,
  fillNumerics,
  fixingParameters,
  methodConflicts,
  methodOf,
  numericsSchema,
  orbitShape,
  toleranceConflicts,
} from "../particle/schema.ts";
import type { Problem } from "../problem.ts";
import { circularSelfForce, FIRST_LMAX, HIGHEST_LMAX, particleGoal } from "./circular.ts";

const DEFAULT_TOLERANCE = 1e-6;

export const selfForceSchema = z.object({
  field: choice("the particle's field", ["scalar"], { because: "since no other self-force is supported" }).default(
    "scalar",
  ),
  ...orbitShape,
  lmax: integer("sum the modes up to this l, and fit the rest", {
    atLeast: FEWEST_MODES - 1,
    atMost: HIGHEST_LMAX,
    because: "so that there are modes to fit a tail to",
    otherwise: "until the tolerance is met",
  }).optional(),
  tolerance: real("relative error of each component", {
    above: 0,
    atMost: 1,
    otherwise: "1e-6; with lmax, whatever those modes allow",
  }).optional(),
  ...numericsSchema.shape,
});

export const problem: Problem<typeof selfForceSchema> = {
  name: "self-force",
  schema: selfForceSchema,
  conflicts: (given) => [...methodConflicts(given, methodOf(given)), ...toleranceConflicts(given)],

  plan(given) {
    const { radius, lmax } = given;
    const { numerics, filled } = fillNumerics(given);
    if (radius === undefined) throw new InputError([fault("radius", "self-force needs an orbit: give its radius.")]);
    if (numerics.fixed && lmax === undefined) {
      throw new InputError([
        fault(
          "lmax",
          `${fixingParameters(given)[0]} fixes the resolution, so no tolerance can end the sum. Give lmax.`,
        ),
      ]);
    }
    const tolerance = given.tolerance ?? (lmax === undefined ? DEFAULT_TOLERANCE : undefined);
    if (lmax === undefined) checkSumEnds(radius, tolerance ?? DEFAULT_TOLERANCE, HIGHEST_LMAX);

    const goal = particleGoal(radius, tolerance ?? DEFAULT_TOLERANCE);
    const highest = lmax ?? FIRST_LMAX;
    for (const l of [highest - 1, highest]) {
      const modes = modesOf("scalar", l, 1);
      for (const mode of [modes[0], modes[modes.length - 1]]) checkFeasible({ mode, radius, numerics, goal });
    }
    return {
      parameters: { ...given, ...filled, tolerance },
      memory: MODE_MEMORY,
      warnings: [],
      solve: (context) => circularSelfForce({ radius, lmax, tolerance, numerics, goal }, context),
    };
  },
};
