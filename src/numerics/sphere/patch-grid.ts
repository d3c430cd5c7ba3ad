import { listOver } from "../../core/collections.ts";
import type { Complex } from "../../core/complex.ts";
import { dot } from "../linear.ts";
import { evenWeights } from "../stencils.ts";
import { type Atlas, dyadAngle, toAngles, toDirection } from "./atlas.ts";

/** A cell of a patch, or a ghost beyond it. */
export interface Cell {
  /** Its place among the padded patches, in complex numbers. */
  readonly index: number;
  readonly ζ: Complex;
  readonly θ: number;
  readonly φ: number;
  /** The angle of its patch's dyad. */
  readonly γ: number;
}

/** A value at some angles, from a square of cells on the patch whose pole is nearest. */
export interface Reading {
  /** The index of the square's first cell. */
  readonly first: number;
  /** Lagrange's weights along a and along b. */
  readonly weights: readonly Float64Array[];
  readonly γ: number;
}

/** The ghosts that each kind of operator reads. Each kind also has those of the kinds before it. */
const GHOST_KINDS = ["first", "second", "dissipation", "interpolation"] as const;
export type GhostKind = (typeof GHOST_KINDS)[number];

/** The cells of an atlas, laid out with a border of ghosts, for differences of some even order. */
export class PatchGrid {
  readonly atlas: Atlas;
  /** Cells that a difference reaches to each side. Dissipation and interpolation reach one more. */
  readonly reach: number;
  /** Points along each axis of an interpolation. With two more than the order, second derivatives keep that order. */
  readonly width: number;
  /** Complex numbers in a padded row, and in all padded patches. */
  readonly row: number;
  readonly size: number;
  /** In the order of a field's planes. */
  readonly cells: readonly Cell[];
  /** For each row of cells: the index of its first, and their number. */
  readonly runs: [first: number, count: number][] = [];
  /** In the order of GHOST_KINDS, with the number that each kind reads. */
  readonly ghosts: Cell[] = [];
  readonly ghostCounts: Record<GhostKind, number> = { first: 0, second: 0, dissipation: 0, interpolation: 0 };

  constructor(atlas: Atlas, order: number) {
    this.atlas = atlas;
    this.reach = order / 2;
    this.width = order + 2;
    this.row = atlas.side + this.width;
    this.size = atlas.triads.length * this.row ** 2;
    const inside = listOver(this.size, (index) => index).filter((index) => atlas.includes(...this.coordinates(index)));
    this.cells = inside.map((index) => this.describe(index));
    for (const [k, index] of inside.entries()) {
      if (inside[k - 1] === index - 1) this.runs[this.runs.length - 1][1]++;
      else this.runs.push([index, 1]);
    }

    const isTaken = new Uint8Array(this.size);
    for (const index of inside) isTaken[index] = 1;
    for (const kind of GHOST_KINDS) {
      const offsets = this.listOffsets(kind);
      for (const index of inside) {
        for (const offset of offsets) {
          if (!isTaken[index + offset]) this.ghosts.push(this.describe(index + offset));
          isTaken[index + offset] = 1;
        }
      }
      this.ghostCounts[kind] = this.ghosts.length;
    }
  }

  /** Without ghosts, the square is moved as far as it must be to lie within its patch. */
  read(θ: number, φ: number, usesGhosts: boolean): Reading {
    const { atlas, row, width } = this;
    const n = toDirection(θ, φ);
    const heights = atlas.triads.map(([, , pole]) => dot(n, pole));
    const patch = heights.indexOf(Math.max(...heights));
    const triad = atlas.triads[patch];
    const margin = usesGhosts ? 0 : width / 2;
    const places = [0, 1].map(
      (axis) => atlas.toCoordinate(dot(n, triad[axis]), heights[patch]) / atlas.spacing + (row - 1) / 2,
    );
    const starts = places.map((at) => Math.max(margin, Math.min(Math.floor(at) + 1 - width / 2, row - margin - width)));
    return {
      first: (patch * row + starts[1]) * row + starts[0],
      weights: places.map((at, axis) => evenWeights(starts[axis], width, at, 0)[0]),
      γ: dyadAngle(triad, θ, φ),
    };
  }

  coordinates(index: number): [a: number, b: number] {
    const { row, atlas } = this;
    const middle = (row - 1) / 2;
    return [((index % row) - middle) * atlas.spacing, ((Math.floor(index / row) % row) - middle) * atlas.spacing];
  }

  private describe(index: number): Cell {
    const triad = this.atlas.triads[Math.floor(index / this.row ** 2)];
    const ζ = this.atlas.toStereographic(...this.coordinates(index));
    const [θ, φ] = toAngles(triad, ζ);
    return { index, ζ, θ, φ, γ: dyadAngle(triad, θ, φ) };
  }

  private listOffsets(kind: GhostKind): number[] {
    const { row } = this;
    const reach = this.reach + (kind === "first" || kind === "second" ? 0 : 1);
    const steps = listOver(2 * reach + 1, (k) => k - reach);
    if (kind === "interpolation") return steps.flatMap((j) => steps.map((i) => j * row + i));
    return steps.flatMap((k) => (kind === "second" ? [k * (row + 1), k * (row - 1)] : [k, k * row]));
  }
}
