// The library. Everything exported here is documented in docs/library.md, and stays.

import type { z } from "zod";
import { threadPool } from "#threads";
import type { RunOptions } from "./core/context.ts";
import { threadFaults } from "./core/limits.ts";
import type { Result } from "./core/result.ts";
import type { SpacetimeEquation } from "./methods/spectral-slabs/equation.ts";
import type { LinesEquation, linesSchema } from "./problems/cauchy/own-rates.ts";
import type { gridSchema, ObservedEquation } from "./problems/own-equation.ts";
import { execute, prepare } from "./problems/prepare.ts";
import type { Problem } from "./problems/problem.ts";
import { findEntry, type ProblemName, type Registered } from "./problems/registry.ts";
import type { Values } from "./problems/solution.ts";
import type { slabsSchema } from "./problems/spectral/own-equation.ts";

export type { Complex } from "./core/complex.ts";
export type { Progress, RunOptions } from "./core/context.ts";
export { type Fault, InputError, RunError } from "./core/errors.ts";
export type { Cost, Estimate, Result, Series } from "./core/result.ts";
export { version } from "./core/version.ts";

type Input<Name extends ProblemName> = z.input<Registered<Name>["schema"]>;
type Found<Name extends ProblemName> = Values<Registered<Name>["values"]>;
type Output<Name extends ProblemName> = Result<Found<Name>>;

export type EvolveParameters = Input<"evolve">;
export type FluxParameters = Input<"flux">;
export type SelfForceParameters = Input<"self-force">;
export type RingdownParameters = Input<"ringdown">;
export type WaveformParameters = Input<"waveform">;
export type CollapseParameters = Input<"collapse">;
export type CriticalParameters = Input<"critical">;
export type DoubleNullEquation = ObservedEquation;
export type DoubleNullGrid = z.input<typeof gridSchema>;
export type { LinesEquation };
export type LinesGrid = z.input<typeof linesSchema>;
export type CauchyParameters = Input<"cauchy">;
export type InitialDataParameters = Input<"initial-data">;
export type EllipticParameters = Input<"elliptic">;
export type ExtractParameters = Input<"extract">;
export type BondiParameters = Input<"bondi">;
export type RobinsonTrautmanParameters = Input<"robinson-trautman">;
export type ScalarConesParameters = Input<"scalar-cones">;
export type SpectralParameters = Input<"spectral">;
export type { SpacetimeEquation };
export type SpacetimeGrid = z.input<typeof slabsSchema>;
export type ConvergeParameters = Input<"converge">;

async function solve<Named = Result["values"]>(
  posed: string | Problem,
  parameters: unknown,
  options: RunOptions = {},
): Promise<Result<Named>> {
  const problem = typeof posed === "string" ? (await findEntry(posed).load()).problem : posed;
  const plan = prepare(problem, parameters, threadFaults(options.threads));
  return execute(problem, plan, options, { executor: threadPool(options.threads) }) as Promise<Result<Named>>;
}

/** Evolves one mode of a field, from a pulse, an orbiting particle, or your own potential, source and data. */
export function evolve(parameters: EvolveParameters = {}, options?: RunOptions): Promise<Output<"evolve">> {
  return solve("evolve", parameters, options);
}

/** The energy and angular momentum that an orbiting particle sends to infinity and into the hole. */
export function flux(parameters: FluxParameters, options?: RunOptions): Promise<Output<"flux">> {
  return solve("flux", parameters, options);
}

/** The self-force on an orbiting scalar charge. */
export function selfForce(parameters: SelfForceParameters, options?: RunOptions): Promise<Output<"self-force">> {
  return solve("self-force", parameters, options);
}

/** The fundamental quasi-normal frequency and the late-time tail of a field, from the evolution of a pulse. */
export function ringdown(parameters: RingdownParameters = {}, options?: RunOptions): Promise<Output<"ringdown">> {
  return solve("ringdown", parameters, options);
}

/** The gravitational waveform of a particle on any equatorial orbit, at null infinity. */
export function waveform(parameters: WaveformParameters, options?: RunOptions): Promise<Output<"waveform">> {
  return solve("waveform", parameters, options);
}

/** Records an evolution, plays it back on finer grids, and measures its order of convergence. */
export function converge(parameters: ConvergeParameters = {}, options?: RunOptions): Promise<Output<"converge">> {
  return solve("converge", parameters, options);
}

