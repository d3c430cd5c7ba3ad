import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { Refinement } from "./hierarchy.ts";
import type { Intervals } from "./intervals.ts";
import type { Patch } from "./patch.ts";
import { nestingMargin } from "./regridder.ts";
import type { Scheme } from "./scheme.ts";

export interface AdaptiveSettings {
  /** Finer levels allowed. */
  readonly levels: number;
  /** Refine where the smoothed local error exceeds this. */
  readonly threshold: number;
  /**
   * The ramp, Thornburg (2010) eq. (7), in base steps: level ℓ keeps `delay` + (ℓ − 1) `stagger` away from the first
   * slice and from the start of each slice, where junk is not worth resolving.
   */
  readonly delay: number;
  readonly stagger: number;
}

/** Errors are estimated at every 4th point of every 4th slice, which adds about 1/16 to the work (§5.1). */
const SAMPLING = 4;

/** Points added on each side of a flagged run. A feature at rest in space drifts SAMPLING of them between regrids. */
const BUFFER = 2 * SAMPLING;

/** Intervals closer than this are joined: a patch's upkeep costs about as much as the cells between them. */
const JOINING_GAP = 32;

/** Levels that the ramp allows on the initial faces. */
export function levelsAtStart({ levels, delay, stagger }: AdaptiveSettings): number {
  if (delay > 0) return 0;
  return stagger > 0 ? Math.min(levels, 1) : levels;
}

/** Refines where a scheme's error estimate asks for it. */
export class AdaptiveRefinement implements Refinement {
  readonly initialLevels: number;

  private readonly arena: Arena;
  private readonly scheme: Scheme;
  private readonly settings: AdaptiveSettings;
  /** For the patches of each level, the first slice and first point that their children may cover. */
  private readonly rampStart: number[];
  /** Room for `capacity` errors, and then for the runs found among them. */
  private scratch: Pointer;
  private capacity = 0;

  constructor(arena: Arena, scheme: Scheme, settings: AdaptiveSettings) {
    const { levels, delay, stagger } = settings;
    this.arena = arena;
    this.scheme = scheme;
    this.settings = settings;
    this.initialLevels = levelsAtStart(settings);
    this.rampStart = Array.from({ length: levels }, (_, level) => Math.ceil((delay + level * stagger) * 2 ** level));
    this.scratch = arena.allocate(0);
  }

  /**
   * The paper also rests a new or moved patch for 8 or 16 slices, to let interpolation noise decay (§5.3.1). Here
   * the estimate reads even points of even slices, which interpolation only copies, so it does not see that noise;
   * and the rest would let a pulse that crosses the slices outrun its refinement.
   */
  isDue({ slice, level }: Patch): boolean {
    return slice % SAMPLING === 0 && level < this.settings.levels && slice > this.rampStart[level];
  }

  choose(patch: Patch, wanted: Intervals): void {
    const { arena } = this;
    const { reach } = this.scheme;
    const lowest = this.rampStart[patch.level];
    const from = SAMPLING * Math.ceil(Math.max(patch.first + reach, lowest) / SAMPLING);
    const count = Math.floor((patch.last - from) / SAMPLING) + 1;

    if (count > 0) {
      this.reserve(count);
      const runs = this.scratch + 8 * this.capacity;
      patch.stepper.estimateError(this.scratch, from, SAMPLING, count);
      const runCount = arena.kernels.findFlaggedRuns(runs, this.scratch, count, this.settings.threshold);
      for (let run = 0; run < runCount; run++) {
        const first = from + SAMPLING * arena.integers[runs / 4 + 2 * run];
        const last = from + SAMPLING * arena.integers[runs / 4 + 2 * run + 1];
        // Any input of a flagged estimate may be the inaccurate one, so all of them are refined.
        wanted.add(first - reach - BUFFER, last + BUFFER, JOINING_GAP);
      }
    }

    // A level stays where a finer one still needs it.
    const room = nestingMargin(this.scheme) + BUFFER;
    for (const child of patch.children) {
      for (const { first, last } of child.children) wanted.add((first >> 2) - room, (last >> 2) + room, JOINING_GAP);
    }
    wanted.clip(lowest, patch.last);
  }

  private reserve(count: number): void {
    if (count <= this.capacity) return;
    this.arena.free(this.scratch);
    this.capacity = 2 * count;
    this.scratch = this.arena.allocate(16 * this.capacity);
  }
}
