import { add, type Complex, conjugate, divide, multiply, ONE, scale, subtract } from "../../core/complex.ts";
import { dot } from "../linear.ts";

// Ways to cover the sphere with patches. Each patch has a stereographic coordinate ζ about its own pole, with
// P = 1 + |ζ|² and the dyad q = P ∂/∂ζ̄, so that ðf = qf + sζf. Its points are the centres of square cells in two
// coordinates a and b.

export type Direction = readonly [x: number, y: number, z: number];

/** A right-handed triad: the directions in which Re ζ and Im ζ grow at the pole of a patch, and that pole. */
export type Triad = readonly [Direction, Direction, Direction];

/** The first and second derivatives by ζ̄ of a coordinate, which must be a harmonic function. */
export type Slopes = readonly [first: Complex, second: Complex];

export interface Atlas {
  readonly triads: readonly Triad[];
  /** The cells along a patch, which are even, and their size in a and b. */
  readonly side: number;
  readonly spacing: number;
  /** Whether the patches meet edge to edge. Otherwise they overlap. */
  readonly isTiling: boolean;
  /** Whether the cell about (a, b) belongs to its patch. */
  includes(a: number, b: number): boolean;
  toStereographic(a: number, b: number): Complex;
  /** The a or b of a direction, from its components along that axis of the triad and along the pole. */
  toCoordinate(along: number, polar: number): number;
  slopes(ζ: Complex): readonly [a: Slopes, b: Slopes];
}

const I: Complex = { re: 0, im: 1 };

// biome-ignore format: one triad to a line.
const FACES: readonly Triad[] = [
  [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
  [[-1, 0, 0], [0, 0, 1], [0, 1, 0]],
  [[0, -1, 0], [0, 0, 1], [-1, 0, 0]],
  [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
  [[0, 1, 0], [-1, 0, 0], [0, 0, 1]],
  [[0, 1, 0], [1, 0, 0], [0, 0, -1]],
];

/** The six faces of Gómez, Barreto and Frittelli (2007), §III, with `cells` of equal angle along each. */
export function cubedAtlas(cells: number): Atlas {
  return {
    triads: FACES,
    side: cells,
    spacing: Math.PI / (2 * cells),
    isTiling: true,
    includes: (a, b) => Math.max(Math.abs(a), Math.abs(b)) < Math.PI / 4,
    toStereographic(a, b) {
      const ξ = { re: Math.tan(a), im: Math.tan(b) };
      return scale(1 / (1 + Math.hypot(1, ξ.re, ξ.im)), ξ);
    },
    toCoordinate: Math.atan2,
    // Their eq. (13): ∂a/∂ζ̄ = 1/(1 + ζ̄²) and ∂b/∂ζ̄ = i/(1 − ζ̄²).
    slopes(ζ) {
      const bar = conjugate(ζ);
      const plus = divide(ONE, add(ONE, multiply(bar, bar)));
      const minus = divide(ONE, subtract(ONE, multiply(bar, bar)));
      return [
        [plus, scale(-2, multiply(bar, multiply(plus, plus)))],
        [multiply(I, minus), scale(2, multiply(multiply(I, bar), multiply(minus, minus)))],
      ];
    },
  };
}

/** Babiuc et al. (2009), §VI A, end their circular patches at this |ζ|, which keeps the edges' noise from the equator. */
const CIRCLE = 1.4;

/**
 * Two patches, with `cells` from each pole to the equator: the squares of Gómez et al. (1997), §2.1, or the circles of
 * Babiuc et al. (2009), §IV A. Each goes on for at least `overlap` cells beyond the equator, along both axes at once.
 */
export function stereographicAtlas(cells: number, overlap: number, shape: "square" | "circular"): Atlas {
  const reach = shape === "square" ? 1 + overlap / cells : Math.max(CIRCLE, 1 + (Math.SQRT2 * overlap) / cells);
  const still = { re: 0, im: 0 };
  return {
    triads: FACES.slice(4),
    side: 2 * Math.ceil(reach * cells - 1e-9),
    spacing: 1 / cells,
    isTiling: false,
    includes: (a, b) => (shape === "square" ? Math.max(Math.abs(a), Math.abs(b)) : Math.hypot(a, b)) <= reach,
    toStereographic: (re, im) => ({ re, im }),
    toCoordinate: (along, polar) => along / (1 + polar),
    slopes: () => [
      [scale(1 / 2, ONE), still],
      [scale(1 / 2, I), still],
    ],
  };
}

export function toDirection(θ: number, φ: number): Direction {
  return [Math.sin(θ) * Math.cos(φ), Math.sin(θ) * Math.sin(φ), Math.cos(θ)];
}

/** The angles of the point ζ of a patch, with φ from 0 to 2π. */
export function toAngles([first, second, pole]: Triad, { re, im }: Complex): [θ: number, φ: number] {
  const [x, y, z] = pole.map((part, k) => 2 * re * first[k] + 2 * im * second[k] + (1 - re * re - im * im) * part);
  return [Math.atan2(Math.hypot(x, y), z), Math.atan2(-y, -x) + Math.PI];
}

/** The γ for which the dyad of a patch is e^(iγ) times −(e_θ + i e_φ). A field of spin s there gains e^(isγ). */
export function dyadAngle([first, , pole]: Triad, θ: number, φ: number): number {
  const n = toDirection(θ, φ);
  // The real part of the patch's dyad is its first axis, carried from the pole along a great circle.
  const lean = dot(n, first) / (1 + dot(n, pole));
  const carried = first.map((part, k) => part - lean * (n[k] + pole[k]));
  const southwards = toDirection(θ + Math.PI / 2, φ);
  const eastwards = [-Math.sin(φ), Math.cos(φ), 0];
  return Math.atan2(dot(carried, eastwards), -dot(carried, southwards));
}
