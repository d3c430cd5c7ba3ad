import { add, mul, scale, sub } from "../complex";

// The Einstein–Klein–Gordon equations for ds² = −a² du dv + r² dΩ², with s = √(4π) Φ and ψ = r s:
//
//   a² = −4 r_u r_v / (1 − 2M/r),     U = −(a²/2) (M/r³ − m² s²/2),
//   r_uv = U r,     ψ_uv = (U − a² m²/4) ψ,
//   dM/dr = r² ρ/2 along a slice,     ρ = (1 − 2M/r) s_r² + m² s².
//
// A point is the pair (r, ψ), then M, then s. A slice is u = const, and begins on the axis.

const POINT: usize = 32;
const MASS: usize = 16;
const FIELD: usize = 24;

const ITERATIONS = 2;

function radiusOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

function cube(x: f64): f64 {
  return x * x * x;
}

/**
 * h² (r_uv, ψ_uv) at the centre of a cell. The mass there is `innerMass`, the mean over the inner edge, plus that of a
 * shell of the centre's ρ out from `innerCube`, the mean of r³. This is exact both in vacuum and beside the axis.
 */
function cellSource(north: v128, east: v128, west: v128, south: v128, innerMass: f64, innerCube: f64, m2: f64): v128 {
  const centre = scale(0.25, add(north, add(add(east, south), west)));
  const dv = scale(0.5, add(north, sub(sub(east, south), west)));
  const du = 0.5 * radiusOf(add(north, sub(west, add(east, south))));
  const r = radiusOf(centre);
  const inverses = f64x2.div(f64x2.splat(1), f64x2(r, radiusOf(dv)));
  const overR = radiusOf(inverses);

  const s = f64x2.extract_lane(centre, 1) * overR;
  // Differencing s itself would lose accuracy at the axis.
  const slope = (f64x2.extract_lane(dv, 1) * f64x2.extract_lane(inverses, 1) - s) * overR;
  const gradient = slope * slope;
  const potential = m2 * s * s;

  // The equation for M is linear. It gives 1 − 2M/r = below/above, and 2M = twiceMass · r/above.
  const shell = (cube(r) - innerCube) * (1.0 / 3.0);
  const above = r + shell * gradient;
  const below = r - 2 * innerMass - shell * potential;
  const twiceMass = 2 * innerMass + shell * (gradient + potential);
  const factor = (du * radiusOf(dv)) / below;
  const U = factor * (twiceMass * (overR * overR) - above * potential);
  return mul(f64x2(U, U + factor * above * m2), centre);
}

/** M at the outer end of an edge of a slice, by the midpoint rule in r³. */
function massBeyond(mass: f64, r0: f64, s0: f64, r1: f64, s1: f64, m2: f64): f64 {
  // The shell's volume is (r1 − r0) times this.
  const area = (r1 * r1 + r1 * r0 + r0 * r0) * (1.0 / 6.0);
  const gradient = (area * (s1 - s0) * (s1 - s0)) / (r1 - r0);
  const potential = area * (r1 - r0) * 0.25 * m2 * (s1 + s0) * (s1 + s0);
  const sum = r0 + r1;
  return (mass * (sum - 2 * gradient) + sum * (gradient + potential)) / (sum + 2 * gradient);
}

/** Integrates `count` points of `row`, from the point before them and the slice `old`. Second order. */
export function advanceDoubleNull(row: usize, old: usize, count: i32, m2: f64): void {
  let west = v128.load(row - POINT);
  let westMass = load<f64>(row - POINT, MASS);
  let westField = load<f64>(row - POINT, FIELD);
  let source = f64x2.splat(0);
  // The cell is implicit. Its neighbour's source is as good a guess as one iteration, which only the first cell lacks.
  let iterations = ITERATIONS + 1;
  for (let at: usize = 0; at < <usize>count * POINT; at += POINT) {
    const south = v128.load(old + at - POINT);
    const east = v128.load(old + at);
    const innerMass = 0.5 * (load<f64>(old + at - POINT, MASS) + westMass);
    const innerCube = 0.5 * (cube(radiusOf(south)) + cube(radiusOf(west)));
    const flat = add(sub(east, south), west);
    for (let k = 0; k < iterations; k++) {
      source = inline.always(cellSource(add(flat, source), east, west, south, innerMass, innerCube, m2));
    }
    iterations = ITERATIONS;

    const north = add(flat, source);
    const field = f64x2.extract_lane(north, 1) / radiusOf(north);
    westMass = inline.always(massBeyond(westMass, radiusOf(west), westField, radiusOf(north), field, m2));
    westField = field;
    west = north;
    v128.store(row + at, north);
    v128.store(row + at, f64x2(westMass, field), MASS);
  }
}

/** Gives M to `count` points of a slice on which r and s are known. */
export function integrateMass(row: usize, count: i32, m2: f64): void {
  for (let n = 0; n < count; n++, row += POINT) {
    const inner = row - POINT;
    const s0 = load<f64>(inner, FIELD);
    store<f64>(
      row,
      massBeyond(load<f64>(inner, MASS), load<f64>(inner), s0, load<f64>(row), load<f64>(row, FIELD), m2),
      MASS,
    );
  }
}

/**
 * At every `stride`-th point, the larger of |Δ²s| and the square of half the relative change in r_v, from one cell to
 * the next along the slice or across it. Across, it foresees a horizon, where r_v falls to zero within a few slices.
 * All are dimensionless, as they must be to follow a solution that shrinks. What is not a number counts as infinite.
 */
export function estimateDoubleNull(errors: usize, row: usize, old: usize, count: i32, stride: i32): void {
  for (let n: usize = 0; n < <usize>count; n++) {
    const at = (n * <usize>stride - 2) * POINT;
    const inner = row + at;
    const field = load<f64>(inner, 2 * POINT + FIELD) - 2 * load<f64>(inner, POINT + FIELD) + load<f64>(inner, FIELD);
    const rise = load<f64>(inner, 2 * POINT) - load<f64>(inner, POINT);
    const along = rise - (load<f64>(inner, POINT) - load<f64>(inner));
    const across = rise - (load<f64>(old + at, 2 * POINT) - load<f64>(old + at, POINT));
    const error = Math.max(Math.abs(field), Math.max(along * along, across * across) / (4 * rise * rise));
    store<f64>(errors + 8 * n, error >= 0 ? error : Infinity);
  }
}

/** Of `count` points, the index of that with the largest M/r; or −1 − the index of the first where r fails to rise. */
export function mostCompact(row: usize, count: i32): i32 {
  let best = 0;
  let largest = 0.0;
  for (let n = 0; n < count; n++, row += POINT) {
    const r = load<f64>(row);
    const mass = load<f64>(row, MASS);
    if (!(r > load<f64>(row - POINT) && mass < r)) return -1 - n;
    if (mass > largest * r) {
      largest = mass / r;
      best = n;
    }
  }
  return best;
}
