import { z } from "zod";
import { type Fault, fault } from "../../core/errors.ts";
import { alternatives } from "../../core/text.ts";
import { fileName } from "../../io/input-file.ts";
import { readRadius } from "../../io/worldtube/names.ts";
import { choice, files, grouped, integer, real } from "../parameters.ts";
import { patchConflicts, patchShape, SPHERES } from "../sphere/schema.ts";
import { ANALYTIC } from "./solutions.ts";

const advanced = true;
const TIMES = { atLeast: -1e9, atMost: 1e9 };
const NAMES = Object.keys(ANALYTIC) as (keyof typeof ANALYTIC)[];

/** Of the differences on patches. The parallelogram's own order is 2, so a higher one would gain little. */
export const USUAL_ORDER = 4;

/** The other schemes hold matrices across all the shells. */
const MOST_COUPLED_SHELLS = 128;

export const extractSchema = z.object({
  worldtube: files("the simulation's HDF5 files, in any order").optional(),
  radius: real("the worldtube's coordinate radius", {
    above: 0,
    atMost: 1e9,
    otherwise: "from the files' names",
  }).optional(),
  lmax: integer("the degree of the angular grid; with patches, of the worldtube and of scri", {
    atLeast: 4,
    atMost: 64,
    otherwise: "20",
  }).optional(),
  radialPoints: integer("points from the worldtube to scri", {
    atLeast: 5,
    atMost: 1025,
    otherwise: "15; 36 for differences; 65 for the parallelogram",
  }).optional(),
  outputStep: real("the time between the rows of the waveform", {
    above: 0,
    otherwise: "two steps; one for a built-in worldtube",
  }).optional(),
  outputLmax: integer("the highest l of the waveform", {
    atLeast: 2,
    atMost: 62,
    otherwise: "8, or lmax − 2",
  }).optional(),
  startTime: real("the time of the first cone", { ...TIMES, otherwise: "the files' first" }).optional(),
  endTime: real("the time of the last", { ...TIMES, otherwise: "the files' last" }).optional(),
  ...grouped("A built-in worldtube", {
    analytic: choice("in place of files: a built-in worldtube, which brings its own defaults", NAMES).optional(),
    amplitude: real("its amplitude", { atLeast: -100, atMost: 100, otherwise: "as suits it" }).optional(),
  }),
  step: real("the time step", { above: 0, otherwise: "0.25, or less where stability needs it", advanced }).optional(),
  errors: choice("how errors are estimated: by a second, coarser run, or not at all", ["coarser", "none"], {
    advanced,
  }).default("coarser"),
  scheme: choice(
    "the radial scheme; differences are of order 4, and the null parallelogram of order 2",
    ["spectral", "differences", "parallelogram"],
    { advanced },
  ).default("spectral"),
  sphere: choice("the grid of the cones: harmonics, six faces, or two patches", SPHERES, {
    otherwise: "spectral; stereographic for the parallelogram",
    advanced,
  }).optional(),
  ...patchShape("about lmax", String(USUAL_ORDER)),
  equations: choice("Einstein's equations, or their quasi-spherical truncation", ["full", "quasi-spherical"], {
    otherwise: "full",
    advanced,
  }).optional(),
  secondRoute: choice("whether the news and Ψ4 are also found from the geometry of scri, as a check", ["on", "off"], {
    otherwise: "on for the parallelogram",
    advanced,
  }).optional(),
  dissipation: real("for differences: the strength of their dissipation", {
    atLeast: 0,
    atMost: 1,
    otherwise: "0.2",
    advanced,
  }).optional(),
});

export type ExtractParameters = z.output<typeof extractSchema>;

export function chooseSphere({ sphere, scheme }: Partial<ExtractParameters>): ExtractParameters["sphere"] {
  return sphere ?? (scheme && (scheme === "parallelogram" ? "stereographic" : "spectral"));
}

export function radiiInNames({ worldtube = [] }: Partial<ExtractParameters>): (number | undefined)[] {
  return [...new Set(worldtube.map((source) => readRadius(fileName(source)).radius))];
}

function askForRadius({ worldtube = [] }: Partial<ExtractParameters>): string {
  for (const name of worldtube.map(fileName)) {
    const { readings, radius } = readRadius(name);
    if (radius === undefined && readings.length > 0)
      return `The name ${name} leaves the worldtube's radius in doubt: it may be ${alternatives(readings.map(String))}. Give radius.`;
  }
  return "The worldtube's radius is not in the name of each file, as it is in CceR0100.h5. Give radius.";
}

export function conflicts(given: Partial<ExtractParameters>): Fault[] {
  const { worldtube, analytic, amplitude, radius, scheme, dissipation, radialPoints, startTime } = given;
  const faults = patchConflicts({ ...given, sphere: chooseSphere(given) }, USUAL_ORDER);
  const refuse = (parameter: keyof ExtractParameters, message: string): number =>
    faults.push(fault(parameter, message));
  const radii = radiiInNames(given);
  if (worldtube && analytic) refuse("analytic", "Give worldtube files or analytic, and not both.");
  if (radius === undefined && radii.includes(undefined)) refuse("radius", askForRadius(given));
  else if (radius === undefined && radii.length > 1)
    refuse(
      "worldtube",
      `The files are of different worldtubes, with the radii ${radii.join(", ")}. Give those of one.`,
    );
  if (amplitude !== undefined && !analytic) refuse("amplitude", "amplitude is for a built-in worldtube.");
  if (startTime !== undefined && analytic)
    refuse("startTime", "startTime is for files. A built-in worldtube starts at 0.");
  if (analytic === "pulse" && (radius ?? 2) !== 2)
    refuse("radius", "The pulse's worldtube is the horizon, at radius 2.");
  if (analytic === "robinson-trautman" && Math.abs(amplitude ?? 0) > 1.5)
    refuse("amplitude", `amplitude = ${amplitude}: for robinson-trautman it must be from −1.5 to 1.5.`);

  if (scheme === "differences") {
    if (!(analytic && ANALYTIC[analytic].hasShells)) {
      const able = alternatives(NAMES.filter((name) => ANALYTIC[name].hasShells));
      refuse(
        "scheme",
        `scheme = differences needs data on three shells, which files do not have. It is for analytic = ${able}.`,
      );
    }
    if ((radialPoints ?? Infinity) < 12)
      refuse("radialPoints", `radialPoints = ${radialPoints}: differences need 12 or more.`);
  } else if (dissipation !== undefined) refuse("dissipation", "dissipation is for scheme = differences.");
  if (scheme === "parallelogram" && Number(radialPoints) < 9)
    refuse("radialPoints", `radialPoints = ${radialPoints}: the parallelogram needs 9 or more.`);
  else if (scheme !== "parallelogram" && Number(radialPoints) > MOST_COUPLED_SHELLS)
    refuse(
      "radialPoints",
      `radialPoints = ${radialPoints}: it must be at most ${MOST_COUPLED_SHELLS}, but for the parallelogram.`,
    );
  return faults;
}
