import { bisect } from "../../numerics/roots.ts";
import type { RadialMap } from "../extraction/radial.ts";
import { HORIZON } from "./matter-cone.ts";

/** The part of a cone on which the waves are: from a `depth` in 1 − 2/r above the horizon, out to a `radius`. */
export interface Extent {
  readonly depth: number;
  readonly radius: number;
}

/** The tortoise coordinate, but for a constant. It stops falling at the `depth`, and is smooth in z = 2/r at scri. */
export function softTortoise(z: number, depth: number): number {
  return HORIZON * ((1 - z) / z + Math.log1p((1 - z) / depth));
}

/**
 * The soft tortoise coordinate is in proportion to t/(1 − t^POWER), where t runs from 0 on the horizon to 1 at scri,
 * and is SHARE at the outer end of the extent. These two gave the least error for Gaussian shells.
 */
const POWER = 12;
const SHARE = 0.8;

/** The factor of that proportion. */
export function tortoiseScale({ depth, radius }: Extent): number {
  return (softTortoise(HORIZON / radius, depth) * (1 - SHARE ** POWER)) / SHARE;
}

/**
 * Points that are about evenly spread in the tortoise coordinate over the extent. An ingoing wave keeps its length in
 * that coordinate, while in r it piles up against the past horizon.
 */
export function mapToTortoise(extent: Extent): RadialMap {
  const { depth } = extent;
  const scale = tortoiseScale(extent);
  return (s) => {
    if (s === 0) return [0, (POWER * HORIZON) / scale];
    const t = 1 - s;
    const z = bisect((at) => softTortoise(at, depth) - (scale * t) / (1 - t ** POWER), 1, 0);
    const byT = (scale * (1 + (POWER - 1) * t ** POWER)) / (1 - t ** POWER) ** 2;
    return [z, byT / (HORIZON * (1 / z ** 2 + 1 / (depth + 1 - z)))];
  };
}
