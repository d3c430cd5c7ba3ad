import type { Pointer } from "../../wasm/kernels.ts";
import type { SpectralSphere } from "./spectral.ts";
import { type Field, newField, type Sphere, viewPart } from "./sphere.ts";

/**
 * A field at other angles, as many as the `target` grid has points. Each order m of it is a polynomial in cos θ, times
 * sin θ if m + s is odd, so Lagrange's formula on the rings is exact for it.
 */
export class Interpolator {
  private readonly sphere: SpectralSphere;
  private readonly target: Sphere;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly barycentric: Float64Array;
  /** For even m + s and for odd: a row for each ring, and a column for each target. */
  private readonly weights: readonly Pointer[];
  private readonly phases: Field;
  private readonly orders: Pointer;

  constructor(sphere: SpectralSphere, target: Sphere = sphere) {
    const { arena, lmax } = sphere;
    const { points } = target;
    this.sphere = sphere;
    this.target = target;
    const rings = sphere.θ.slice(0, lmax + 1);
    this.cosines = rings.map(Math.cos);
    this.sines = rings.map(Math.sin);
    this.barycentric = this.sines.map((sin, ring) => (-1) ** ring * sin * Math.sqrt(sphere.weights[ring]));
    this.weights = [0, 1].map(() => arena.allocate(8 * (lmax + 1) * points));
    this.phases = newField(target);
    this.orders = arena.allocate(16 * (2 * lmax + 1) * points);
  }

  aim(θ: Float64Array, φ: Float64Array): void {
    const { sphere, target, cosines, sines, barycentric } = this;
    const { lmax } = sphere;
    const { points } = target;
    const { doubles } = sphere.arena;
    const [even, odd] = this.weights.map((at) => at / 8);
    const [re, im] = [viewPart(target, this.phases), viewPart(target, this.phases, 1)];
    for (let n = 0; n < points; n++) {
      re[n] = Math.cos(φ[n]);
      im[n] = Math.sin(φ[n]);
      const [cos, sin] = [Math.cos(θ[n]), Math.sin(θ[n])];
      let sum = 0;
      for (let ring = 0; ring <= lmax; ring++) {
        const term = barycentric[ring] / (cos - cosines[ring] || 1e-100);
        doubles[even + ring * points + n] = term;
        sum += term;
      }
      const scale = 1 / (sum * (2 * lmax + 1));
      for (let ring = 0, at = n; ring <= lmax; ring++, at += points) {
        doubles[even + at] *= scale;
        doubles[odd + at] = (doubles[even + at] * sin) / sines[ring];
      }
    }
  }

  /** The components are in the dyad of the targets. */
  interpolate(out: Field, f: Field, spin: number): void {
    const { arena, lmax, row } = this.sphere;
    const { points } = this.target;
    const { at } = this.sphere.toOrders(f);
    const rows = 2 * lmax + 1;
    for (let part = 0; part < 2; part++) {
      // Every second m, from the start of each half of the plane.
      for (const [m, last] of [
        [0, lmax],
        [1, lmax],
        [-lmax, -1],
        [1 - lmax, -1],
      ]) {
        const index = part * rows + (m < 0 ? m + rows : m);
        // biome-ignore format: the arguments go in groups.
        arena.kernels.multiplyMatrices(
          this.orders + 8 * index * points, 16 * points,
          at + 8 * index * row, 16 * row,
          this.weights[(m + spin) & 1], 8 * points,
          Math.floor((last - m) / 2) + 1, lmax + 1, points,
        );
      }
    }
    arena.kernels.sumOrders(out.at, this.orders, this.phases.at, lmax, 8 * points);
  }
}
