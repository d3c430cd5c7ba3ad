import type { RunOptions } from "../core/context.ts";
import { short } from "../core/text.ts";

/** One computed number, held against something independent. */
export interface Check {
  readonly quantity: string;
  readonly computed: number;
  readonly expected: number;
  /** In words, how far `computed` may stray. */
  readonly tolerance: string;
  readonly passed: boolean;
}

/** A result that `nullcone verify` reproduces. */
export interface Case {
  readonly name: string;
  readonly summary: string;
  /** Where the expected values come from. */
  readonly citation: string;
  /** Run only when named, or with --all. */
  readonly slow?: boolean;
  run(options: RunOptions): Promise<Check[]>;
}

// Each comparison is written so that NaN fails it.

export function within(quantity: string, computed: number, expected: number, tolerance: number): Check {
  const passed = Math.abs(computed - expected) <= tolerance;
  return { quantity, computed, expected, tolerance: `± ${short(tolerance)}`, passed };
}

export function atMost(quantity: string, computed: number, expected: number, limit: number): Check {
  return { quantity, computed, expected, tolerance: `≤ ${short(limit)}`, passed: computed <= limit };
}

export function atLeast(quantity: string, computed: number, expected: number, limit: number): Check {
  return { quantity, computed, expected, tolerance: `≥ ${short(limit)}`, passed: computed >= limit };
}
