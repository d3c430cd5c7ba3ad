import type { Arena } from "../wasm/arena.ts";
import type { Pointer } from "../wasm/kernels.ts";

/** A real square matrix of even order, which is filled in, factored, and then solves systems. */
export class PivotedMatrix {
  readonly order: number;
  private readonly arena: Arena;
  private readonly at: Pointer;
  private readonly pivots: Pointer;

  constructor(arena: Arena, order: number) {
    this.arena = arena;
    this.order = order;
    this.at = arena.allocate(8 * order * order);
    this.pivots = arena.allocate(4 * order);
  }

  /** By rows. Do not hold them across an allocation. */
  get entries(): Float64Array {
    return this.arena.doubles.subarray(this.at / 8, this.at / 8 + this.order ** 2);
  }

  factor(): void {
    this.arena.kernels.factorPivoted(this.at, this.pivots, this.order);
  }

  /** In place. */
  solve(vector: Pointer): void {
    this.arena.kernels.solvePivoted(vector, this.at, this.pivots, this.order);
  }
}
