import { z } from "zod";
import { type Fault, fault } from "../../core/errors.ts";
import { readingFaults } from "../formulas.ts";
import { choice, formula, integer, real } from "../parameters.ts";
import { compileOnSphere, type OfPoint } from "../sphere/formulas.ts";
import { maxCellsParameter, sphereConflicts, sphereShape } from "../sphere/schema.ts";

const advanced = true;

export const MOST_RADIAL_POINTS = 400;

export const scalarConesSchema = z.object({
  background: choice("flat space, a hole of unit mass, or that hole with the field's own gravity", [
    "flat",
    "schwarzschild",
    "self-gravitating",
  ]).default("schwarzschild"),
  amplitude: real("A in the pulse rφ = A exp(−(r − center)²/width²) Y", {
    atLeast: -1e12,
    atMost: 1e12,
    otherwise: "1; with gravity 0.1",
  }).optional(),
  center: real("its middle", { atLeast: 0, atMost: 1e4, otherwise: "6" }).optional(),
  width: real("its width", { atLeast: 1e-3, atMost: 1e4, otherwise: "1" }).optional(),
  l: integer("the degree of the real harmonic Y, of unit norm", { atLeast: 0, atMost: 32, otherwise: "2" }).optional(),
  m: integer("its order: cos mφ for m > 0, and sin |m|φ for m < 0", {
    atLeast: -32,
    atMost: 32,
    otherwise: "0",
  }).optional(),
  profile: formula<OfPoint>("your own χ = rφ on the first cone, in r, theta and phi, or x, y and z").optional(),
  duration: real("the last retarded time u", { above: 0, atMost: 2000, otherwise: "40; with gravity 4" }).optional(),
  tolerance: real("error of the energies over the first, and of the waves over the size of the data", {
    atLeast: 1e-12,
    atMost: 1,
    otherwise: "1e-4; on patches or with gravity 1e-3; with both 1e-2",
  }).optional(),
  outputStep: real("the Bondi time between the rows of the waveform", {
    above: 0,
    otherwise: "about a 200th of the run",
  }).optional(),
  outputLmax: integer("the highest l of the waveform", {
    atLeast: 2,
    atMost: 32,
    otherwise: "4, or l if that is more; 8 for a profile",
  }).optional(),
  ...sphereShape,
  step: real("the step in u of the first grid", {
    above: 0,
    otherwise: "as the data need; it is lowered until the tolerance is met",
    advanced,
  }).optional(),
  radialPoints: integer("with gravity: points from the horizon to scri on the first grid", {
    atLeast: 8,
    atMost: MOST_RADIAL_POINTS / 2,
    otherwise: "as the data need; they are raised until the tolerance is met",
    advanced,
  }).optional(),
  maxCells: maxCellsParameter("1e9; with gravity 2e7").optional(),
});

export type ScalarConesParameters = z.output<typeof scalarConesSchema>;

const PULSE_KEYS = ["amplitude", "center", "width", "l", "m"] as const;

export function scalarConesConflicts(given: Partial<ScalarConesParameters>): Fault[] {
  const { profile, l = 2, m = 0, amplitude, background, radialPoints } = given;
  const faults = [
    ...readingFaults("profile", profile, (text) => compileOnSphere(text, true)),
    ...sphereConflicts(given),
  ];
  const ofPulse = PULSE_KEYS.filter((key) => given[key] !== undefined);
  if (profile !== undefined && ofPulse.length > 0)
    faults.push(fault("profile", `profile replaces the Gaussian pulse. Leave out ${ofPulse.join(" and ")}.`));
  else if (Math.abs(m) > l) faults.push(fault("m", `m = ${m}: it must be from −l to l, and l is ${l}.`));
  if (amplitude === 0) faults.push(fault("amplitude", "amplitude = 0 leaves no field to evolve."));
  if (radialPoints !== undefined && background !== undefined && background !== "self-gravitating")
    faults.push(
      fault("radialPoints", "radialPoints is for background = self-gravitating. Otherwise step sets the grid."),
    );
  return faults;
}
