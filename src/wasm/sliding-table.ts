import type { Arena } from "./arena.ts";
import type { Pointer } from "./kernels.ts";

export interface TableContents {
  /** Doubles in each entry. */
  readonly width: number;
  /** The entries that exist. No other is ever computed. */
  readonly lowest: number;
  readonly highest: number;
  /** Writes entries `from` to `to` into `out`, starting at `out[at]`. */
  fill(from: number, to: number, out: Float64Array, at: number): void;
}

/** A window onto a long table of computed entries, which follows the range in use and keeps what it has computed. */
export class SlidingTable {
  private readonly arena: Arena;
  private readonly contents: TableContents;
  private readonly entryBytes: number;
  private block: Pointer = 0;
  private first = 0;
  private last = -1;

  constructor(arena: Arena, contents: TableContents) {
    this.arena = arena;
    this.contents = contents;
    this.entryBytes = 8 * contents.width;
  }

  /** Makes entries `from` to `to` available, as far as they exist. Earlier addresses may then be stale. */
  cover(from: number, to: number): void {
    const first = Math.max(from, this.contents.lowest);
    const last = Math.min(to, this.contents.highest);
    if (first <= last && (first < this.first || last > this.last)) this.slide(first, last);
  }

  address(entry: number): Pointer {
    return this.block + (entry - this.first) * this.entryBytes;
  }

  close(): void {
    if (this.block !== 0) this.arena.free(this.block);
  }

  private slide(from: number, to: number): void {
    const { arena, contents, entryBytes } = this;
    // Room to drift, so that the cost of moving is spread over many slices.
    const slack = 64 + ((to - from) >> 3);
    const first = Math.max(from - slack, contents.lowest);
    const last = Math.min(to + slack, contents.highest);
    const block = arena.allocate((last - first + 1) * entryBytes);
    const at = (entry: number): Pointer => block + (entry - first) * entryBytes;

    const keptFirst = Math.max(first, this.first);
    const keptLast = Math.min(last, this.last);
    if (keptFirst <= keptLast) {
      arena.copy(at(keptFirst), this.address(keptFirst), (keptLast - keptFirst + 1) * entryBytes);
      if (first < keptFirst) contents.fill(first, keptFirst - 1, arena.doubles, at(first) / 8);
      if (keptLast < last) contents.fill(keptLast + 1, last, arena.doubles, at(keptLast + 1) / 8);
    } else {
      contents.fill(first, last, arena.doubles, at(first) / 8);
    }
    this.close();
    this.block = block;
    this.first = first;
    this.last = last;
  }
}
