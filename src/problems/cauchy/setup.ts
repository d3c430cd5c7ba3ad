import { sumOver } from "../../core/collections.ts";
import { type Fault, fault, refuseAny } from "../../core/errors.ts";
import { memoryFaults, WORK_LIMIT } from "../../core/limits.ts";
import { short } from "../../core/text.ts";
import { AXES, boxVolume, grown, makeVector } from "../../mesh/boxes/box.ts";
import { Domain } from "../../mesh/boxes/domain.ts";
import type { Method } from "../../mesh/boxes/method.ts";
import type { Mover } from "../../mesh/boxes/mover.ts";
import type { Wall } from "../../mesh/boxes/walls.ts";
import type { CauchySetup } from "../../methods/lines/evolution.ts";
import { fluxStorage, LaxWendroff } from "../../methods/lines/lax-wendroff.ts";
import { LINES_STORAGE, MethodOfLines } from "../../methods/lines/method-of-lines.ts";
import { AXIS_NAMES } from "../plane.ts";
import { fixedBoxes } from "./fixed-boxes.ts";
import { PERIODIC, type Scenario } from "./scenario.ts";
import { type GridParameters, REGRIDDING_KEYS } from "./schema.ts";

export interface PlannedCauchy {
  readonly scenario: Scenario;
  readonly setup: CauchySetup;
  /** For planar data, the axis along which they vary. */
  readonly mainAxis: number | undefined;
  readonly parameters: GridParameters;
  readonly memory: number;
  readonly warnings: string[];
}

/** Cells across a rod. It must be as wide as a ghost zone. */
const ROD = 4;

/** With none, a mode of the grid's scale grows at the edges of the levels, even for the linear wave. */
const USUAL_DISSIPATION = 0.1;

export function axisIndex({ axis = "x" }: Partial<GridParameters>): number {
  return AXIS_NAMES.indexOf(axis);
}

/** Von Neumann's limits, for Lax–Wendroff with its viscosity and for RK4 with its dissipation. */
function stableCourant({ flux, speed }: Scenario, dimensions: number, damping: number): number {
  if (flux) return 1 / (dimensions ** 1.5 * speed * Math.max(1, damping));
  // The second difference of order 4 reaches 16/3h². RK4 is stable within a half-circle of radius 2.6 on the left.
  return (
    (damping > 0 ? 2.6 : Math.sqrt(8)) / Math.hypot(speed * Math.sqrt((16 * dimensions) / 3), damping * dimensions)
  );
}

function makeDomain(
  { range: [from, to], planar, boundary }: Scenario,
  dimensions: number,
  given: GridParameters,
  cells: number,
): Domain {
  const spacing = (to - from) / cells;
  const isAcross = (axis: number): boolean => !!planar && axis !== axisIndex(given);
  return new Domain({
    dimensions,
    centring: given.centring ?? (given.grids === "rotated" ? "vertex" : "cell"),
    cells: makeVector((axis) => (axis >= dimensions ? 1 : isAcross(axis) ? ROD : cells)),
    lower: makeVector((axis) => (axis >= dimensions ? 0 : isAcross(axis) ? (-ROD * spacing) / 2 : from)),
    spacing,
    periodic: AXES.map((axis) => axis < dimensions && (isAcross(axis) || boundary(axis, 0) === PERIODIC)),
    ratio: given.ratio,
  });
}

