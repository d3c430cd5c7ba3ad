import type { Arena } from "../../dist/wasm/arena.js";
import type { Pointer } from "../../dist/wasm/kernels.js";
import type * as plain from "../plain/kernels.ts";

/** A kernel's work, done on an image: a flat array of doubles whose first `outputs` receive the result. */
export interface Workload {
  /** The name of the C kernel, and its sizes. */
  readonly kernel: string;
  readonly sizes: readonly number[];
  readonly image: Float64Array;
  readonly outputs: number;
  /** The work of one repeat by the package's own kernels. */
  simd(arena: Arena, image: Pointer): () => void;
}

/** One that has a plain version too. */
export interface KernelBenchmark extends Workload {
  readonly title: string;
  readonly kernel: keyof typeof plain;
  /** Cells, points or nodes in one repeat; and for each, its floating-point operations and the bytes that it fetches. */
  readonly units: number;
  readonly flops: number;
  readonly bytes: number;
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
