import type { Arena } from "../../wasm/arena.ts";
import { type Atlas, cubedAtlas, stereographicAtlas } from "./atlas.ts";
import { PatchGrid } from "./patch-grid.ts";
import { estimateStiffness } from "./patch-operators.ts";
import { PatchSphere } from "./patches.ts";
import { SpectralSphere } from "./spectral.ts";
import type { Sphere } from "./sphere.ts";

/**
 * A grid on the sphere, as plain data. `size` is the highest degree of the harmonics; or for patches, the cells along a
 * quarter of a great circle. It is then even, and at least 2 more than the `order` of the differences.
 */
export type SphereGrid =
  | { readonly kind: "spectral"; readonly size: number }
  | { readonly kind: "cubed" | "square" | "circular"; readonly size: number; readonly order: number };

function makeAtlas({ kind, size, order }: Extract<SphereGrid, { order: number }>): Atlas {
  return kind === "cubed" ? cubedAtlas(size) : stereographicAtlas(size, order / 2 + 1, kind);
}

/** No field may have more than `shells`. */
export function openSphere(arena: Arena, grid: SphereGrid, shells = 1): Sphere {
  if (grid.kind === "spectral") return new SpectralSphere(arena, grid.size, shells);
  return new PatchSphere(arena, makeAtlas(grid), grid.order);
}

/** What planning needs to know of a grid before it is opened. */
export function measureGrid(grid: SphereGrid): Pick<Sphere, "points" | "stiffness"> {
  const { size } = grid;
  if (grid.kind === "spectral") return { points: (size + 2) * (2 * size + 1), stiffness: size * (size + 1) };
  const patches = new PatchGrid(makeAtlas(grid), grid.order);
  return { points: patches.cells.length, stiffness: estimateStiffness(patches) };
}

export function describeGrid(grid: SphereGrid): string {
  if (grid.kind === "spectral") return `harmonics up to l = ${grid.size}`;
  const patches = grid.kind === "cubed" ? "a cubed sphere" : `${grid.kind} stereographic patches`;
  return `${patches} of ${grid.size} cells, at order ${grid.order}`;
}
