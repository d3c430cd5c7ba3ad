import type { Pointer } from "../../wasm/kernels.ts";
import type { Box, Vector } from "./box.ts";
import type { Domain } from "./domain.ts";
import type { Frame, Grid, Storage } from "./grid.ts";
import type { Mover } from "./mover.ts";
import type { Stencil } from "./stencils.ts";
import type { Walls } from "./walls.ts";

/** All that the hierarchy knows of an equation and its time stepper. */
export interface Method extends Storage {
  /** Buffers 0 to `history` − 1 describe a step that has been taken, with their ghosts. Finer levels read them. */
  readonly history: number;
  /** The weights of those buffers that give the state at the fraction θ of the step. */
  weightsAt(θ: number): number[];
  readonly prolongation: Stencil;
  readonly restriction: Stencil;
  /** Points at the edge of a level that are blended with the coarser solution; 0 for none. */
  readonly zone: number;
  /** If the levels are to conserve: the buffer of the flux along x, below each cell. Those along y and z follow it. */
  readonly fluxBuffer?: number;
  /** Steps a level from t, which is the fraction θ of its parent's step. The ghosts of its state are filled. */
  step(level: Level, θ: number, t: number, dt: number): void;
  /** The local error of one step, in a grid whose ghosts are filled. It may use all buffers but the state. */
  estimate(grid: Grid, t: number, dt: number): Estimates;
}

/** A grid of one buffer, with the error in its first field. Sample n is at the point `first` + 2n of the grid estimated. */
export interface Estimates {
  readonly samples: Grid;
  readonly at: Pointer;
  readonly first: Vector;
}

/** What all levels of a hierarchy share. */
export interface Setting {
  readonly mover: Mover;
  readonly domain: Domain;
  readonly walls: Walls;
  readonly method: Method;
}

/** Where a grid lies: on cells of its level, or on indices of its own in a turned frame. */
export interface Placement {
  readonly cells: Box;
  readonly frame?: Frame;
}

/** The grids of one spacing, and their ties to the next coarser level. */
export interface Level {
  readonly index: number;
  readonly placements: readonly Placement[];
  readonly grids: readonly Grid[];
  /** Takes what it needs from the step that the coarser level has just made. */
  begin(): void;
  /** Fills the ghosts of a buffer, for time t. Where no sibling has them, they are these weights of the coarser history. */
  fill(buffer: number, weights: readonly number[], t: number): void;
  /** Fills the ghosts of the state, when the coarser level is at the same time. */
  fillInSync(t: number): void;
  /** Ends a step, which has brought it to the fraction θ of the coarser one. */
  finish(θ: number, dt: number): void;
  /** Gives its solution to the coarser level, whose step was `coarseDt`. */
  restrict(coarseDt: number): void;
  /** Fills a new level's state from the one that it replaces, and elsewhere from the coarser level. */
  adopt(old: Level | undefined): void;
  close(): void;
}
