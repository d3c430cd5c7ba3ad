import type { Context } from "../../core/context.ts";
import type { Diagram } from "../../core/viewer.ts";
import { compositeRows } from "../../mesh/null-slices/composite.ts";
import { NO_REFINEMENT, type SliceHierarchy } from "../../mesh/null-slices/hierarchy.ts";
import type { Patch } from "../../mesh/null-slices/patch.ts";
import { ShadowRefinement } from "../../mesh/null-slices/shadow.ts";
import { Breakdown } from "../../methods/march.ts";
import { evolveOnNullSlices, firstNonFinite } from "../../methods/null-hierarchy.ts";
import { dot } from "../../numerics/linear.ts";
import { bisect } from "../../numerics/roots.ts";
import { taylorWeights } from "../../numerics/stencils.ts";
import type { Arena } from "../../wasm/arena.ts";
import { COURANT, G, type IngoingData, ingoingScheme, LAPSE, PSI, WIDTH } from "./ingoing-scheme.ts";
import { type Collapse, DISPERSED_COMPACTNESS, type Findings, noFindings, type Resolution } from "./outcome.ts";

// A field on compactified ingoing cones, about an existing hole or falling in from past null infinity.

export interface IngoingSetup extends Resolution {
  /** The last v, and any earlier ones at which to keep the slice. Each is rounded to a step of level 0. */
  readonly duration: number;
  readonly kept?: readonly number[];
  /** ε of the filter. */
  readonly dissipation: number;
  /** Only an empty first cone has a smooth centre: any field on it scatters at once, and the front meets the centre as a jump. */
  readonly followsCentre?: boolean;
}

/** A cone from the finest data at each place, in rising x. Levels count from the base, and not from its shadow. */
export interface Cone {
  readonly v: number;
  readonly columns: Record<"x" | "psi" | "g" | "beta" | "level", Float64Array>;
}

export interface IngoingLog extends Findings {
  /** The mass of the apparent horizon, and the mass at past null infinity. */
  readonly masses: { v: number[]; hole: number[]; total: number[] };
  readonly cones: Cone[];
  /** Whether the horizon is too small to cut out, so that its mass is not known. */
  isHoleTiny: boolean;
  /** Whether the run ended early, because the false mass at the centre had become trapped. */
  isCutShort: boolean;
  /** How far a kink between points may have lowered the largest 2M/r so far. Absent until there is one. */
  missedAtKinks?: number;
}

/** The slices end this far in x inside the horizon, or this share of the way to the centre if that is less. */
const EXCISION_DEPTH = 0.025;
const EXCISION_SHARE = 0.25;

/** Cells of level 0 that must lie between the horizon and the end of a slice. */
const FEWEST_INSIDE = 4;

/** Finer levels that cover the whole first cone. They withdraw within a few steps from where they are not needed. */
const INITIAL_LEVELS = 4;

const MASS_SAMPLES = 1000;

/** With refinement, level 0 is the base level's shadow. */
export function coarsestCells({ cells, levels }: Pick<Resolution, "cells" | "levels">): number {
  return levels > 0 ? cells / 2 : cells;
}

/** The least x of a horizon that can be cut out. */
export function smallestHorizon(resolution: Pick<Resolution, "cells" | "levels">): number {
  return FEWEST_INSIDE / EXCISION_SHARE / coarsestCells(resolution);
}

