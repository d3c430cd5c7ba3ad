// The library. Everything exported here is documented in docs/library.md, and stays.
import type { z } from "zod";
import { threadPool } from "#threads";
import type { RunOptions } from "./core/context.ts";
import { threadFaults } from "./core/limits.ts";
import type { Result } from "./core/result.ts";
import type { convergeSchema } from "./problems/converge/problem.ts";
import type { evolveSchema } from "./problems/evolve/schema.ts";
import type { fluxSchema } from "./problems/flux/problem.ts";
import { execute, prepare } from "./problems/prepare.ts";
import { entryOf } from "./problems/registry.ts";
import type { ringdownSchema } from "./problems/ringdown/problem.ts";
import type { selfForceSchema } from "./problems/self-force/problem.ts";
import type { waveformSchema } from "./problems/waveform/schema.ts";

export type { Complex } from "./core/complex.ts";
export type { Progress, RunOptions } from "./core/context.ts";
export { type Fault, InputError, RunError } from "./core/errors.ts";
export type { Cost, Estimate, Result, Series } from "./core/result.ts";
export { version } from "./core/version.ts";

export type EvolveParameters = z.input<typeof evolveSchema>;
export type FluxParameters = z.input<typeof fluxSchema>;
export type SelfForceParameters = z.input<typeof selfForceSchema>;
export type RingdownParameters = z.input<typeof ringdownSchema>;
export type WaveformParameters = z.input<typeof waveformSchema>;
export type ConvergeParameters = z.input<typeof convergeSchema>;

async function solve(name: string, parameters: unknown, options: RunOptions = {}): Promise<Result> {
  const { problem } = await entryOf(name).load();
  const plan = prepare(problem, parameters, threadFaults(options.threads));
  return execute(problem, plan, options, { executor: threadPool(options.threads) });
}

/** Evolves one mode of a field, from a pulse, an orbiting particle, or your own potential, source and data. */
export function evolve(parameters: EvolveParameters = {}, options?: RunOptions): Promise<Result> {
  return solve("evolve", parameters, options);
}

/** The energy and angular momentum that an orbiting particle sends to infinity and into the hole. */
export function flux(parameters: FluxParameters, options?: RunOptions): Promise<Result> {
  return solve("flux", parameters, options);
}

/** The self-force on an orbiting scalar charge. */
export function selfForce(parameters: SelfForceParameters, options?: RunOptions): Promise<Result> {
  return solve("self-force", parameters, options);
}

/** The fundamental quasi-normal frequency and the late-time tail of a field, from the evolution of a pulse. */
export function ringdown(parameters: RingdownParameters = {}, options?: RunOptions): Promise<Result> {
  return solve("ringdown", parameters, options);
}

/** The gravitational waveform of a particle on any equatorial orbit, at null infinity. */
export function waveform(parameters: WaveformParameters, options?: RunOptions): Promise<Result> {
  return solve("waveform", parameters, options);
}

/** Records an evolution, plays it back on finer grids, and measures its order of convergence. */
export function converge(parameters: ConvergeParameters = {}, options?: RunOptions): Promise<Result> {
  return solve("converge", parameters, options);
}
