import type { Pointer } from "../../wasm/kernels.ts";
import type { Patch } from "./patch.ts";

// The words of this folder. A *slice* is a null line of grid *points*; it is integrated in order of rising point
// index, from *upstream* to *downstream*. Each *level* has half the spacing of the one before and its own integer
// coordinates, so (slice j, point i) is (2j, 2i) one level finer. A *patch* is one interval of one level.

/** All that the hierarchy knows of an equation and its discretisation. */
export interface Scheme {
  /** Doubles at each point, for all fields together. Even, since kernels move pairs. */
  readonly width: number;
  /** Points upstream that a cell reads, and so the ghost points at the start of a patch. */
  readonly ghosts: number;
  /** Points downstream that a cell reads on earlier slices, and so the ghost points at the end of a patch. Even. */
  readonly trailing?: number;
  /** Slices and points back that a cell or an error estimate reads. */
  readonly reach: number;
  /** Degree of the interpolating polynomials; odd. */
  readonly degree: number;
  /** True if the solution has a kink on the diagonal, point = slice. No interpolation then crosses it. */
  readonly seam: boolean;
  /** True if each slice begins on that diagonal, as at a regular centre. The points upstream of it hold nothing. */
  readonly axis?: boolean;
  /** A known jump across any curve. Interpolation crosses it, and corrects for it. */
  readonly discontinuity?: Discontinuity;
  /** Starts work on a new patch. */
  open(patch: Patch): Stepper;
}

/** A curve that crosses each slice once, and moves downstream from slice to slice. */
export interface Discontinuity {
  /** The last point of a slice that is upstream of it. An event is on the same side on every level. */
  lastUpstream(level: number, slice: number): number;
  /** Adds `weight` times the upstream solution less the downstream one, both continued to a point, to `target`. */
  addJump(target: Pointer, weight: number, level: number, slice: number, point: number): void;
}

/** A scheme at work on one patch, with whatever it caches there. Each method acts on the patch's newest slice. */
export interface Stepper {
  /**
   * Writes the physical data of a patch that begins where its slice does, and returns the first point left to integrate.
   * On slices that are given whole, that is `patch.last + 1`.
   */
  setBoundary(): number;
  /** Integrates points `from` to `to` from the stored values upstream and on earlier slices. May be repeated. */
  advance(from: number, to: number): void;
  /** Writes the `trailing` points of a patch that ends where its slice does. All before them are integrated. */
  setEnd?(): void;
  /** For AdaptiveRefinement: writes the local error at `count` points, `stride` apart. Slice and points are even. */
  estimateError?(errors: Pointer, from: number, stride: number, count: number): void;
  close?(): void;
}
