import { listOver, sumOver } from "../../core/collections.ts";
import type { Snapshot } from "../../core/result.ts";
import { boxVolume, makeVector, type Vector } from "../../mesh/boxes/box.ts";
import { takeSnapshot } from "../../mesh/boxes/export.ts";
import type { BoxHierarchy } from "../../mesh/boxes/hierarchy.ts";
import { bareParts, fieldsAt, forEachPoint } from "../../mesh/boxes/reading.ts";
import type { Observer } from "../../methods/lines/evolution.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Found } from "../solution.ts";
import type { PlannedCauchy } from "./setup.ts";

export interface Log {
  /** Rows of t, the first quantity at the centre, and the share of the domain that level 1 covers. */
  readonly history: number[][];
  /** For a line: rows of the ends of a box, the times that it stood for, and its level. */
  readonly intervals: number[][];
  readonly snapshots: Snapshot[];
  /** Of the first field over the domain, at the start. */
  integral: number;
}

export const HISTORY_COLUMNS: readonly string[] = ["t", "central", "refinedShare"];

/** Times at which the history is sampled, at most. */
const SAMPLES = 200;

/** The origin, or the middle of a domain that does not hold it. */
export function centralPlace({ setup: { domain } }: PlannedCauchy): Vector {
  return makeVector((axis) =>
    domain.lower[axis] <= 0 ? 0 : domain.lower[axis] + (domain.cells[axis] * domain.spacing) / 2,
  );
}

/** On cells, each base cell holds the mean of the finer ones. */
function integrateFirstField(arena: Arena, { levels }: BoxHierarchy, { setup: { domain } }: PlannedCauchy): number {
  const [base] = levels[0].grids;
  let sum = 0;
  forEachPoint(arena, base, base.points, (_, fields) => {
    sum += fields[0];
  });
  return sum * domain.spacing ** domain.dimensions;
}

/** Whether nothing enters or leaves the domain, and the levels are meant to keep it so. */
function conserves({ setup, parameters }: PlannedCauchy): boolean {
  return (
    parameters.viscosity !== undefined &&
    setup.domain.centring === "cell" &&
    setup.walls.flat().every((wall) => !wall || wall.kind === "mirror")
  );
}

export function makeObserver<Output>(
  planned: PlannedCauchy,
  conclude: Observer<Log, Output>["conclude"],
): Observer<Log, Output> {
  const { scenario, setup, mainAxis, parameters } = planned;
  const { domain, steps } = setup;
  const kept = new Set(listOver(parameters.snapshots, (k) => Math.round((k * steps) / parameters.snapshots))).add(
    steps,
  );
  return {
    log: { history: [], intervals: [], snapshots: [], integral: 0 },
    wants: (done) => done % Math.ceil(steps / SAMPLES) === 0 || kept.has(done),
    observe(arena, hierarchy, log) {
      const { levels, time } = hierarchy;
      const before = log.history.at(-1)?.[0];
      const central = fieldsAt(arena, domain, levels, centralPlace(planned), scenario.flux ? 2 : 6);
      const covered = sumOver(levels[1]?.placements ?? [], ({ cells }) => boxVolume(cells));
      const shown = central ? scenario.show(central.fields)[0] : Number.NaN;
      log.history.push([time, shown, covered / boxVolume(domain.cellsAt(1))]);
      if (before === undefined && conserves(planned)) log.integral = integrateFirstField(arena, hierarchy, planned);
      if (kept.has(hierarchy.steps)) log.snapshots.push(takeSnapshot(arena, domain, levels, time));
      if (mainAxis === undefined || before === undefined) return;
      for (const { index, placements } of levels) {
        for (const { cells, frame } of placements) {
          const ends = [cells.lo, cells.hi].map(
            (corner) => domain.lower[mainAxis] + corner[mainAxis] * domain.spacingAt(index),
          );
          if (!frame) log.intervals.push([...ends, before, time, index]);
        }
      }
    },
    conclude,
  };
}

/** Visits the finest data at each place. Rotated grids are judged by what they have given to the base grid. */
export function forEachFinest(
  arena: Arena,
  { levels }: BoxHierarchy,
  { setup }: PlannedCauchy,
  visit: (place: Vector, fields: Float64Array, level: number) => void,
): void {
  const judged = setup.adaptivity?.rotated ? levels.slice(0, 1) : levels;
  for (const { grids, index } of judged) {
    for (const grid of grids) {
      for (const part of bareParts(setup.domain, grid, judged[index + 1]))
        forEachPoint(arena, grid, part, (place, fields) => visit(place, fields, index));
    }
  }
}

const WITH_EXACT = "if the exact solution is known";

export const CAUCHY_VALUES = {
  error: { meaning: "largest error in {the field}, on the finest data at each place", when: WITH_EXACT },
  rmsError: { meaning: "its root mean square over the domain", when: WITH_EXACT },
  centralValue: { meaning: "{the field} at {the centre}, at the end" },
  integralChange: { meaning: "change in the integral of {the first field}", when: "if it should be conserved" },
  refinedShare: { meaning: "share of the domain on level 1, averaged over time" },
} as const;

/**
 * The distance from the exact solution, if that is known at this time. A base vertex holds the finest value there. A base
 * cell holds a mean or an interpolation, whose own error may far exceed the solution's, so the finest cells are weighed.
 */
function measureErrors(
  arena: Arena,
  hierarchy: BoxHierarchy,
  planned: PlannedCauchy,
): { error: number; rmsError: number } | undefined {
  const { scenario, setup } = planned;
  const { centring, ratio, dimensions } = setup.domain;
  const exact = scenario.exact?.(hierarchy.time);
  if (!exact) return undefined;
  const errorAt = (place: Vector, fields: Float64Array): number => scenario.show(fields)[0] - exact(place);
  const [base] = hierarchy.levels[0].grids;
  let largest = 0;
  let squares = 0;
  forEachFinest(arena, hierarchy, planned, (place, fields, level) => {
    const error = errorAt(place, fields);
    largest = Math.max(largest, Math.abs(error));
    if (centring === "cell") squares += error ** 2 / ratio ** (level * dimensions);
  });
  if (centring === "vertex") {
    forEachPoint(arena, base, base.points, (place, fields) => {
      squares += errorAt(place, fields) ** 2;
    });
  }
  if (!Number.isFinite(largest)) return undefined;
  return { error: largest, rmsError: Math.sqrt(squares / boxVolume(base.points)) };
}

export function measureValues(
  arena: Arena,
  hierarchy: BoxHierarchy,
  planned: PlannedCauchy,
  log: Log,
): Found<typeof CAUCHY_VALUES> {
  return {
    ...measureErrors(arena, hierarchy, planned),
    centralValue: log.history[log.history.length - 1][1],
    integralChange: conserves(planned) ? integrateFirstField(arena, hierarchy, planned) - log.integral : undefined,
    refinedShare: sumOver(log.history, (row) => row[2]) / log.history.length,
  };
}
