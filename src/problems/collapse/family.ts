import { type Fault, refuseAny } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { MOST_POINTS } from "../../mesh/null-slices/hierarchy.ts";
import type { Formula } from "../../numerics/formula/compile.ts";
import type { Resolution } from "../../systems/collapse/outcome.ts";
import { checkedReal, examineLines, readingFaults, type Structure } from "../formulas.ts";
import { formula, integer, real } from "../parameters.ts";

// What `collapse` and `critical` share: a family of data with one amplitude, and the double-null grid.

export const familyShape = {
  center: real("r at the middle of the pulse Φ = A r² exp(−(r − center)²/width²)", {
    atLeast: 0,
    atMost: 1e6,
    otherwise: "1",
  }).optional(),
  width: real("its width", { atLeast: 1e-6, atMost: 1e6, otherwise: "0.25" }).optional(),
  profile: formula<(r: number, A: number) => number>(
    "your own Φ on the first cone, in r, x = r/(1 + r) and A",
  ).optional(),
  fieldMass: real("the field's mass parameter m", { atLeast: 0, atMost: 1e6 }).default(0),
  outerRadius: real("where the first outgoing cone ends", {
    atLeast: 1e-6,
    atMost: 1e8,
    otherwise: "center + 12 width; 4 for a profile",
  }).optional(),
};

export interface Family {
  readonly center?: number;
  readonly width?: number;
  readonly profile?: string | Formula<number>;
}

export function familyConflicts({ center, width, profile }: Family): Fault[] {
  const faults = readingFaults("profile", profile, (text) => initialField({ profile: text }, 0));
  if (profile !== undefined && (center ?? width) !== undefined) {
    faults.push({ parameter: "profile", message: "profile replaces the Gaussian pulse. Leave out center and width." });
  }
  return faults;
}

export function filledFamily({ center = 1, width = 0.25, profile }: Family): Family {
  return profile === undefined ? { center, width } : { profile };
}

/** Φ(r) on the first cone. With neither a profile nor a pulse, it is zero. */
export function initialField({ center = 0, width, profile }: Family, A: number): (r: number) => number {
  if (profile === undefined)
    return (r) => (width === undefined ? 0 : A * r * r * Math.exp(-(((r - center) / width) ** 2)));
  const Φ = checkedReal("profile", profile, { r: (r) => r, x: (r) => r / (1 + r), A }, "r");
  return (r) => Φ(r, A);
}

export function describeFamily({ center = 0, width }: Family): string {
  return width === undefined ? "your own data" : `a pulse of width ${short(width)} at r = ${short(center)}`;
}

export function usualOuterRadius({ center = 0, width }: Family): number {
  return width === undefined ? 4 : center + 12 * width;
}

export const MOST_CELLS_ALONG = 2 ** 17;

/** The power of two that puts `across` cells in the share `fraction` of a slice, and is at least 16 times as many. */
export function cellsFor(fraction: number, across: number): number {
  return Math.min(MOST_CELLS_ALONG, 2 ** Math.ceil(Math.log2(across * Math.max(16, 1 / fraction)) - 1e-9));
}

/** The fault of a pulse that takes up `fraction` of a slice, and would fall between the points. */
export function samplingFaults(fraction: number, cells: number): Fault[] {
  if (fraction * cells >= 4) return [];
  const message =
    `The pulse's width is ${short(fraction * cells)} of the ${cells} cells on the coarsest grid, and refinement cannot ` +
    "restore what that misses. It must be at least 4: use more cells or a wider pulse.";
  return [{ parameter: "cells", message }];
}

/** The features of a profile on an outgoing cone. */
function examineProfile({ profile }: Family, A: number, outerRadius: number): Structure {
  const names = { x: "r/(1 + r)", A };
  return examineLines([{ parameter: "profile", given: profile, variable: "r", range: [0, outerRadius], names }]);
}

/** The cells that a formula's features ask of a coarsest grid. */
export interface Sampling {
  /** With fewer, a feature may fall between the points. */
  readonly fewest: number;
  readonly usual: number;
  readonly hasKinks: boolean;
  readonly notes: readonly string[];
  warnings(cells: number): string[];
}

/** A narrow feature brings the default grid to at most this many cells. Three such rungs take some seconds. */
const MOST_CELLS_FOR_FEATURE = 2 ** 12;

/** `side` is the length of a slice, in the variable of the `structure`. */
export function samplingFor({ scale, feature, hasKinks, notes }: Structure, side: number): Sampling {
  const fewest = (2 * side) / scale;
  return {
    fewest,
    usual: Math.min(MOST_CELLS_FOR_FEATURE, cellsFor(scale / side, 4)),
    hasKinks,
    notes,
    warnings: (cells) =>
      cells < fewest ? [`${feature}, which a grid of ${cells} cells may miss. It takes ${Math.ceil(fewest)}.`] : [],
  };
}

/** The base grid of a family on outgoing cones. */
export interface BaseGrid {
  readonly cells: number;
  /** The default of the first release, which did not examine formulas. */
  readonly formerCells: number;
  /** The share of the first cone that the pulse's width takes up; 1 for a profile. */
  readonly fraction: number;
  readonly sampling: Sampling;
}

/**
 * Takes the `given` cells, or as many as the data at amplitude `A` need, and refuses too few for a pulse. The coarsest
 * grid that will be run has the share `coarsest` of them.
 */
export function chooseBaseGrid(
  family: Family,
  A: number,
  outerRadius: number,
  given: number | undefined,
  coarsest = 1,
): BaseGrid {
  const fraction = (family.width ?? outerRadius) / outerRadius;
  const sampling = samplingFor(examineProfile(family, A, outerRadius), outerRadius / coarsest);
  const formerCells = cellsFor(fraction, 16 / coarsest);
  const cells = given ?? Math.max(formerCells, sampling.usual);
  refuseAny(samplingFaults(fraction, coarsest * cells));
  return { cells, formerCells, fraction, sampling };
}

export function cellsParameter(atLeast: number, otherwise: string): ReturnType<typeof integer> {
  return integer("cells along the first slice of the base grid", {
    atLeast,
    atMost: MOST_CELLS_ALONG,
    multipleOf: 8,
    otherwise,
  });
}

export function mostLevels(cells: number): number {
  return Math.min(20, Math.floor(Math.log2(MOST_POINTS / cells)));
}

/** Found by experiment: with it, the base grid and the finer levels add about alike to the error. */
export function usualLte(cells: number): number {
  return 2.5e-4 * (1024 / cells) ** 2;
}

/** A run may update this many times the cells of its base level before its refinement is taken to have run away. */
export const RUNAWAY = 200;

/** With every spacing divided by `factor`, second differences fall as its square. */
export function doubleNullResolution(
  cells: number,
  lte: number,
  factor: number,
  levels = 20,
  maxCells?: number,
): Resolution {
  const finer = cells * factor;
  return {
    cells: finer,
    lte: lte / factor ** 2,
    levels: Math.min(levels, mostLevels(finer)),
    maxCells: maxCells ?? (RUNAWAY * finer ** 2) / 2,
  };
}

export const CONVENTIONS: readonly string[] = [
  "G = c = 1. The field obeys box Phi = m^2 Phi, with T_ab = Phi_a Phi_b - g_ab (Phi_c Phi^c + m^2 Phi^2)/2.",
  "tau is proper time at the centre, and the curvature there is 8 pi (dPhi/dtau)^2.",
];

export const DOUBLE_NULL_CONVENTION =
  "ds^2 = -a^2 du dv + r^2 dOmega^2. The centre is v = u, and v = 2r on the cone u = 0.";
