import type { Arena } from "../wasm/arena.ts";
import type { Pointer } from "../wasm/kernels.ts";

/** The columns from `first` up to but not including `end`. */
export type Span = readonly [first: number, end: number];

/** A real matrix that is zero outside one span in each row, laid out for the kernels. It starts as zeros. */
export class SpanMatrix {
  readonly spans: readonly Span[];
  readonly table: Pointer;
  readonly values: Pointer;
  /** Stored entries. */
  readonly size: number;
  private readonly arena: Arena;
  /** For each row, where its column 0 would be among the arena's doubles. */
  private readonly origins: number[] = [];

  constructor(arena: Arena, spans: readonly Span[]) {
    this.arena = arena;
    this.spans = spans;
    this.size = spans.reduce((sum, span) => sum + span[1] - span[0], 0);
    this.table = arena.allocate(16 * spans.length);
    this.values = arena.allocate(8 * this.size);
    const { integers } = arena;
    for (let row = 0, stored = 0, entry = this.table / 4; row < spans.length; row++, entry += 4) {
      const first = spans[row][0];
      integers[entry] = first;
      integers[entry + 1] = spans[row][1] - first;
      integers[entry + 2] = stored;
      this.origins.push(this.values / 8 + stored - first);
      stored += spans[row][1] - first;
    }
  }

  /** Adds to one entry, which must lie in its row's span. */
  add(row: number, column: number, value: number): void {
    this.arena.doubles[this.origins[row] + column] += value;
  }

  /** Adds `factor` times `values[from]` … `values[to − 1]` to a row, from `column` on. */
  addRun(row: number, column: number, factor: number, values: Float64Array, from = 0, to = values.length): void {
    const { doubles } = this.arena;
    for (let k = from, at = this.origins[row] + column; k < to; k++, at++) doubles[at] += factor * values[k];
  }

  /** Adds `factor` times a row of another matrix to a row of this one. */
  addRow(row: number, factor: number, other: SpanMatrix, otherRow: number): void {
    const span = other.spans[otherRow];
    const origin = other.origins[otherRow];
    this.addRun(row, span[0], factor, this.arena.doubles, origin + span[0], origin + span[1]);
  }

  entry(row: number, column: number): number {
    return this.arena.doubles[this.origins[row] + column];
  }

  /** out = this · x, for complex vectors. */
  multiply(out: Pointer, x: Pointer): void {
    this.arena.kernels.multiplySpans(out, this.table, this.values, this.spans.length, x, false);
  }

  /** out += this · x. */
  multiplyAdd(out: Pointer, x: Pointer): void {
    this.arena.kernels.multiplySpans(out, this.table, this.values, this.spans.length, x, true);
  }
}
