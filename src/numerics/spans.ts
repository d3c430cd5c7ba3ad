import type { Arena } from "../wasm/arena.ts";
import type { Pointer } from "../wasm/kernels.ts";

/** One row of a matrix that is zero outside a run of columns. */
export interface SpanRow {
  readonly first: number;
  readonly values: Float64Array;
}

/** A real matrix of such rows, laid out for the kernels. */
export class SpanMatrix {
  readonly rows: readonly SpanRow[];
  readonly table: Pointer;
  readonly values: Pointer;
  /** Stored entries. */
  readonly size: number;
  private readonly arena: Arena;

  constructor(arena: Arena, rows: readonly SpanRow[]) {
    this.arena = arena;
    this.rows = rows;
    this.size = rows.reduce((sum, row) => sum + row.values.length, 0);
    this.table = arena.allocate(16 * rows.length);
    this.values = arena.allocate(8 * this.size);
    const { integers, doubles } = arena;
    let stored = 0;
    rows.forEach(({ first, values }, index) => {
      const entry = this.table / 4 + 4 * index;
      integers[entry] = first;
      integers[entry + 1] = values.length;
      integers[entry + 2] = stored;
      doubles.set(values, this.values / 8 + stored);
      stored += values.length;
    });
  }

  /** out = this · x, for complex vectors. */
  multiply(out: Pointer, x: Pointer): void {
    this.arena.kernels.multiplySpans(out, this.table, this.values, this.rows.length, x, false);
  }

  /** out += this · x. */
  multiplyAdd(out: Pointer, x: Pointer): void {
    this.arena.kernels.multiplySpans(out, this.table, this.values, this.rows.length, x, true);
  }
}

export function endOf({ first, values }: SpanRow): number {
  return first + values.length;
}

/** The same row, stored over the wider run of columns from `first` up to `end`. */
export function widened(row: SpanRow, first: number, end: number): SpanRow {
  const values = new Float64Array(end - first);
  if (row.values.length > 0) values.set(row.values, row.first - first);
  return { first, values };
}

/** The row `left` times the matrix `right`. */
export function rowProduct(left: SpanRow, right: readonly SpanRow[]): SpanRow {
  let [first, end] = [Infinity, 0];
  for (let k = left.first; k < endOf(left); k++) {
    first = Math.min(first, right[k].first);
    end = Math.max(end, endOf(right[k]));
  }
  const values = new Float64Array(Math.max(0, end - first));
  for (let k = 0; k < left.values.length; k++) {
    const factor = left.values[k];
    const row = right[left.first + k];
    if (factor === 0) continue;
    for (let n = 0, at = row.first - first; n < row.values.length; n++, at++) values[at] += factor * row.values[n];
  }
  return { first: Math.min(first, end), values };
}
