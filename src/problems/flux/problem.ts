import { z } from "zod";
import { type Fault, InputError } from "../../core/errors.ts";
import type { ParticleMode } from "../../physics/jumps.ts";
import { SPIN } from "../../physics/potentials.ts";
import { choice, integer, real } from "../parameters.ts";
import { checkFeasible, checkSumEnds, MODE_MEMORY, modesOf } from "../particle/circular.ts";
import {
  FIELDS,
  fault,
  fillNumerics,
  fixingParameters,
  HIGHEST_L,
  methodConflicts,
  methodOf,
  modeConflicts,
  numericsSchema,
  orbitShape,
  particleFieldConflicts,
  toleranceConflicts,
} from "../particle/schema.ts";
import type { Problem } from "../problem.ts";
import { circularFlux } from "./circular.ts";
import { goalFor } from "./sum.ts";

const DEFAULT_TOLERANCE = 1e-8;

export const fluxSchema = z.object({
  field: choice("the particle's field", FIELDS).default("gravity"),
  ...orbitShape,
  lmax: integer("sum the modes up to this l", {
    atLeast: 0,
    atMost: HIGHEST_L,
    otherwise: "until the tolerance is met",
  }).optional(),
  l: integer("this multipole alone", { atLeast: 0, atMost: HIGHEST_L }).optional(),
  m: integer("with l: this m alone, together with −m", { otherwise: "all" }).optional(),
  tolerance: real("relative error of the total flux", {
    above: 0,
    atMost: 1,
    otherwise: "1e-8, unless the resolution is fixed",
  }).optional(),
  ...numericsSchema.shape,
});

type FluxParameters = z.output<typeof fluxSchema>;

function conflicts(given: Partial<FluxParameters>): Fault[] {
  const { field, l, m, lmax } = given;
  const faults = [
    ...particleFieldConflicts(field),
    ...modeConflicts(field, l, m),
    ...methodConflicts(given, methodOf(given)),
    ...toleranceConflicts(given),
  ];
  if (l !== undefined && lmax !== undefined)
    faults.push(fault("lmax", `l = ${l} and lmax = ${lmax} both choose the modes. Give one.`));
  if (field && lmax !== undefined && lmax < SPIN[field]) {
    faults.push(
      fault("lmax", `lmax = ${lmax}: with field = ${field}, it must be at least ${SPIN[field]}, the lowest mode.`),
    );
  }
  return faults;
}

export const problem: Problem<typeof fluxSchema> = {
  name: "flux",
  schema: fluxSchema,
  conflicts,

  plan(given) {
    const { radius, l, m, lmax } = given;
    const field = given.field as ParticleMode["field"];
    const { numerics, filled } = fillNumerics(given);
    const { tolerance = DEFAULT_TOLERANCE } = given;
    const faults: Fault[] = [];
    if (radius === undefined) faults.push(fault("radius", "flux needs an orbit: give its radius."));
    if (m !== undefined && l === undefined) faults.push(fault("m", `m = ${m} needs an l to go with it.`));
    if (numerics.fixed && (l ?? lmax) === undefined) {
      faults.push(
        fault(
          "lmax",
          `${fixingParameters(given)[0]} fixes the resolution, so no tolerance can end the sum. Give lmax, or l.`,
        ),
      );
    }
    if (radius === undefined || faults.length > 0) throw new InputError(faults);

    const modes = chosenModes(field, given);
    const highest = l ?? lmax ?? checkSumEnds(radius, tolerance);
    for (const mode of m === undefined
      ? [...modesOf(field, highest, 1).slice(0, 1), { field, l: highest, m: highest }]
      : (modes ?? [])) {
      checkFeasible({ mode, radius, numerics, goal: goalFor(mode, tolerance, 0) });
    }
    return {
      parameters: { ...given, ...filled, tolerance: numerics.fixed ? undefined : tolerance },
      memory: MODE_MEMORY,
      warnings: [],
      solve: (context) => circularFlux({ field, radius, tolerance, numerics, modes }, context),
    };
  },
};

/** The modes that the parameters name, or undefined if the tolerance is to end the sum. */
function chosenModes(field: ParticleMode["field"], { l, m, lmax }: FluxParameters): ParticleMode[] | undefined {
  if (l !== undefined) return m === undefined ? modesOf(field, l, 1) : [{ field, l, m: Math.abs(m) }];
  if (lmax === undefined) return undefined;
  return Array.from({ length: lmax + 1 - SPIN[field] }, (_, k) => modesOf(field, SPIN[field] + k, 1)).flat();
}
