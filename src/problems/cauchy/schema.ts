import { z } from "zod";
import { type Fault, fault } from "../../core/errors.ts";
import { SCHEMES } from "../../methods/lines/lax-wendroff.ts";
import { choice, grouped, integer, real, records } from "../parameters.ts";

const advanced = true;

const corner = z.array(z.number()).min(1).max(3);

/** How any equation is put on boxes. */
export const gridShape = {
  duration: real("the time to evolve for", { above: 0, atMost: 1e6, otherwise: "as suits the data" }).optional(),
  cells: integer("cells of the base grid along an axis", {
    atLeast: 8,
    atMost: 2 ** 24,
    otherwise: "as suits the data",
  }).optional(),
  tolerance: real("refine where the local error of one step exceeds this", {
    above: 0,
    otherwise: "as suits the data",
  }).optional(),
  levels: integer("finer levels allowed; 0 is a uniform grid", {
    atLeast: 0,
    atMost: 12,
    otherwise: "2; 1 in three dimensions",
  }).optional(),
  ratio: integer("each level is this many times as fine, in space and time", { atLeast: 2, atMost: 16 }).default(2),
  ...grouped("Fixed boxes", {
    boxes: records(
      "fixed boxes, in place of a tolerance",
      z.strictObject({ level: z.number().int().min(1).max(12).default(1), lower: corner, upper: corner }),
      "{level = 1, lower = [-1, -1], upper = [1, 1]}",
    ).optional(),
  }),
  snapshots: integer("intervals at whose ends to keep the grids for ParaView; 0 keeps the last alone", {
    atLeast: 0,
    atMost: 1000,
    advanced,
  }).default(0),
  courant: real("the time step over the spacing", { above: 0, otherwise: "as suits the data", advanced }).optional(),
  centring: choice("where the points are", ["cell", "vertex"], {
    otherwise: "cell; vertex for rotated grids",
    advanced,
  }).optional(),
  regridEvery: integer("steps of a level between regrids of the next", {
    atLeast: 1,
    atMost: 1000,
    otherwise: "8",
    advanced,
  }).optional(),
  buffer: integer("cells added around each flagged one", {
    atLeast: 0,
    atMost: 64,
    otherwise: "as far as a signal goes between regrids, and one more",
    advanced,
  }).optional(),
  cutoff: real("the least share of a box that is flagged", {
    atLeast: 0.1,
    atMost: 1,
    otherwise: "0.6",
    advanced,
  }).optional(),
  zone: integer("for RK4: points in the transition zone; 0 for none", {
    atLeast: 0,
    atMost: 8,
    otherwise: "3",
    advanced,
  }).optional(),
  dissipation: real("for RK4: ε of the dissipation ε δ⁶u/64h", {
    atLeast: 0,
    atMost: 2,
    otherwise: "0.1",
    advanced,
  }).optional(),
};

export const SYSTEMS = ["advection", "burgers", "euler", "wave", "bssn"] as const;

export const cauchySchema = z.object({
  system: choice("the equations", SYSTEMS).default("wave"),
  data: choice(
    "the domain and the initial data",
    ["pulse", "sine", "sine-and-pulse", "cone", "quadrants", "sod", "blast", "gauge-wave", "teukolsky"],
    {
      otherwise: "the system's first that has those dimensions",
    },
  ).optional(),
  dimensions: choice("dimensions of space", [1, 2, 3], { otherwise: "as suits the data" }).optional(),
  ...gridShape,
  axis: choice("for planar data: the axis along which they vary", ["x", "y", "z"], {
    otherwise: "x",
    advanced,
  }).optional(),
  scheme: choice("for conservation laws: the scheme", SCHEMES, { otherwise: "lax-wendroff", advanced }).optional(),
  viscosity: real("for conservation laws: the coefficient of Lapidus's viscosity", {
    atLeast: 0,
    atMost: 4,
    otherwise: "as suits the data",
    advanced,
  }).optional(),
  interfaces: choice("for conservation laws: whether the levels match their fluxes", ["conservative", "plain"], {
    otherwise: "conservative, on cells",
    advanced,
  }).optional(),
  grids: choice("for conservation laws in two dimensions: whether the finer grids turn", ["aligned", "rotated"], {
    otherwise: "aligned",
    advanced,
  }).optional(),
});

export type CauchyParameters = z.output<typeof cauchySchema>;
export type GridParameters = Omit<CauchyParameters, "system" | "data" | "dimensions">;

/** The keys that say where and when adaptive boxes are made. */
export const REGRIDDING_KEYS = ["tolerance", "regridEvery", "buffer", "cutoff"] as const;

export function gridConflicts(given: Partial<GridParameters>): Fault[] {
  const { boxes, zone, grids, centring, interfaces, levels } = given;
  const adaptive = ([...REGRIDDING_KEYS, "levels"] as const).filter((key) => given[key] !== undefined);
  const faults = boxes
    ? adaptive.map((key) => fault(key, `${key} is for adaptive boxes, and boxes are fixed. Leave out one of them.`))
    : [];
  if (zone === 1) faults.push(fault("zone", "zone = 1: a transition needs two points or more. 0 turns it off."));
  if (grids === "rotated" && (boxes || centring === "cell" || (levels ?? 1) > 1 || interfaces === "conservative")) {
    const rule = "Rotated grids are one adaptive level, on vertices, with plain interfaces.";
    faults.push(fault("grids", `${rule} Leave out what asks for more.`));
  } else if (interfaces === "conservative" && centring === "vertex") {
    faults.push(fault("interfaces", "Conservative interfaces need centring = cell."));
  }
  return faults;
}
