import type { Space } from "../numerics/gmres.ts";
import type { Arena } from "../wasm/arena.ts";
import type { Pointer } from "../wasm/kernels.ts";

/** Vectors of an even number of doubles in the module's memory. Each is made when it is first asked for. */
export function krylovSpace(arena: Arena, size: number): Space<Pointer> & { free(): void } {
  const vectors: Pointer[] = [];
  return {
    vector(index) {
      vectors[index] ??= arena.allocate(8 * size);
      return vectors[index];
    },
    dot: (a, b) => arena.kernels.sumProducts(a, b, size, 1, 1, 0, 0),
    add: (out, keep, x, weight) => arena.kernels.addScaled(out, keep, x, weight, size),
    free() {
      for (const vector of vectors.splice(0)) arena.free(vector);
    },
  };
}
