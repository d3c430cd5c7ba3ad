import { listOver } from "../../core/collections.ts";
import { heightAboveHorizon, tortoise } from "../../physics/schwarzschild.ts";

/** The ingoing light rays v = const that carry the points of a cone, and the steps in u that they are followed for. */
export interface RayGrid {
  /** 1 for Schwarzschild, and 0 for flat space. */
  readonly mass: 0 | 1;
  readonly duration: number;
  readonly steps: number;
  /** Cells between the horizon and the bulk, evenly spaced in 1 − 2/r on the first cone. Flat space has none. */
  readonly inner: number;
  /** Cells that are one step apart in v. In flat space there are more of them than steps. */
  readonly bulk: number;
  /** Cells from there to scri, evenly spaced in 1/r on the last cone. */
  readonly outer: number;
}

/** 1 − 2/r where the bulk begins on the first cone. Within it a wave is far longer than the distance to the horizon. */
export const BULK_START = 0.05;

export function halveCells(grid: RayGrid, times: number): RayGrid {
  const { steps, inner, bulk, outer } = grid;
  const factor = 2 ** times;
  return { ...grid, steps: factor * steps, inner: factor * inner, bulk: factor * bulk, outer: factor * outer };
}

/** The v of the ray that is at the radius r on the cone u. */
export function advancedTime(mass: number, u: number, r: number): number {
  return u + 2 * (mass === 0 ? r : tortoise(r));
}

export function bulkBegins(mass: number): number {
  return mass === 0 ? 0 : advancedTime(mass, 0, 2 / (1 - BULK_START));
}

/** Where the rays are on one cone: ρ = 1/r, and f = 1 − 2M/r, which keeps its digits near the horizon. */
export class Rays {
  readonly ρ: Float64Array;
  readonly f: Float64Array;
  private readonly mass: number;
  private readonly v: readonly number[];

  constructor({ mass, duration, steps, inner, bulk, outer }: RayGrid) {
    const within = listOver(inner, (k) => advancedTime(mass, 0, 2 / (1 - (BULK_START * k) / inner)));
    const even = listOver(bulk + 1, (k) => bulkBegins(mass) + (k * duration) / steps);
    const x = (even[bulk] - duration) / 2;
    const radius = mass === 0 ? x : 2 + 2 * heightAboveHorizon(x);
    const beyond = listOver(outer, (k) => advancedTime(mass, duration, radius / (1 - (k + 1) / outer)));
    this.mass = mass;
    this.v = [...within, ...even, ...beyond];
    this.ρ = new Float64Array(this.v.length);
    this.f = new Float64Array(this.v.length);
  }

  /** In flat space the rays that have passed the vertex get a negative ρ, and are not to be used. */
  placeOn(u: number): void {
    const { v, ρ, f, mass } = this;
    for (let ray = 0; ray < v.length; ray++) {
      const x = (v[ray] - u) / 2;
      const height = mass > 0 && Number.isFinite(x) ? heightAboveHorizon(x) : Math.exp(x);
      ρ[ray] = mass === 0 ? 1 / x : 1 / (2 + 2 * height);
      f[ray] = mass === 0 ? 1 : 1 / (1 + 1 / height);
    }
  }

  /** ∫ dr/r² over the cell within a ray. */
  measureCell(ray: number): number {
    const { ρ, f } = this;
    return f[ray] < 1 / 2 ? (f[ray] - f[ray - 1]) / 2 : ρ[ray - 1] - ρ[ray];
  }
}
