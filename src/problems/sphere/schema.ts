import { type Fault, fault } from "../../core/errors.ts";
import { WORK_LIMIT } from "../../core/limits.ts";
import type { SphereGrid } from "../../numerics/sphere/backends.ts";
import { choice, integer, real } from "../parameters.ts";

// The parameters of a grid on the sphere, for every problem that has one.

const advanced = true;

const LARGEST_SIZE = 96;

export const SPHERES = ["spectral", "cubed", "stereographic"] as const;

/** `cells` and `order` say what their defaults are. */
export function patchShape(cells: string, order: string) {
  return {
    cells: integer("for patches: cells along a quarter of a great circle", {
      atLeast: 4,
      atMost: LARGEST_SIZE,
      multipleOf: 2,
      otherwise: cells,
      advanced,
    }).optional(),
    order: choice("for patches: the order of their differences", [2, 4, 6, 8], {
      otherwise: order,
      advanced,
    }).optional(),
    patches: choice("for stereographic: the shape of the two patches", ["circular", "square"], {
      otherwise: "circular",
      advanced,
    }).optional(),
  };
}

const RAISED = "as the data need; it is raised until the tolerance is met";

/** For a problem that refines its sphere. */
export const sphereShape = {
  sphere: choice("the grid on the sphere: harmonics, six faces, or two patches", SPHERES).default("spectral"),
  lmax: integer("for spectral: the degree of the first grid", {
    atLeast: 2,
    atMost: LARGEST_SIZE / 2,
    otherwise: RAISED,
    advanced,
  }).optional(),
  ...patchShape(RAISED, "6"),
};

export function maxCellsParameter(otherwise: string): ReturnType<typeof real> {
  return real("begin no finer run that would update more points than this", {
    above: 0,
    atMost: WORK_LIMIT,
    otherwise,
    advanced,
  });
}

export interface SphereParameters {
  readonly sphere?: (typeof SPHERES)[number];
  readonly lmax?: number;
  readonly cells?: number;
  readonly order?: number;
  readonly patches?: "circular" | "square";
}

export const USUAL_ORDER = 6;

export function patchConflicts({ sphere, cells, order, patches }: SphereParameters, usualOrder = USUAL_ORDER): Fault[] {
  const faults: Fault[] = [];
  for (const [key, value] of Object.entries({ cells, order }))
    if (value !== undefined && sphere === "spectral")
      faults.push(fault(key, `${key} is for sphere = cubed or stereographic.`));
  if (patches !== undefined && sphere !== undefined && sphere !== "stereographic")
    faults.push(fault("patches", "patches is for sphere = stereographic."));
  const used = order ?? usualOrder;
  if (sphere !== "spectral" && Number(cells) < used + 2)
    faults.push(fault("cells", `cells = ${cells} is too few for order ${used}, which needs ${used + 2}.`));
  return faults;
}

export function sphereConflicts(given: SphereParameters): Fault[] {
  const faults = patchConflicts(given);
  if (given.lmax !== undefined && (given.sphere ?? "spectral") !== "spectral")
    faults.push(fault("lmax", "lmax is for sphere = spectral. Patches take cells, and the waveform takes outputLmax."));
  if (Number(given.cells) > LARGEST_SIZE / 2)
    faults.push(
      fault(
        "cells",
        `cells = ${given.cells} leaves no room for two finer grids. Start from ${LARGEST_SIZE / 2} at most.`,
      ),
    );
  return faults;
}

/** The same parameters with the defaults of patches filled in, but for their size. */
export function fillPatches<Given extends SphereParameters>(given: Given, usualOrder = USUAL_ORDER): Given {
  if (given.sphere === "spectral") return given;
  const { order = usualOrder, patches = given.sphere === "stereographic" ? "circular" : undefined } = given;
  return { ...given, order, patches };
}

/** From parameters that have been filled in. */
export function toSphereGrid({ sphere, order = USUAL_ORDER, patches }: SphereParameters, size: number): SphereGrid {
  return sphere === "spectral" ? { kind: sphere, size } : { kind: patches ?? "cubed", size, order };
}

/** Each grid has about twice the points of the one before. */
const GROWTH = 1.4;

/** The grids of a climb. The first is as given; or else the second resolves the harmonics up to `degree`. */
export function listSpheres(given: SphereParameters, degree: number, least: number): SphereGrid[] {
  const { sphere, order = USUAL_ORDER } = given;
  const unit = sphere === "spectral" ? 1 : 2;
  const rounded = (size: number): number => unit * Math.round(size / unit);
  // Patches have four cells to the wavelength at a degree equal to their size.
  const usual = sphere === "spectral" ? Math.max(least, degree / GROWTH) : Math.max(order + 2, 6, degree / 2);
  const sizes = [given.lmax ?? given.cells ?? rounded(Math.min(usual, LARGEST_SIZE / 4))];
  for (;;) {
    const last = sizes[sizes.length - 1];
    const next = Math.max(last + 2, rounded(GROWTH * last));
    if (next > LARGEST_SIZE) return sizes.map((size) => toSphereGrid(given, size));
    sizes.push(next);
  }
}
