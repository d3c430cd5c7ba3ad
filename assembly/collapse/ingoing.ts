// The Einstein–Klein–Gordon equations on compactified ingoing cones, x = r/(1 + r), by the scheme of Pretorius and
// Lehner (2004), whose equation numbers these are. A slice is v = const, and runs inwards from x = 1.
//
// A point is Ψ = rΦ, then g, then e^β − 1, then a spare double. That form of β needs no exponential of a large
// argument, and keeps its digits in a weak field.

const POINT: usize = 32;
const G: usize = 8;
const LAPSE: usize = 16;

/** Ahead of a pulse Ψ dies away, and its square would be subnormal, which is slow. */
const NEGLIGIBLE = 1e-100;

/** e^δ − 1. The series is good to round-off where it is used. */
function growth(δ: f64): f64 {
  if (δ < -1e-3) return Math.expm1(δ);
  const square = δ * δ;
  return δ + square * (0.5 + δ * (1.0 / 6.0) + square * (1.0 / 24.0 + δ * (1.0 / 120.0)));
}

/**
 * β and g at a point, from Ψ there and the point outside it. x is midway between them.
 *
 *   β_r = 2π (rΨ_r − Ψ)²/r³,     g_r = 1 − e^(2β) (1 − 4π m² Ψ²).
 *
 * Eqs. (9) and (10); the paper's (10) multiplies by (1 − x)², where it should divide.
 */
function integrateEdge(point: usize, Ψ: f64, x: f64, dx: f64, m2: f64): void {
  const outer = point - POINT;
  const y = 1 - x;
  const mean = 0.5 * (Ψ + load<f64>(outer));
  const gradient = ((x * y) / dx) * (load<f64>(outer) - Ψ) - mean;
  const outerLapse = load<f64>(outer, LAPSE);
  const change = inline.always(growth(((-2 * Math.PI * dx * y) / (x * x * x)) * (gradient * gradient)));
  const lapse = outerLapse + (1 + outerLapse) * change;
  const excess = lapse * (1 + outerLapse) + outerLapse;
  const potential = 4 * Math.PI * m2 * mean * mean;
  store<f64>(point, lapse, LAPSE);
  store<f64>(point, load<f64>(outer, G) + (dx / (y * y)) * (excess * (1 - potential) - potential), G);
}

/** Gives β and g to `count` points on which Ψ is known. The first is the slice's point `first`. */
export function integrateMetric(row: usize, first: i32, count: i32, dx: f64, m2: f64): void {
  for (let point = first; point < first + count; point++, row += POINT) {
    integrateEdge(row, load<f64>(row), 1 - (point - 0.5) * dx, dx, m2);
  }
}

/**
 * Integrates `count` points of `row`, of which the first is the slice's point `first`, by eq. (14) for
 *
 *   2Ψ_rv = −(1 − g/r) Ψ_rr + (g/r)_r (Ψ_r − Ψ/r) + e^(2β) m² Ψ,
 *
 * and the filter (30) of strength ε. A cell reads two points outside it, and on the slice `old` two inside it too.
 */
export function advanceIngoing(
  row: usize,
  old: usize,
  first: i32,
  count: i32,
  dx: f64,
  dv: f64,
  m2: f64,
  ε: f64,
): void {
  const courant = dv / (4 * dx);
  for (let point = first; point < first + count; point++, row += POINT, old += POINT) {
    const x = 1 - (point - 0.5) * dx;
    const y = 1 - x;
    const overX = 1 / x;
    const outer = row - POINT;
    const outer2 = row - 2 * POINT;
    const oldOuter = load<f64>(old - POINT);
    const oldHere = load<f64>(old);
    const oldInner = load<f64>(old, POINT);

    // At the centre of the cell, eqs. (15) to (17). The derivatives are times Δx.
    const Ψ = 0.5 * (oldHere + load<f64>(outer));
    const Ψx = 0.5 * (load<f64>(outer2) - load<f64>(outer) + oldHere - oldInner);
    const g = 0.5 * (load<f64>(old, G) + load<f64>(outer, G));
    const gx = 0.5 * (load<f64>(outer2, G) + load<f64>(old, G) - load<f64>(old, POINT + G) - load<f64>(outer, G));
    const lapseSquared = (1 + load<f64>(old, LAPSE)) * (1 + load<f64>(outer, LAPSE));
    const F = g * y - x;

    const wave = courant * y * y * F;
    const bends = load<f64>(outer2) - load<f64>(outer) + oldOuter - 2 * oldHere + oldInner;
    const curvature = 2 * courant * y * (y * gx - dx * overX * g) * (y * Ψx - dx * overX * Ψ);
    const mass = ((0.5 * x * dx * dv * m2) / (y * y)) * lapseSquared * Ψ;
    const rest = x * (oldOuter - oldHere) + wave * bends - F * dv * y * Ψx + curvature + mass;
    const fourth = load<f64>(old - 2 * POINT) - 4 * (oldOuter + oldInner) + 6 * oldHere + load<f64>(old, 2 * POINT);
    let next = load<f64>(outer) - (ε / 16) * fourth - rest / (x + wave);
    if (Math.abs(next) < NEGLIGIBLE) next = 0;

    store<f64>(row, next);
    inline.always(integrateEdge(row, next, x, dx, m2));
  }
}
