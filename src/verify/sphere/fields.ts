import { type Complex, distance, polar, scale } from "../../core/complex.ts";
import { spinHarmonics } from "../../numerics/harmonics.ts";
import { type Field, newField, type Sphere, viewPart } from "../../numerics/sphere/sphere.ts";

// Fields from closed forms, and their errors.

export type Exact = (θ: number, φ: number) => Complex;

export function harmonic(spin: number, l: number, m: number, factor = 1): Exact {
  return (θ, φ) => scale(factor * spinHarmonics(spin, m, l, θ)[l], polar(1, m * φ));
}

export function makeField(sphere: Sphere, exact: Exact): Field {
  const field = newField(sphere);
  const values = Array.from(sphere.θ, (θ, n) => exact(θ, sphere.φ[n]));
  viewPart(sphere, field).set(values.map(({ re }) => re));
  viewPart(sphere, field, 1).set(values.map(({ im }) => im));
  return field;
}

/** The largest at any point, edges and corners included; or at those that `counts` accepts. */
export function measureError(
  sphere: Sphere,
  field: Field,
  exact: Exact,
  counts = (_: number): boolean => true,
): number {
  const [re, im] = [viewPart(sphere, field), viewPart(sphere, field, 1)];
  return sphere.θ.reduce(
    (most, θ, n) => (counts(n) ? Math.max(most, distance({ re: re[n], im: im[n] }, exact(θ, sphere.φ[n]))) : most),
    0,
  );
}

/** The order from the errors on the first and the last of some grids. */
export function measureOrder(sizes: readonly number[], errors: readonly number[]): number {
  const last = sizes.length - 1;
  return Math.log(errors[0] / errors[last]) / Math.log(sizes[last] / sizes[0]);
}
