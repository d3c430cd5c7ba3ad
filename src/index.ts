// The library. Everything exported here is documented in docs/library.md, and stays.
import type { z } from "zod";
import type { RunOptions } from "./core/context.ts";
import type { Result } from "./core/result.ts";
import { problem as convergeProblem, type convergeSchema } from "./problems/converge/problem.ts";
import { problem as evolveProblem } from "./problems/evolve/problem.ts";
import type { evolveSchema } from "./problems/evolve/schema.ts";
import { solve } from "./problems/prepare.ts";

export type { Complex } from "./core/complex.ts";
export type { Progress, RunOptions } from "./core/context.ts";
export { type Fault, InputError, RunError } from "./core/errors.ts";
export type { Cost, Estimate, Result, Series } from "./core/result.ts";
export { version } from "./core/version.ts";

export type EvolveParameters = z.input<typeof evolveSchema>;
export type ConvergeParameters = z.input<typeof convergeSchema>;

/** Evolves one mode of a field, from a pulse, an orbiting charge, or your own potential, source and data. */
export function evolve(parameters: EvolveParameters = {}, options?: RunOptions): Promise<Result> {
  return solve(evolveProblem, parameters, options);
}

/** Records an evolution, plays it back on finer grids, and measures its order of convergence. */
export function converge(parameters: ConvergeParameters = {}, options?: RunOptions): Promise<Result> {
  return solve(convergeProblem, parameters, options);
}
