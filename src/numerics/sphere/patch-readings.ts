import { polar } from "../../core/complex.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { PatchGrid } from "./patch-grid.ts";

/** Where an interpolated value goes, in bytes; its angles; and the angle of the dyad in which it is wanted. */
export interface Target {
  readonly byte: number;
  readonly θ: number;
  readonly φ: number;
  readonly γ: number;
}

/** A weight this near 1 means that a place lies on a line of the grid, as the ghosts along a cube's edges do. */
const ON_LINE = 1e-11;

/** Interpolations from padded patches to some fixed places, as records for `interpolateOnPatches`. */
export class PatchReadings {
  private readonly arena: Arena;
  private readonly grid: PatchGrid;
  private readonly records: Pointer;
  /** For each target, the angle from the dyad that is read to the one that is wanted. */
  private readonly turns: readonly number[];
  private readonly phases = new Map<number, Pointer>();

  constructor(arena: Arena, grid: PatchGrid, targets: readonly Target[], usesGhosts: boolean) {
    const { width, row } = grid;
    const bytes = 16 + 16 * width;
    this.arena = arena;
    this.grid = grid;
    this.records = arena.allocate(bytes * targets.length);
    this.turns = targets.map(({ byte, θ, φ, γ }, k) => {
      const { first, weights, γ: own } = grid.read(θ, φ, usesGhosts);
      const [i, j] = weights.map((along) =>
        along.findIndex((_, n) => along.every((weight, other) => Math.abs(weight - Number(other === n)) < ON_LINE)),
      );
      const at = this.records + bytes * k;
      const write = (start: number, stride: number, along: ArrayLike<number>, lines: ArrayLike<number>): void => {
        arena.integers.set([byte, 16 * start, 16 * stride, lines.length], at / 4);
        arena.doubles.set(along, at / 8 + 2);
        arena.doubles.set(lines, at / 8 + 2 + width);
      };
      if (i >= 0) write(first + i, row, weights[1], [1]);
      else if (j >= 0) write(first + j * row, 1, weights[0], [1]);
      else write(first, 1, weights[0], weights[1]);
      return γ - own;
    });
  }

  /** Writes the first `count` targets. Each imaginary part goes `imaginary` bytes after its real part. */
  apply(out: Pointer, imaginary: number, padded: Pointer, spin: number, count = this.turns.length): void {
    const { arena, grid, phases } = this;
    const table = phases.get(spin) ?? arena.storeComplex(this.turns.map((turn) => polar(1, spin * turn)));
    phases.set(spin, table);
    arena.kernels.interpolateOnPatches(out, imaginary, padded, 16 * grid.row, this.records, table, count, grid.width);
  }
}