/** Chooses the grids, and refuses those that cannot work. `naiveGhosts` is for the case that shows why it is wrong. */
export function planCauchy(
  scenario: Scenario,
  dimensions: number,
  given: GridParameters,
  naiveGhosts = false,
): PlannedCauchy {
  const { usual, flux, rates, speed, fields } = scenario;
  const { cells = usual.cells, duration = usual.duration, scheme = "lax-wendroff", ratio, boxes } = given;
  const { zone = 3, dissipation = USUAL_DISSIPATION, viscosity = usual.viscosity ?? 0, grids = "aligned" } = given;
  const limit = stableCourant(scenario, dimensions, flux ? viscosity : dissipation);
  const { courant = Math.min(usual.courant, Number((0.9 * limit).toPrecision(2))) } = given;
  const domain = makeDomain(scenario, dimensions, given, cells);
  const { centring } = domain;
  const { interfaces = centring === "cell" ? "conservative" : "plain" } = given;
  const storage = flux ? fluxStorage(dimensions) : LINES_STORAGE;
  // A level's ghosts lie over its parent's own points, and clear of that level's transition zone.
  const margin = Math.ceil(storage.ghosts / ratio) + (flux ? 1 : Math.max(1, zone));
  const steps = Math.max(1, Math.ceil(duration / (courant * domain.spacing) - 1e-9));

  const rotated = grids === "rotated";
  const {
    levels = dimensions === 3 || rotated ? 1 : 2,
    tolerance = usual.tolerance,
    regridEvery = 8,
    cutoff = 0.6,
  } = given;
  const travel = Math.ceil(regridEvery * courant * speed - 1e-9);
  const { buffer = travel + 1 } = given;
  const isAdaptive = !boxes && levels > 0;
  // Larger blocks make fewer and larger boxes, which suits wide ghost zones.
  const block = dimensions === 1 ? 1 : storage.ghosts * 2 - 2;

  const faults: Fault[] = [];
  const fixed = boxes && fixedBoxes(domain, boxes, margin, faults);
  if (courant > limit) {
    const most = short(Number(limit.toPrecision(3)) - 0.001);
    faults.push(fault("courant", `courant = ${short(courant)} is unstable here. It must be at most ${most}.`));
  }
  const pointsOn = [[domain.cellsAt(0)], ...(fixed ?? [])].map((level) =>
    sumOver(level, (box) => boxVolume(grown(domain.pointsIn(box), domain.along(storage.ghosts)))),
  );
  const points = pointsOn.reduce((sum, count) => sum + count);
  // Beside the method's buffers: its scratch, the interpolated ghosts, and the snapshots.
  const memory = 8 * fields.length * points * (storage.buffers + 3 + given.snapshots);
  const request = `A grid of ${short(points)} points${given.snapshots > 0 ? ` with ${given.snapshots} snapshots` : ""}`;
  faults.push(...memoryFaults(request, memory, "Use fewer cells, and let levels refine where it matters."));
  const work = steps * sumOver(pointsOn, (count, level) => count * ratio ** level);
  if (work > WORK_LIMIT)
    faults.push(fault("duration", `The run needs ${short(work)} updates, beyond the limit of ${short(WORK_LIMIT)}.`));
  if (isAdaptive && cells * ratio ** levels > 2 ** 29)
    faults.push(fault("levels", `levels = ${levels} gives more than 2^29 cells along an axis. Use fewer.`));
  refuseAny(faults);

  const sides = AXES.map((axis) =>
    axis < dimensions && !domain.periodic[axis] ? [0, 1].map((side) => scenario.boundary(axis, side)) : undefined,
  );
  const toWall = (boundary: ReturnType<Scenario["boundary"]>): Wall =>
    boundary.kind === "radiative" || boundary.kind === "periodic" ? { kind: "extrapolate", degree: 1 } : boundary;
  const radiation = scenario.far && {
    far: scenario.far,
    walls: sides.map((pair) => pair?.map(({ kind }) => kind === "radiative") ?? []),
  };
  const method = (mover: Mover): Method => {
    if (flux)
      return new LaxWendroff(mover, domain, flux(mover.arena), {
        scheme,
        viscosity,
        conservative: interfaces === "conservative",
      });
    if (rates)
      return new MethodOfLines(mover, domain, rates(mover.arena), { dissipation, zone, radiation, naiveGhosts });
    throw new Error("A scenario has no equation.");
  };

  const warnings: string[] = [];
  const unused = levels === 0 ? REGRIDDING_KEYS.filter((key) => given[key] !== undefined) : [];
  if (unused.length > 0) warnings.push(`With levels = 0 the grid is uniform, so it does not use ${unused.join(", ")}.`);
  if (isAdaptive && buffer < travel)
    warnings.push(`A signal may cross ${travel} cells between regrids, and outrun buffer = ${buffer}.`);
  if (rates && (isAdaptive || boxes) && dissipation < USUAL_DISSIPATION)
    warnings.push(`With dissipation = ${short(dissipation)}, noise may grow at the edges of the levels in a long run.`);
  if (given.snapshots > steps)
    warnings.push(
      `The run takes ${steps} steps, so it has only ${steps + 1} times for snapshots = ${given.snapshots}.`,
    );

  return {
    scenario,
    setup: {
      domain,
      walls: sides.map((pair) => pair && [toWall(pair[0]), toWall(pair[1])]),
      method,
      data: scenario.data,
      duration,
      steps,
      fixed,
      adaptivity: isAdaptive
        ? { levels, threshold: tolerance, buffer, every: regridEvery, cutoff, margin, block, rotated }
        : undefined,
    },
    mainAxis: scenario.planar || dimensions === 1 ? axisIndex(given) : undefined,
    parameters: {
      ...given,
      cells,
      duration,
      courant,
      centring,
      ...(!boxes && { levels }),
      ...(isAdaptive && { tolerance, regridEvery, buffer, cutoff }),
      ...(flux ? { scheme, viscosity, interfaces, grids } : { zone, dissipation }),
    },
    memory,
    warnings,
  };
}
