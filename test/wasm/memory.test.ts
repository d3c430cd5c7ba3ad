import fc from "fast-check";
import { expect, test } from "vitest";
import { RunError } from "../../src/core/errors.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { Heap } from "../../src/wasm/heap.ts";
import { SlidingTable } from "../../src/wasm/sliding-table.ts";

test("blocks are aligned, zeroed and disjoint, and freed space joins up again", () => {
  const requests = fc.array(fc.tuple(fc.integer({ min: 1, max: 40_000 }), fc.boolean(), fc.nat()), { maxLength: 60 });
  const property = fc.property(requests, (steps) => {
    const heap = new Heap(new WebAssembly.Memory({ initial: 1 }), 100);
    const live = [];
    const view = ({ start, doubles }) => heap.doubles.subarray(start / 8, start / 8 + doubles);
    const free = (block) => {
      expect(view(block).every((value) => value === block.start)).toBe(true);
      heap.free(block.start, 8 * block.doubles);
    };
    for (const [doubles, freeing, pick] of steps) {
      const block = { start: heap.allocate(8 * doubles), doubles };
      expect(block.start % 16).toBe(0);
      expect(view(block).every((value) => value === 0)).toBe(true);
      view(block).fill(block.start);
      live.push(block);
      if (freeing) free(live.splice(pick % live.length, 1)[0]);
    }
    live.forEach(free);
    expect(heap.allocate(2e7)).toBe(128);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a run that fails, for want of memory or otherwise, gives back all it took", async () => {
  const before = await withArena((arena) => arena.allocate(1000));
  const greedy = withArena((arena) => [arena.allocate(1000), arena.allocate(2 ** 31)]);
  await expect(greedy).rejects.toThrow(RunError);
  expect(await withArena((arena) => arena.allocate(1000))).toBe(before);
});

test("a sliding table computes each entry once as it drifts, and none that does not exist", () =>
  withArena((arena) => {
    const computed = [];
    const table = new SlidingTable(arena, {
      width: 2,
      lowest: -1000,
      highest: 30,
      fill(from, to, out, at) {
        for (let entry = from; entry <= to; entry++) {
          computed.push(entry);
          out.set([entry, 2 * entry], at + 2 * (entry - from));
        }
      },
    });
    for (let first = 0; first >= -1000; first--) {
      table.cover(first, first + 30);
      expect([...arena.read(table.address(first + 30), 2)]).toEqual([first + 30, 2 * first + 60]);
      expect(arena.read(table.address(first), 1)[0]).toBe(first);
    }
    expect(computed.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 1031 }, (_, k) => k - 1000));
  }));
