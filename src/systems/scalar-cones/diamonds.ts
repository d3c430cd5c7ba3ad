import { listOver } from "../../core/collections.ts";
import {
  addField,
  clearField,
  copyField,
  dampOver,
  type Field,
  integralOfSquare,
  newField,
  type Sphere,
  sampleField,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { AngularTerm } from "./angular-term.ts";
import { type RayGrid, Rays } from "./rays.ts";

/** χ = rφ on the first cone. It is asked for at r = ∞ too. */
export type Profile = (r: number, θ: number, φ: number) => number;

/** A cell this near the horizon, in 1 − 2/r, no longer scatters anything. */
const FROZEN = 1e-14;

/**
 * A scalar field on flat space or Schwarzschild, on cells whose sides are light rays. With χ_c = (χ_E + χ_W)/2,
 *
 *   χ_N = χ_E + χ_W − χ_S + ½ Δu ∫ (ð̄ðχ_c − 2M χ_c/r) dr/r²,
 *
 * which is eq. (62) of Gómez, Barreto and Frittelli (2007) with corners that need no interpolation. Its error is a
 * series in the square of the step.
 */
export class Diamonds {
  readonly rays: Rays;
  /** χ on each ray. A step hands each one's memory on to the next. */
  readonly χ: Field[];
  /** The ray at the vertex, or on the horizon. */
  first = 0;

  private readonly sphere: Sphere;
  private readonly grid: RayGrid;
  private readonly angularTerm: AngularTerm;
  private readonly work: Readonly<Record<"centre" | "laplacian", Field>>;
  private spare: Field;

  /** `stiffness` is at least the sphere's own. Spheres that are given the same one differ only in their Laplacian. */
  constructor(sphere: Sphere, grid: RayGrid, profile: Profile, stiffness = sphere.stiffness) {
    this.sphere = sphere;
    this.grid = grid;
    this.angularTerm = new AngularTerm(sphere, stiffness);
    this.rays = new Rays(grid);
    const block = newField(sphere, this.rays.ρ.length);
    this.χ = listOver(block.shells, (ray) => selectShells(sphere, block, ray));
    this.spare = newField(sphere);
    this.work = { centre: newField(sphere), laplacian: newField(sphere) };
    this.rays.placeOn(0);
    for (const [ray, ρ] of this.rays.ρ.entries())
      if (ρ < Infinity) sampleField(sphere, this.χ[ray], (θ, φ) => profile(1 / ρ, θ, φ));
  }

  get atScri(): Field {
    return this.χ[this.χ.length - 1];
  }

  /** Takes the step that follows `taken` others, and returns the energy that leaves through scri, ∫∮ (∂χ/∂u)². */
  step(taken: number): number {
    const { sphere, rays, χ, grid } = this;
    const { centre } = this.work;
    const du = grid.duration / grid.steps;
    rays.placeOn((taken + 1 / 2) * du);
    if (grid.mass === 0) this.first = taken + 1;
    const start = grid.mass === 0 ? this.first : Math.max(0, rays.f.findIndex((f) => f > FROZEN) - 1);

    // The south corner's memory becomes the north corner.
    let south = this.spare;
    copyField(sphere, south, χ[start]);
    if (grid.mass === 0) clearField(sphere, χ[start]);
    for (let ray = start + 1; ray < χ.length; ray++) {
      const east = χ[ray];
      const angular = (du * rays.measureCell(ray)) / 2;
      addField(sphere, centre, 0, east, 1 / 2);
      addField(sphere, centre, 1, χ[ray - 1], 1 / 2);
      addField(sphere, south, -1, centre, 2 - grid.mass * angular * (rays.ρ[ray] + rays.ρ[ray - 1]));
      this.angularTerm.addTo(south, centre, angular);
      χ[ray] = south;
      south = east;
    }
    this.spare = south;
    addField(sphere, south, -1, this.atScri, 1);
    return integralOfSquare(sphere, south) / du;
  }

  /** Damps the shortest waves on patches over the last step. Some would grow at the light ring, or beside a vertex. */
  damp(): void {
    const { sphere, rays, χ, grid } = this;
    for (let ray = this.first + 1; ray < χ.length; ray++) {
      const angle = (grid.duration / grid.steps) * Math.sqrt(rays.f[ray]) * rays.ρ[ray];
      if (rays.f[ray] > FROZEN) dampOver(sphere, χ[ray], 0, angle);
    }
  }

  /**
   * Twice the most that kinks between the rays of the first cone can change its energy, and the field. That error depends on
   * where in its cell a kink lies, so two grids may share it. Fourth differences see a kink, and next to nothing else.
   */
  measureKinks(): Record<"energy" | "field", number> {
    const { sphere, rays, χ } = this;
    const { centre } = this.work;
    let energy = 0;
    let field = 0;
    for (let ray = 2; ray < χ.length - 2; ray++) {
      for (const [k, weight] of [1, -4, 6, -4, 1].entries())
        addField(sphere, centre, Math.sign(k), χ[ray + k - 2], weight);
      const square = integralOfSquare(sphere, centre);
      energy += (rays.f[ray] * rays.ρ[ray] * rays.ρ[ray - 1] * square) / (4 * rays.measureCell(ray));
      field = Math.max(field, Math.sqrt(square) / 2);
    }
    return { energy, field };
  }

  /** On the cone u: ½ ∫∮ f (∂χ/∂r)² + χ (2M χ/r − ð̄ðχ)/r², which is eq. (53) of that paper, integrated by parts. */
  measureEnergy(u: number): number {
    const { sphere, rays, χ, grid } = this;
    const { centre, laplacian } = this.work;
    const { ρ, f } = rays;
    rays.placeOn(u);
    let energy = 0;
    for (let ray = this.first + 1; ray < χ.length; ray++) {
      const isAtVertex = grid.mass === 0 && ray === this.first + 1;
      const span = isAtVertex ? 4 * ρ[ray] : rays.measureCell(ray);
      const inverseWidth = isAtVertex ? ρ[ray] : (ρ[ray] * ρ[ray - 1]) / span;
      copyField(sphere, centre, χ[ray]);
      addField(sphere, centre, 1, χ[ray - 1], -1);
      energy += ((f[ray] + f[ray - 1]) / 2) * inverseWidth * integralOfSquare(sphere, centre);

      addField(sphere, centre, 1 / 2, χ[ray - 1], 1);
      sphere.differentiateTwice(laplacian, centre, 0, 1, -1);
      addField(sphere, laplacian, -1, centre, grid.mass === 0 ? 0 : ρ[ray] + ρ[ray - 1]);
      const [values, potential] = [centre, laplacian].map((each) => viewPart(sphere, each));
      for (let n = 0; n < sphere.points; n++) energy += span * sphere.weights[n] * values[n] * potential[n];
    }
    return energy / 2;
  }
}