export function evolveIngoing(data: IngoingData, setup: IngoingSetup, context: Context): Promise<Collapse<IngoingLog>> {
  const { levels, lte, maxCells, dissipation } = setup;
  const points = coarsestCells(setup);
  const dv = COURANT / points;
  const slices = Math.max(1, Math.round(setup.duration / dv));
  const kept = new Set(setup.kept?.map((v) => Math.round(v / dv)));

  const course = { stage: `evolving on ${setup.cells} cells`, slices, points, maxCells };
  return evolveOnNullSlices<IngoingLog>(course, context, (arena) => {
    const scheme = ingoingScheme(arena, data, points, dissipation);
    const shadow = { levels: levels + 1, initialLevels: Math.min(levels, INITIAL_LEVELS) + 1, threshold: lte };

    /** From a regular centre the horizon is born at r = 0, and is left in place until it is large enough to cut out. */
    function followHorizon(hierarchy: SliceHierarchy, horizon: number, log: IngoingLog): void {
      log.outcome = "black hole";
      log.holeMass = horizon / (1 - horizon) / 2;
      log.compactness = 1;
      log.isHoleTiny = hierarchy.root.last === points && horizon < smallestHorizon(setup);
      if (log.isHoleTiny) return;
      const end = Math.max(horizon - EXCISION_DEPTH, (1 - EXCISION_SHARE) * horizon);
      hierarchy.truncate(Math.max(Math.ceil((1 - end) * points), Math.ceil((1 - horizon) * points) + FEWEST_INSIDE));
    }

    function followField(root: Patch, log: IngoingLog): void {
      if (setup.followsCentre) followCentre(arena, root, points, log);
      const isLast = root.slice === slices;
      if (root.slice % 4 !== 0 && !isLast) return;
      const { compactness, missed } = peakCompactness(arena, root, points);
      if (compactness > log.compactness) log.missedAtKinks = missed;
      log.compactness = Math.max(log.compactness, compactness);
      // Only a massless field is sure not to fall back.
      const hasLeft = compactness <= Math.min(DISPERSED_COMPACTNESS, log.compactness / 2) && data.fieldMass === 0;
      if (isLast && hasLeft) log.outcome = "dispersal";
    }

    function inspect(hierarchy: SliceHierarchy, log: IngoingLog): boolean {
      const { root } = hierarchy;
      const v = root.slice * dv;
      const horizon = findHorizon(arena, root, points);
      const isLost = log.isHoleTiny && !(horizon > 0);
      const isNewborn = horizon > 0 && root.slice > 0 && log.outcome !== "black hole";
      log.isCutShort = isNewborn && !isOfTheField(arena, root, points, horizon);
      const endsEarly = isLost || log.isCutShort;
      if (!endsEarly) {
        if (horizon > 0) followHorizon(hierarchy, horizon, log);
        else followField(root, log);
      }

      const isKept = kept.has(root.slice) || root.slice === slices || endsEarly;
      if (isKept) log.cones.push(exportCone(arena, root, points, v, levels > 0 ? 1 : 0));
      if (isKept || root.slice % Math.ceil(slices / MASS_SAMPLES) === 0) {
        log.masses.v.push(v);
        log.masses.hole.push(log.holeMass);
        log.masses.total.push(arena.doubles[root.address(0, 0) / 8 + G] / 2);
      }
      return endsEarly;
    }

    /** A hole that was too small to cut out takes the slice with it, and that is no failure. */
    function findBreakdown(root: Patch, log: IngoingLog): Breakdown | undefined {
      if (log.isHoleTiny || !Number.isNaN(firstTrapped(arena, root, points))) return undefined;
      return new Breakdown(
        "The evolution has broken down",
        { v: root.slice * dv, x: 1 - (firstNonFinite(arena, root)?.point ?? root.last) / points },
        "Try more cells or a shorter duration. With no hole at the start, method = double-null is safer.",
      );
    }

    return {
      scheme,
      refinement: levels > 0 ? new ShadowRefinement(arena, scheme, shadow) : NO_REFINEMENT,
      log: { ...noFindings(), masses: { v: [], hole: [], total: [] }, cones: [], isHoleTiny: false, isCutShort: false },
      findBreakdown,
      inspect,
      film: { diagram: ingoingDiagram(slices * dv), offset: PSI },
    };
  });
}

/** With x = 1 − n/points, this has the sign of g − r. */
function trappingAlong({ doubles }: Arena, root: Patch, points: number): (n: number) => number {
  const at = root.address(0, 0) / 8 + G;
  return (n) => doubles[at + WIDTH * n] * n - (points - n);
}

/** The outermost point with g ≥ r; 0 if there is none; NaN if the slice has broken down first. */
function firstTrapped(arena: Arena, root: Patch, points: number): number {
  const trapping = trappingAlong(arena, root, points);
  // Truncation error leaves a false point mass at the centre, which must not pass for a hole.
  const last = Math.min(root.last, points - 2);
  let n = 1;
  while (n <= last && trapping(n) < 0) n++;
  if (n > last) return root.last < points ? Number.NaN : 0;
  // The root is interpolated from the next point too.
  return Number.isNaN(trapping(n) + trapping(Math.min(n + 1, root.last))) ? Number.NaN : n;
}