/** Evolves a self-gravitating scalar field in spherical symmetry, to dispersal or a black hole. */
export function collapse(parameters: CollapseParameters = {}, options?: RunOptions): Promise<Output<"collapse">> {
  return solve("collapse", parameters, options);
}

/** The threshold of collapse in a family of data, with its echoing period and its mass exponent. */
export function critical(parameters: CriticalParameters = {}, options?: RunOptions): Promise<Output<"critical">> {
  return solve("critical", parameters, options);
}

/** Integrates your own equations on a double-null square, with Berger–Oliger refinement. */
export async function doubleNull(
  equation: DoubleNullEquation,
  grid: DoubleNullGrid,
  options?: RunOptions,
): Promise<Result> {
  return solve((await import("./problems/own-equation.ts")).poseProblem(equation), grid, options);
}

/** Evolves a built-in system on refined boxes, in one, two or three dimensions. */
export function cauchy(parameters: CauchyParameters = {}, options?: RunOptions): Promise<Output<"cauchy">> {
  return solve("cauchy", parameters, options);
}

/** Evolves your own right-hand side on refined boxes, at fourth order. */
export async function methodOfLines(
  equation: LinesEquation,
  grid: LinesGrid,
  options?: RunOptions,
): Promise<Output<"cauchy">> {
  return solve((await import("./problems/cauchy/own-rates.ts")).poseProblem(equation), grid, options);
}

/** Conformally flat black holes with momentum and spin, or a Brill wave. The result also gives ψ at any place. */
export async function initialData(
  parameters: InitialDataParameters,
  options?: RunOptions,
): Promise<Output<"initial-data"> & { conformalFactor(x: number, y: number, z: number): number }> {
  const result = await solve<Found<"initial-data">>("initial-data", parameters, options);
  const ψ = (await import("./problems/initial-data/presentation.ts")).sampleConformalFactor(result);
  return { ...result, conformalFactor: (x, y, z) => ψ([x, y, z]) };
}

/** Solves your own equation ∇²u + s(u, x) = 0. The result also gives u at any place. */
export async function elliptic(
  parameters: EllipticParameters,
  options?: RunOptions,
): Promise<Output<"elliptic"> & { solution(x: number, y: number, z?: number): number }> {
  const result = await solve<Found<"elliptic">>("elliptic", parameters, options);
  const u = (await import("./problems/elliptic/presentation.ts")).sampleSolution(result);
  return { ...result, solution: (x, y, z = 0) => u([x, y, z]) };
}

/** The strain, the news and Ψ4 at null infinity, from a simulation's worldtube files or a built-in worldtube. */
export function extract(parameters: ExtractParameters, options?: RunOptions): Promise<Output<"extract">> {
  return solve("extract", parameters, options);
}

/** The Bondi mass and the waves of a distorted black hole that settles down, from its first shape. */
export function robinsonTrautman(
  parameters: RobinsonTrautmanParameters = {},
  options?: RunOptions,
): Promise<Output<"robinson-trautman">> {
  return solve("robinson-trautman", parameters, options);
}

/** The Bondi mass and the waveform of axisymmetric vacuum data on a light cone with a regular vertex. */
export function bondi(parameters: BondiParameters = {}, options?: RunOptions): Promise<Output<"bondi">> {
  return solve("bondi", parameters, options);
}

/** A scalar field with no symmetry, out to null infinity: in flat space, about a black hole, or with its own gravity. */
export function scalarCones(
  parameters: ScalarConesParameters = {},
  options?: RunOptions,
): Promise<Output<"scalar-cones">> {
  return solve("scalar-cones", parameters, options);
}

/** A Teukolsky field, an oscillating star or a wave with free boundaries, solved spectrally in space and time. */
export function spectral(parameters: SpectralParameters = {}, options?: RunOptions): Promise<Output<"spectral">> {
  return solve("spectral", parameters, options);
}

/** Solves your own hyperbolic equation in that way. It may be implicit and nonlinear, and have free boundaries. */
export async function fullySpectral(
  equation: SpacetimeEquation,
  grid: SpacetimeGrid = {},
  options?: RunOptions,
): Promise<Result> {
  return solve((await import("./problems/spectral/own-equation.ts")).poseProblem(equation), grid, options);
}
