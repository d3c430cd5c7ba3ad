import { listOver, sumOver } from "../../core/collections.ts";
import { type Fault, fault } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { compileReal } from "../../numerics/formula/compile.ts";
import type { Meaning } from "../../numerics/formula/program.ts";
import { Modes } from "../../numerics/sphere/modes.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { newField, sampleField } from "../../numerics/sphere/sphere.ts";
import { withArena } from "../../wasm/arena.ts";
import { notFinite } from "../formulas.ts";

// A user's function of the angles, and perhaps of r too: reading it, checking it, and finding the harmonics that it has.

export type OfAngles = (θ: number, φ: number) => number;
export type OfPoint = (r: number, θ: number, φ: number) => number;

/** The other names in such a formula. Without a radius, x, y and z are on the unit sphere. */
export function namesOnSphere(radius: "r" | "1"): Record<string, Meaning> {
  const [x, y, z] = ["sin(theta)*cos(phi)", "sin(theta)*sin(phi)", "cos(theta)"].map((part) => `${radius}*${part}`);
  return { θ: "theta", φ: "phi", x, y, z };
}

export function compileOnSphere(text: string, hasRadius: boolean): OfPoint {
  let r = 1;
  const polar = (θ: number): number => θ;
  const azimuth = (_: number, φ: number): number => φ;
  const f = compileReal(text, {
    ...(hasRadius && { r: () => r }),
    theta: polar,
    phi: azimuth,
    θ: polar,
    φ: azimuth,
    x: (θ, φ) => r * Math.sin(θ) * Math.cos(φ),
    y: (θ, φ) => r * Math.sin(θ) * Math.sin(φ),
    z: (θ) => r * Math.cos(θ),
  });
  return (radius, θ, φ) => {
    r = radius;
    return f(θ, φ);
  };
}

export const describeAngles = (θ: number, φ: number): string => `theta = ${short(θ)}, phi = ${short(φ)}`;

/** The same function, with every value checked. */
export function checkedOnSphere(parameter: string, given: unknown, f: OfPoint, hasRadius: boolean): OfPoint {
  return (r, θ, φ) => {
    const value = f(r, θ, φ);
    if (Number.isFinite(value)) return value;
    throw notFinite(parameter, given, `${hasRadius ? `r = ${short(r)}, ` : ""}${describeAngles(θ, φ)}`, value);
  };
}

/** Samples along the seam and about each pole. They are unevenly spaced, so that no symmetry hides a gap. */
const SEAM = listOver(61, (k) => Math.PI * ((k + 0.5) / 61) ** 1.1);

/** Two values of one point that differ by this share of the function's size differ by more than round-off. */
const SAME_VALUE = 1e-7;

/** The fault of a function that has two values at one point of the sphere. `size` is that of its values. */
export function singleValueFaults(parameter: string, f: OfAngles, size: number, where = ""): Fault[] {
  const differ = (a: number, b: number): boolean => Math.abs(a - b) > SAME_VALUE * size;
  const advice = "A formula in x, y and z is always single-valued.";
  for (const [θ, pole] of [
    [0, "north"],
    [Math.PI, "south"],
  ] as const) {
    const φ = SEAM.find((half) => differ(f(θ, 2 * half), f(θ, 0)));
    if (φ === undefined) continue;
    const values = `${short(f(θ, 0))} for phi = 0, and ${short(f(θ, 2 * φ))} for phi = ${short(2 * φ)}`;
    return [
      fault(parameter, `${parameter} is not single-valued at the ${pole} pole${where}: it is ${values}. ${advice}`),
    ];
  }
  const θ = SEAM.find((at) => differ(f(at, 0), f(at, 2 * Math.PI)));
  if (θ === undefined) return [];
  const values = `${short(f(θ, 0))} at phi = 0, and ${short(f(θ, 2 * Math.PI))} at phi = 2π`;
  return [
    fault(parameter, `${parameter} is not periodic in phi${where}: at theta = ${short(θ)} it is ${values}. ${advice}`),
  ];
}

/** No grid here resolves a feature narrower than this, in radians. */
const NARROWEST = 0.03;

export function narrownessFaults(parameter: string, scale: number, place: string): Fault[] {
  if (scale >= NARROWEST) return [];
  const feature = `${parameter} has a feature about ${short(Number(scale.toPrecision(1)))} radians wide at ${place}`;
  return [fault(parameter, `${feature}. The finest grid on the sphere resolves about ${NARROWEST}.`)];
}

/** The harmonics of a feature have died away by this degree times its width in radians, if they ever do. */
const DEGREE_BY_WIDTH = 10;

/**
 * For each `share`, the least degree that leaves out less than that of the strongest of some functions, in the root mean
 * square. `scale` is the width of their narrowest feature. A mean counts towards their strength only `withMean`.
 */
export function findDegrees(
  functions: readonly OfAngles[],
  scale: number,
  shares: readonly number[],
  withMean: boolean,
): Promise<number[]> {
  const lmax = Math.ceil(Math.max(32, Math.min(DEGREE_BY_WIDTH / scale, 96)));
  return withArena((arena) => {
    const sphere = new SpectralSphere(arena, lmax);
    const field = newField(sphere);
    const modes = new Modes(arena, lmax);
    const spectra = functions.map((f) => {
      sampleField(sphere, field, f);
      sphere.analyse(field, 0, modes);
      const power = (l: number): number =>
        sumOver(
          listOver(2 * l + 1, (k) => modes.get(l, k - l)),
          ({ re, im }) => re * re + im * im,
        );
      return listOver(lmax + 1, power);
    });
    const beyond = (degree: number): number =>
      Math.sqrt(Math.max(...spectra.map((powers) => sumOver(powers.slice(degree + 1), (power) => power))));
    const roundOff = 1e-13 * beyond(-1);
    const strength = beyond(withMean ? -1 : 0);
    return shares.map((share) => listOver(lmax + 1, beyond).findIndex((rest) => rest <= share * strength + roundOff));
  });
}
