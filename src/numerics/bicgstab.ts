import type { Space } from "./gmres.ts";

/**
 * BiCGStab for A x = b from x = 0, preconditioned on the right by M ≈ A⁻¹. `b` is replaced by the residual. It stops when
 * that has fallen by `reduction`, and returns the iterations; or after `most` of them, or on a breakdown, and returns NaN.
 */
export function bicgstab<Vector>(
  space: Space<Vector>,
  A: (out: Vector, x: Vector) => void,
  M: (out: Vector, x: Vector) => void,
  x: Vector,
  b: Vector,
  reduction: number,
  most: number,
): number {
  const { add, dot } = space;
  const [shadow, p, v, y, t] = [0, 1, 2, 3, 4].map((index) => space.vector(index));
  for (const vector of [shadow, p]) add(vector, 0, b, 1);
  add(x, 0, b, 0);
  let ρ = dot(b, b);
  const target = reduction ** 2 * ρ;
  if (ρ === 0) return 0;
  for (let count = 1; count <= most && Number.isFinite(ρ); count++) {
    M(y, p);
    A(v, y);
    const α = ρ / dot(shadow, v);
    add(x, 1, y, α);
    add(b, 1, v, -α);
    if (dot(b, b) <= target) return count;

    M(y, b);
    A(t, y);
    const ω = dot(t, b) / dot(t, t);
    add(x, 1, y, ω);
    add(b, 1, t, -ω);
    if (dot(b, b) <= target) return count;

    const before = ρ;
    ρ = dot(shadow, b);
    add(p, 1, v, -ω);
    add(p, (ρ / before) * (α / ω), b, 1);
  }
  return Number.NaN;
}