/** x of the apparent horizon, the outermost root of g = r; or the 0 or NaN of `firstTrapped`. */
function findHorizon(arena: Arena, root: Patch, points: number): number {
  const n = firstTrapped(arena, root, points);
  if (!(n > 0)) return n;
  const trapping = trappingAlong(arena, root, points);
  const nodes = [0, 1, 2, 3].map((k) => Math.max(0, Math.min(n - 2, root.last - 3)) + k);
  const values = nodes.map(trapping);
  return 1 - bisect((place) => dot(taylorWeights(nodes, place, 0)[0], values), n - 1, n) / points;
}

/**
 * Whether a new horizon is made by the field, and not by the false mass. The field's energy makes β fall inwards: by
 * experiment, by about 0.6 over the last tenfold in radius. About a point mass β is constant.
 */
function isOfTheField({ doubles }: Arena, root: Patch, points: number, horizon: number): boolean {
  const βAt = (x: number): number =>
    Math.log1p(doubles[root.address(0, Math.max(0, Math.round((1 - x) * points))) / 8 + LAPSE]);
  return βAt(10 * horizon) - βAt(horizon) > 0.1;
}

/**
 * The largest 2M/r = 1 − e^(−2β) (1 − g/r), less the false mass at the centre. A cusp between points is higher by at most
 * the fall to a neighbour. Differences across kinks also lose energy, and that is the false mass. Both are `missed`.
 */
function peakCompactness({ doubles }: Arena, root: Patch, points: number): { compactness: number; missed: number } {
  const centre = root.address(0, points) / 8;
  const falseG = doubles[centre + G] / (1 + doubles[centre + LAPSE]) ** 2;
  const first = root.address(0, 0) / 8;
  function compactnessAt(n: number): number {
    const at = first + WIDTH * n;
    const overR = n / (points - n);
    return 1 - (1 - doubles[at + G] * overR) / (1 + doubles[at + LAPSE]) ** 2 - falseG * overR;
  }
  let compactness = 0;
  let top = 1;
  for (let n = 1; n <= points - FEWEST_INSIDE; n++) {
    const here = compactnessAt(n);
    if (here > compactness) top = n;
    compactness = Math.max(compactness, here);
  }
  const fall = compactness - Math.min(compactnessAt(top - 1), compactnessAt(top + 1));
  return { compactness, missed: fall + (Math.abs(falseG) * top) / (points - top) };
}

/** At the centre Φ = Ψ_x and dτ = e^(2β) dv. Each sample is midway between two slices. */
function followCentre({ doubles }: Arena, root: Patch, points: number, { centre }: IngoingLog): void {
  if (root.slice === 0) return;
  const [now, before] = [0, 1].map((back) => {
    const at = root.address(back, points) / 8;
    const Φ = points * (3 * doubles[at - WIDTH] - 1.5 * doubles[at - 2 * WIDTH] + doubles[at - 3 * WIDTH] / 3);
    return { Φ, lapse: (1 + doubles[at + LAPSE]) ** 2 };
  });
  const dv = COURANT / points;
  const dτ = (dv * (now.lapse + before.lapse)) / 2;
  centre.τ.push(root.slice === 1 ? dτ / 2 : centre.τ[centre.τ.length - 1] + dv * before.lapse);
  centre.Φ.push((now.Φ + before.Φ) / 2);
  centre.curvature.push(8 * Math.PI * ((now.Φ - before.Φ) / dτ) ** 2);
  centre.slice.push(root.slice - 0.5);
}

function exportCone(arena: Arena, root: Patch, points: number, v: number, base: number): Cone {
  const rows = compositeRows(arena, root).map(([place, level, psi, g, lapse]) => [
    1 - place / points,
    psi,
    g,
    Math.log1p(lapse),
    level - base,
  ]);
  const [x, psi, g, beta, level] = [0, 1, 2, 3, 4].map((k) => Float64Array.from(rows, (row) => row[k]).reverse());
  return { v, columns: { x, psi, g, beta, level } };
}

function ingoingDiagram(duration: number): Diagram {
  return {
    x: { label: "x = r/(1 + r)", range: [0, 1] },
    t: { label: "v", range: [0, duration] },
    origin: [1, 0],
    across: { label: "v", range: [0, duration], direction: [0, 1] },
    along: { label: "1 − x", range: [0, 1], direction: [-1, 0] },
    field: "Ψ",
    worldline: {
      label: "past null infinity",
      events: [
        [1, 0],
        [1, duration],
      ],
    },
  };
}
