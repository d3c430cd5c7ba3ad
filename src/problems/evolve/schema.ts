import { z } from "zod";
import type { Complex } from "../../core/complex.ts";
import type { Fault } from "../../core/errors.ts";
import { WORK_LIMIT } from "../../core/limits.ts";
import { short } from "../../core/text.ts";
import { SPIN } from "../../physics/potentials.ts";
import { LIGHT_RING } from "../../physics/schwarzschild.ts";
import { STARTUPS } from "../../solvers/characteristic/startup/methods.ts";
import { choice, formula, integer, real } from "../parameters.ts";
import { formulaFaults } from "./formulas.ts";

const advanced = true;
const HIGHEST_L = 1000;
/** Lengths beyond this would leave positions on the grid with too few digits. */
const FARTHEST = 1e9;

/** The parameters of one evolution at a chosen resolution. */
export const evolutionSchema = z.object({
  field: choice("the perturbing field", ["scalar", "electromagnetic", "gravity"]).default("scalar"),
  l: integer("multipole number", { atLeast: 0, atMost: HIGHEST_L }).default(2),
  m: integer("azimuthal number", { otherwise: "l on an orbit, else 0" }).optional(),
  parity: choice("for gravity: Regge–Wheeler (axial) or Zerilli (polar)", ["axial", "polar"], {
    otherwise: "polar if l + m is even",
  }).optional(),
  radius: real("radius of a circular orbit", {
    above: LIGHT_RING,
    atMost: FARTHEST,
    because: "since no circular orbit lies at or inside the light ring",
  }).optional(),
  position: real("x of the worldline, where Ψ is recorded, if there is no orbit", {
    atLeast: -FARTHEST,
    atMost: FARTHEST,
    otherwise: "10",
  }).optional(),

  pulseCenter: real("x at t = 0 of a Gaussian pulse that moves towards the worldline", {
    otherwise: "8 widths outside the worldline",
  }).optional(),
  pulseWidth: real("its standard deviation", { above: 0, otherwise: "2" }).optional(),
  pulseAmplitude: real("its height", { otherwise: "1" }).optional(),

  potential: formula<(x: number) => number>("your own V, in x, r, f, l and m").optional(),
  source: formula<(t: number) => number | Complex>("your own S on the worldline, in t, l and m").optional(),
  initialData: formula<(t: number, x: number) => number | Complex>(
    "your own Ψ on the initial null faces, in t, x, u, v, r, f, l and m",
  ).optional(),

  method: choice("the numerical method", ["characteristic"]).default("characteristic"),
  size: real("side of the null domain, and the time at the worldline's end", { above: 0, atMost: FARTHEST }).default(
    200,
  ),
  step: real("spacing of the base grid", { above: 0, otherwise: "1/4, or finer as the problem needs" }).optional(),
  order: choice("order of accuracy", [2, 4]).default(4),
  levels: integer("finer levels allowed; 0 is a uniform grid", {
    atLeast: 0,
    atMost: 20,
    otherwise: "5 if lte is given, else 0",
  }).optional(),
  lte: real("refine where the local error of a cell exceeds this", {
    above: 0,
    otherwise: "1e-14 at order 4, 1e-10 at order 2",
  }).optional(),
  refineAfter: real("keep refinement this far from the initial faces", {
    atLeast: 0,
    otherwise: "with a source 100, or half the size if less; else 0",
  }).optional(),
  refineEvery: real("keep each further level this much farther", {
    atLeast: 0,
    otherwise: "refineAfter/10",
    advanced,
  }).optional(),
  startup: choice("how order 4 makes its extended initial data", STARTUPS, { advanced }).default("doubling"),
  slice: real("rv of the slice to keep", { atLeast: 0, otherwise: "3/4 of the size", advanced }).optional(),
});

export const evolveSchema = evolutionSchema.extend({
  tolerance: real("refine the whole hierarchy until the relative error is below this", {
    above: 0,
    atMost: 1,
    otherwise: "one run, with no error estimate",
  }).optional(),
  maxCells: real("with a tolerance, give up before a run of more cells than this", {
    above: 0,
    atMost: WORK_LIMIT,
    otherwise: "1e10",
    advanced,
  }).optional(),
});

export type EvolutionParameters = z.output<typeof evolutionSchema>;

export function hasPulse({ pulseCenter, pulseWidth, pulseAmplitude }: Partial<EvolutionParameters>): boolean {
  return (pulseCenter ?? pulseWidth ?? pulseAmplitude) !== undefined;
}

export function evolutionConflicts(given: Partial<EvolutionParameters>): Fault[] {
  const { field, l, m, parity, radius, position, source, size, slice } = given;
  const faults = formulaFaults(given);
  const fault = (parameter: string, message: string): number => faults.push({ parameter, message });

  if (l !== undefined && m !== undefined && Math.abs(m) > l) {
    fault("m", `m = ${m}: with l = ${l}, it must lie between ${-l} and ${l}.`);
  }
  if (field && l !== undefined && l < SPIN[field]) {
    fault("l", `l = ${l}: with field = ${field}, it must be at least ${SPIN[field]}, since no lower mode radiates.`);
  }
  if (parity && field && field !== "gravity") {
    fault("parity", `parity = ${parity} applies to gravity alone, and field = ${field}. Leave it out.`);
  }
  if (radius !== undefined && position !== undefined) {
    fault(
      "position",
      `radius = ${short(radius)} and position = ${short(position)} both place the worldline. Give one.`,
    );
  }
  if (radius !== undefined && source === undefined && field && field !== "scalar") {
    fault(
      "field",
      `field = ${field}: an orbiting particle is supported for the scalar field only. ` +
        "Leave out radius to evolve a pulse, or give your own source.",
    );
  }
  if (given.initialData !== undefined && hasPulse(given)) {
    fault("initialData", "initialData and the pulse parameters both set the initial data. Give one or the other.");
  }
  if (slice !== undefined && size !== undefined && slice > size) {
    fault("slice", `slice = ${short(slice)} is outside the domain: it must be at most size = ${short(size)}.`);
  }
  return faults;
}
