import type { Context } from "../../core/context.ts";
import { fault, refuseAny } from "../../core/errors.ts";
import { memoryFaults } from "../../core/limits.ts";
import { short } from "../../core/text.ts";
import type { Study } from "../../methods/refine/angles-and-rays.ts";
import { RULES } from "../../methods/refine/rules.ts";
import { measureGrid, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { heightAboveHorizon, tortoise } from "../../physics/schwarzschild.ts";
import { type RadialScheme, spectralScheme } from "../../systems/extraction/radial.ts";
import { memoryForExtraction } from "../../systems/extraction/waveform.ts";
import { evolveGravitating } from "../../systems/scalar-cones/gravitating.ts";
import { HORIZON } from "../../systems/scalar-cones/matter-cone.ts";
import { evolveOnBackground } from "../../systems/scalar-cones/on-background.ts";
import { type Extent, mapToTortoise, softTortoise, tortoiseScale } from "../../systems/scalar-cones/radial-map.ts";
import { advancedTime, BULK_START, bulkBegins, type RayGrid } from "../../systems/scalar-cones/rays.ts";
import { listSpheres } from "../sphere/schema.ts";
import type { Data } from "./data.ts";
import { MOST_RADIAL_POINTS, type ScalarConesParameters } from "./schema.ts";

export type Filled = ScalarConesParameters &
  Record<"duration" | "tolerance" | "outputStep" | "outputLmax" | "maxCells", number>;

/** The harmonics of the data: the degree that the tolerance needs, and that which holds most of them. */
export type Degrees = readonly [needed: number, main: number];

/** Either method, with its grids chosen. */
export interface Setup {
  readonly memory: number;
  study(degrees: Degrees, context: Context): Omit<Study, "hasKinks" | "tolerance" | "maxCells" | "scales">;
}

/** The first step over the width of the narrowest feature in r/f, which is half its width in v. */
const STEP_BY_WIDTH = 0.6;

/** The first step on Schwarzschild is at most this, and this over l + 1. A ringing mode then has ten to its period. */
const LONGEST_STEP = 1;
const STEP_BY_DEGREE = 3;

/** The waveform is interpolated through ten steps. */
const FEWEST_STEPS = 12;

/** On the last cone the evenly spaced rays reach this radius on Schwarzschild, and this many steps in flat space. */
const BULK_RADIUS = 8;

/** Every run has levels 0 to 3, on spheres of up to this many times the points of the first. */
const LEAST_LEVEL = 3;
const SPHERE_GROWTH = 4;

/** Point updates at that level which would take hours. */
const MOST_CELLS = 1e11;

function chooseRays({ background, duration, step }: Filled, { spots }: Data, degree: number): RayGrid {
  const mass = background === "flat" ? 0 : 1;
  const lapse = (r: number): number => Math.max(BULK_START, 1 - (2 * mass) / r);
  const forFeatures = Math.min(...spots.map(({ centre, size }) => (STEP_BY_WIDTH * size) / lapse(centre + size)));
  const forRinging = mass === 0 && spots.length > 0 ? Infinity : Math.min(LONGEST_STEP, STEP_BY_DEGREE / (degree + 1));
  const steps = Math.max(FEWEST_STEPS, Math.ceil(duration / (step ?? Math.min(forFeatures, forRinging)) - 1e-9));
  const h = duration / steps;
  const radius = BULK_RADIUS * (mass === 0 ? h : 1);
  const beyondFeatures = spots.map(({ centre, size }) => advancedTime(mass, 0, centre + size));
  const last = Math.max(advancedTime(mass, duration, radius), ...beyondFeatures);
  // Within the bulk f changes by h/4 of itself over a cell, and beyond it a cell is about h wide.
  const inner = mass * Math.ceil(4 / h);
  const outer = Math.ceil(Math.max(radius, (last - duration) / 2) / h);
  return { mass, duration, steps, inner, bulk: Math.ceil((last - bulkBegins(mass)) / h), outer };
}

export function backgroundSetup(parameters: Filled, data: Data): Setup {
  const { steps, inner, bulk, outer, duration } = chooseRays(parameters, data, parameters.l ?? 0);
  const points = SPHERE_GROWTH * measureGrid(listSpheres(parameters, parameters.l ?? 0, 2)[0]).points;
  const shells = (inner + bulk + outer) * 2 ** LEAST_LEVEL;
  const memory = 16 * shells * points;
  const request = `A run of ${steps} steps of ${short(duration / steps)}, on ${inner + bulk + outer} rays,`;
  const wayOut =
    steps > FEWEST_STEPS ? "Use wider data, or a shorter duration." : "Use a longer duration, or data nearer in.";
  const faults = memoryFaults(request, memory, wayOut);
  if (faults.length === 0 && shells * points * steps * 2 ** LEAST_LEVEL > MOST_CELLS)
    faults.push({ message: `${request} would take hours once it is refined. ${wayOut}` });
  refuseAny(faults);

  return {
    memory,
    study([needed, main], context) {
      const setup = {
        ...parameters,
        profile: data.χ,
        hasKinks: data.hasKinks,
        rays: chooseRays(parameters, data, main),
      };
      return {
        spheres: listSpheres(parameters, needed, Math.max(2, main)),
        // A kink between two rays spoils the series in the step.
        rule: RULES.playback(data.hasKinks ? 2 : 4),
        isExtrapolated: !data.hasKinks,
        growth: 4,
        run: (sphere, level, stage) => evolveOnBackground(setup, { sphere, level }, context, stage),
        imitate: (sphere, finer, stage) =>
          evolveOnBackground(setup, { sphere, level: 0, stiffness: measureGrid(finer).stiffness }, context, stage),
      };
    },
  };
}

/** Each level has this many times the radial points of the one before, and that much shorter a step. */
const RADIAL_GROWTH = 1.3;

/** Radial points at level 0, for each width of the narrowest feature in the map's scale. Ringing counts as one this wide. */
const POINTS_PER_WIDTH = 4;
const RINGING_WIDTH = 2.5;

/** Chebyshev points crowd towards the horizon by themselves, so the map need only follow a wave to this many times its depth. */
const CROWDING = 4;

/** Deeper than this, round-off in 1 − 2/r would show. */
const DEEPEST = 1e-6;

/** The energy is measured this often. */
const ROWS = 20;

function chooseExtent({ duration }: Filled, { spots, peak }: Data): Extent {
  const innerEdge = Math.max(1.1 * HORIZON, Math.min(3, ...spots.map(({ centre }) => centre)));
  const height = heightAboveHorizon(tortoise(innerEdge) - duration / 2);
  return {
    // The hole grows by more than the square of the peak, and the cones end on its new horizon.
    depth: Math.min(Math.max(DEEPEST, peak ** 2 / 4, CROWDING * height), 0.5),
    radius: Math.max(3 * HORIZON, ...spots.map(({ centre }) => centre)),
  };
}

/**
 * The longest stable step of RK4 in a weak field. An ingoing wave moves at z²(1 − z)/4, and may cross 0.9 of a cell. By
 * experiment the angular terms allow 40 over the Laplacian of two first derivatives, which on patches is a third of its own.
 */
function findStableStep({ z }: RadialScheme, sphere: SphereGrid): number {
  const crossings = z.slice(1).map((at, k) => (4 * (z[k] - at)) / (((at + z[k]) / 2) ** 2 * (1 - (at + z[k]) / 2)));
  const laplacian = measureGrid(sphere).stiffness / (sphere.kind === "spectral" ? 1 : 3);
  return Math.min(0.9 * Math.min(...crossings), 40 / laplacian);
}

/** The share of that step which is taken. */
const SAFETY = 0.6;

export function gravitatingSetup(parameters: Filled, data: Data): Setup {
  const extent = chooseExtent(parameters, data);
  const widthAt = (r: number, size: number): number =>
    softTortoise(HORIZON / (r + size), extent.depth) - softTortoise(HORIZON / r, extent.depth);
  const narrowest = Math.min(
    RINGING_WIDTH,
    ...data.spots.map(({ centre, size }) => widthAt(Math.max(centre, HORIZON), size)),
  );
  const { radialPoints = Math.ceil((POINTS_PER_WIDTH * tortoiseScale(extent)) / narrowest), step, lmax } = parameters;
  const faults = Number(lmax) < 4 ? [fault("lmax", `lmax = ${lmax}: with gravity it must be at least 4.`)] : [];
  if (radialPoints > MOST_RADIAL_POINTS / 2) {
    const need = `These data would need ${radialPoints} radial points on the first grid, and ${MOST_RADIAL_POINTS / 2} are allowed.`;
    faults.push({ message: `${need} Use wider data that are nearer in, or a shorter duration.` });
  }
  refuseAny(faults);

  const schemes: RadialScheme[] = [];
  const countPoints = (level: number): number => Math.ceil(radialPoints * RADIAL_GROWTH ** level);
  function schemeAt(level: number): RadialScheme {
    schemes[level] ??= spectralScheme(countPoints(level), mapToTortoise(extent));
    return schemes[level];
  }
  // J has twice the degree of the field, and the top two degrees of a grid are not evolved.
  const chooseSpheres = ([needed, main]: Degrees): SphereGrid[] =>
    listSpheres(parameters, Math.max(needed, 2 * main) + 2, Math.max(4, 2 * main + 2));
  const anglesFor = (sphere: SphereGrid): { lmax: number; patches?: SphereGrid } =>
    sphere.kind === "spectral" ? { lmax: sphere.size } : { lmax: sphere.size + 2, patches: sphere };

  const [first, , third] = chooseSpheres([0, parameters.l ?? 0]);
  const limit = findStableStep(schemeAt(0), first);
  if (Number(step) > limit) {
    const message = `step = ${step} is past the stability limit of the first grid, which is ${short(Number(limit.toPrecision(2)))}.`;
    faults.push(fault("step", `${message} Lower it, or leave it out.`));
  }
  const memory = 2 * memoryForExtraction(anglesFor(third), countPoints(2));
  refuseAny([...faults, ...memoryFaults("The third grid", memory, "Use smoother data, or a coarser first grid.")]);

  return {
    memory,
    study(degrees, context) {
      const setup = { ...parameters, profile: data.χ, rows: ROWS };
      const spheres = chooseSpheres(degrees);
      return {
        spheres,
        rule: RULES.spectralCones(data.hasKinks),
        growth: RADIAL_GROWTH ** 3,
        levels: 1 + Math.floor(Math.log(MOST_RADIAL_POINTS / radialPoints) / Math.log(RADIAL_GROWTH)),
        run(sphere, level, stage) {
          const safe = (each: number): number => SAFETY * findStableStep(schemeAt(each), sphere);
          const given = step === undefined ? safe(0) : Math.min(step, findStableStep(schemeAt(0), sphere));
          const du = Math.min(given, parameters.duration / ROWS) / RADIAL_GROWTH ** level;
          const grid = { ...anglesFor(sphere), radial: schemeAt(level) };
          return evolveGravitating(setup, grid, level === 0 ? du : Math.min(du, safe(level)), context, stage);
        },
      };
    },
  };
}
