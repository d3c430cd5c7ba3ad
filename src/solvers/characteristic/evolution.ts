import type { Context } from "../../core/context.ts";
import { RunError } from "../../core/errors.ts";
import { AdaptiveRefinement, type AdaptiveSettings } from "../../mesh/slices/adaptive.ts";
import { compositeSlice, type Segment } from "../../mesh/slices/composite.ts";
import { type Refinement, SliceHierarchy, type Tail } from "../../mesh/slices/hierarchy.ts";
import { Playback } from "../../mesh/slices/playback.ts";
import type { Recording } from "../../mesh/slices/recording.ts";
import type { Scheme } from "../../mesh/slices/scheme.ts";
import { type Arena, withArena } from "../../wasm/arena.ts";
import { DiamondScheme } from "./diamond.ts";
import { type Grid, type Order, refined, type WaveEquation } from "./equation.ts";
import { Starter } from "./startup/initial-data.ts";
import type { Startup } from "./startup/methods.ts";
import type { InitialData } from "./startup/strip.ts";

export interface Setup {
  readonly equation: WaveEquation;
  /** The base level. */
  readonly grid: Grid;
  readonly order: Order;
  readonly startup: Startup;
  readonly refinement: AdaptiveSettings;
  /** The base slice to keep whole. */
  readonly keptSlice: number;
  readonly tail?: Tail;
}

export interface Evolution {
  readonly grid: Grid;
  /** Re and Im of Ψ on the worldline, at each base slice. */
  readonly worldline: Float64Array;
  readonly keptSlice: Segment[];
  readonly recording: Recording;
  readonly cells: number;
  readonly reintegratedCells: number;
  readonly startupCells: number;
}

/** Integrates the whole domain, refining where the error estimate asks for it. */
export function evolveAdaptively(setup: Setup, context: Context): Promise<Evolution> {
  const adaptive = (arena: Arena, scheme: Scheme): Refinement =>
    new AdaptiveRefinement(arena, scheme, setup.refinement);
  return integrateDomain(setup, adaptive, context, "evolving");
}

/** Repeats an evolution of `setup` on the hierarchy that it recorded, with every spacing divided by `factor`. */
export function playBack(setup: Setup, recording: Recording, factor: number, context: Context): Promise<Evolution> {
  const finer = { ...setup, grid: refined(setup.grid, factor), keptSlice: setup.keptSlice * factor };
  return integrateDomain(finer, () => new Playback(recording, factor), context, `playing back ×${factor}`);
}

function integrateDomain(
  setup: Setup,
  refinementFor: (arena: Arena, scheme: Scheme) => Refinement,
  context: Context,
  stage: string,
): Promise<Evolution> {
  const { equation, grid, order, startup } = setup;
  return withArena(async (arena) => {
    if (context.isDue()) await context.report(0, stage);
    const starter = new Starter(arena, equation);
    const given: InitialData[] = [];
    const scheme = new DiamondScheme(arena, equation, order, grid, (level) => {
      given[level] ??= starter.initialData(order, startup, refined(grid, 2 ** level));
      return given[level];
    });
    const hierarchy = new SliceHierarchy(arena, scheme, grid.cells, refinementFor(arena, scheme), setup.tail);
    const { root } = hierarchy;

    const worldline = new Float64Array(2 * (grid.cells + 1));
    let keptSlice: Segment[] = [];
    for (let slice = 0; slice <= grid.cells; slice++) {
      if (slice > 0) hierarchy.step();
      const { doubles } = arena;
      // Each point depends on the one before it, so a NaN anywhere reaches the end of its slice.
      const end = root.address(0, grid.cells) / 8;
      if (!Number.isFinite(doubles[end] + doubles[end + 1])) throw blownUp(arena, hierarchy, grid);
      const diagonal = root.address(0, slice) / 8;
      worldline[2 * slice] = doubles[diagonal];
      worldline[2 * slice + 1] = doubles[diagonal + 1];
      if (slice === setup.keptSlice) keptSlice = compositeSlice(arena, root);
      if (context.isDue()) await context.report(slice / grid.cells, stage);
    }

    const { cells, reintegratedCells } = hierarchy;
    const recording = hierarchy.close();
    return { grid, worldline, keptSlice, recording, cells, reintegratedCells, startupCells: starter.cells };
  });
}

function blownUp(arena: Arena, { root }: SliceHierarchy, { step, cells }: Grid): RunError {
  const values = arena.read(root.address(0, 0), 2 * (cells + 1));
  const point = values.findIndex((value) => !Number.isFinite(value)) >> 1;
  const [rv, ru] = [root.slice, point < 0 ? cells : point].map((index) => Number((index * step).toPrecision(6)));
  return new RunError(
    `The field is no longer finite at rv = ${rv}, ru = ${ru}. Try a smaller step. ` +
      "If the potential is negative somewhere, the solution itself may grow without bound: try a smaller size.",
  );
}
