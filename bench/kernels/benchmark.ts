import type { Arena } from "../../dist/wasm/arena.js";
import type { Pointer } from "../../dist/wasm/kernels.js";

/** One kernel's work, done on an image: a flat array of doubles whose first `outputs` receive the result. */
export interface KernelBenchmark {
  readonly title: string;
  /** Cells or points computed in one repeat. */
  readonly units: number;
  readonly image: Float64Array;
  readonly outputs: number;
  /** The C kernel's name and sizes. */
  readonly native: readonly [kernel: string, ...sizes: number[]];
  /** Each returns the work of one repeat, having prepared whatever the package would cache. */
  wasm(arena: Arena, image: Pointer): () => void;
  typescript(image: Float64Array): () => void;
}

export function joined(...parts: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
