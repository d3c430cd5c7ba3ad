import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { dot } from "../linear.ts";
import type { Modes } from "./modes.ts";

// Spin-weighted fields, with the dyad q = −(e_θ + i e_φ), so that on spin s
//
//   ðf = −(∂_θ + (i/sin θ) ∂_φ − s cot θ) f,   ð ₛY_lm = √((l−s)(l+s+1)) ₛ₊₁Y_lm,   ð̄ ₛY_lm = −√((l+s)(l−s+1)) ₛ₋₁Y_lm.

/** A complex field on one sphere or on several. Each shell is a plane of real parts and then one of imaginary parts. */
export interface Field {
  readonly at: Pointer;
  readonly shells: number;
}

/** 1 stands for ð, and −1 for ð̄. */
export type Step = 1 | -1;

/** What an equation needs of a grid on the sphere. On every backend, components are in the dyad q at (θ, φ). */
export interface Sphere {
  readonly arena: Arena;
  /** The doubles in a plane, which are even. Some may repeat a point or lie where patches overlap, with no weight. */
  readonly points: number;
  readonly θ: Float64Array;
  readonly φ: Float64Array;
  /** For integrals over the unit sphere. */
  readonly weights: Float64Array;
  /** A bound on the eigenvalues of −ð̄ð on scalars, as `differentiateTwice` gives it. Stable steps follow from it. */
  readonly stiffness: number;
  /** The factor on the `speed` in `stabilise`, for equations that take one first derivative of another. */
  readonly seamDamping: number;
  /** Writes ðf, ð̄f or both. */
  differentiate(f: Field, spin: number, eth: Field | undefined, ethBar?: Field): void;
  /** Writes the `second` derivative of the `first`. On patches this has one order more than two calls of `differentiate`. */
  differentiateTwice(out: Field, f: Field, spin: number, first: Step, second: Step): void;
  /** Projects on the spin-weighted harmonics. */
  analyse(f: Field, spin: number, out: Modes): Modes;
  synthesise(out: Field, modes: Modes, spin: number): void;
  /**
   * Keeps the shortest waves of f from growing, by a change to its `rate`. Harmonics lose their top two degrees. Patches
   * add dissipation, in proportion to the `speed` at which signals cross the sphere, in radians for each unit of time.
   */
  stabilise(rate: Field, f: Field, spin: number, speed: number): void;
}

export function newField({ arena, points }: Sphere, shells = 1): Field {
  return { at: arena.allocate(16 * points * shells), shells };
}

/** Some shells of a field, which share its memory. */
export function selectShells({ points }: Sphere, { at }: Field, first: number, shells = 1): Field {
  return { at: at + 16 * points * first, shells };
}

export function copyField({ arena, points }: Sphere, to: Field, from: Field): void {
  arena.copy(to.at, from.at, 16 * points * from.shells);
}

/** out = keep · out + weight · f. With keep = 0, `out` may hold anything. */
export function addField({ arena, points }: Sphere, out: Field, keep: number, f: Field, weight: number): void {
  arena.kernels.addScaled(out.at, keep, f.at, weight, 2 * points * f.shells);
}

/** Dissipation is explicit. It is stable while light goes round by less than this over √stiffness in one application. */
const MOST_DAMPING = 4;

/** Stabilises f in place, for a time in which signals go round by an `angle`. */
export function dampOver(sphere: Sphere, f: Field, spin: number, angle: number): void {
  const rounds = Math.ceil((angle * Math.sqrt(sphere.stiffness)) / MOST_DAMPING);
  for (let round = 0; round < rounds; round++) sphere.stabilise(f, f, spin, angle / rounds);
}

export function clearField({ arena, points }: Sphere, { at, shells }: Field): void {
  arena.doubles.fill(0, at / 8, at / 8 + 2 * points * shells);
}

/** Writes a real function of the angles on the first shell. */
export function sampleField(sphere: Sphere, out: Field, f: (θ: number, φ: number) => number): void {
  const values = sphere.θ.map((θ, n) => f(θ, sphere.φ[n]));
  viewPart(sphere, out).set(values);
  viewPart(sphere, out, 1).fill(0);
}

/** The real or imaginary parts on the first shell. Do not hold them across an allocation. */
export function viewPart({ arena, points }: Sphere, { at }: Field, part: 0 | 1 = 0): Float64Array {
  return arena.doubles.subarray(at / 8 + part * points, at / 8 + (part + 1) * points);
}

/** The root mean square of the values on all shells, with no weights. */
export function rootMeanSquare({ arena, points }: Sphere, { at, shells }: Field): number {
  return Math.sqrt(arena.kernels.sumProducts(at, at, 2 * points * shells, 1, 1, 0, 0) / (points * shells));
}

/** ∮ f dΩ on the first shell, for a real f. */
export function integrateField(sphere: Sphere, f: Field): number {
  return dot(sphere.weights, viewPart(sphere, f));
}

/** ∮ |f|² dΩ on the first shell. */
export function integralOfSquare(sphere: Sphere, f: Field): number {
  const [re, im] = [viewPart(sphere, f), viewPart(sphere, f, 1)];
  let sum = 0;
  for (let n = 0; n < sphere.points; n++) sum += sphere.weights[n] * (re[n] * re[n] + im[n] * im[n]);
  return sum;
}

/** Writes the Cartesian components of the dyad, and of the unit radial vector, at the given angles. */
export function writeFrame(
  sphere: Sphere,
  θ: Float64Array,
  φ: Float64Array,
  dyad: readonly Field[],
  radial?: readonly Field[],
): void {
  const [[xRe, yRe, zRe], [xIm, yIm]] = ([0, 1] as const).map((part) =>
    dyad.map((each) => viewPart(sphere, each, part)),
  );
  const n = radial?.map((each) => viewPart(sphere, each));
  for (let k = 0; k < θ.length; k++) {
    const cosθ = Math.cos(θ[k]);
    const sinθ = Math.sin(θ[k]);
    const cosφ = Math.cos(φ[k]);
    const sinφ = Math.sin(φ[k]);
    xRe[k] = -cosθ * cosφ;
    yRe[k] = -cosθ * sinφ;
    zRe[k] = sinθ;
    xIm[k] = sinφ;
    yIm[k] = -cosφ;
    if (!n) continue;
    n[0][k] = sinθ * cosφ;
    n[1][k] = sinθ * sinφ;
    n[2][k] = cosθ;
  }
}
