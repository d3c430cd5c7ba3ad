import type { Arena } from "../../dist/wasm/arena.js";
import type { Pointer } from "../../dist/wasm/kernels.js";
import type * as plain from "../plain/kernels.ts";

/** One kernel's work, done on an image: a flat array of doubles whose first `outputs` receive the result. */
export interface KernelBenchmark {
  readonly title: string;
  /** The name of the plain and C kernels, and their sizes. */
  readonly kernel: keyof typeof plain;
  readonly sizes: readonly number[];
  readonly image: Float64Array;
  readonly outputs: number;
  /** Cells, points or nodes in one repeat; and for each, its floating-point operations and the bytes that it fetches. */
  readonly units: number;
  readonly flops: number;
  readonly bytes: number;
  /** The work of one repeat by the package's own kernels. */
  simd(arena: Arena, image: Pointer): () => void;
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

/** Smooth numbers of order 1. */
export function wave(length: number, rate = 0.01): Float64Array {
  return new Float64Array(length).map((_, k) => Math.cos(rate * (k >> 1) + 1.5 * (k & 1)));
}
