import { add, mul, scale, sub } from "../complex";

// Conservation laws u_t + ∇·f = 0. Each kernel gives the flux along one axis of a grid, which may be rotated, and the
// speed of the flow along it. They work on whole arrays, of an even `count` of points; `field` is a stride in bytes.

/** f = v u on nx × ny × nz points, where v is `speed` at the first and rises evenly along each axis. */
export function advectionFlux(
  flux: usize,
  speeds: usize,
  state: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  speed: f64,
  x: f64,
  y: f64,
  z: f64,
): void {
  const rise = f64x2.splat(2 * x);
  for (let k = 0, row: usize = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++, row += 8 * <usize>nx) {
      const start = speed + j * y + k * z;
      // A row of odd length spills into the next, which is written afterwards, or into the padding.
      for (let at = row, v = f64x2(start, start + x); at < row + 8 * <usize>nx; at += 16, v = add(v, rise)) {
        v128.store(speeds + at, v);
        v128.store(flux + at, mul(v, v128.load(state + at)));
      }
    }
  }
}

/** f = c u²/2. */
export function burgersFlux(flux: usize, speeds: usize, state: usize, count: i32, c: f64): void {
  for (let at: usize = 0; at < 8 * <usize>count; at += 16) {
    const u = v128.load(state + at);
    v128.store(speeds + at, scale(c, u));
    v128.store(flux + at, mul(scale(0.5 * c, u), u));
  }
}

/**
 * An ideal gas with the fields ρ, E and then ρv, along the unit vector n of `dimensions` doubles:
 * f = (ρ, E + p, ρv) v·n + (0, 0, p n), with p = (γ − 1)(E − ρv²/2).
 */
export function eulerFlux(
  flux: usize,
  speeds: usize,
  state: usize,
  count: i32,
  field: usize,
  n: usize,
  dimensions: i32,
  γ: f64,
): void {
  const normalEnd = n + 8 * <usize>dimensions;
  for (let at: usize = 0; at < 8 * <usize>count; at += 16) {
    let along = f64x2.splat(0);
    let square = along;
    for (let unit = n, momentum = state + at + 2 * field; unit < normalEnd; unit += 8, momentum += field) {
      along = add(along, mul(v128.load64_splat(unit), v128.load(momentum)));
      square = add(square, mul(v128.load(momentum), v128.load(momentum)));
    }
    const overDensity = f64x2.div(f64x2.splat(1), v128.load(state + at));
    const energy = v128.load(state + at + field);
    const p = scale(γ - 1, sub(energy, mul(scale(0.5, square), overDensity)));
    const v = mul(along, overDensity);
    v128.store(speeds + at, v);
    v128.store(flux + at, along);
    v128.store(flux + at + field, mul(v, add(energy, p)));
    for (let unit = n, offset = at + 2 * field; unit < normalEnd; unit += 8, offset += field) {
      v128.store(flux + offset, add(mul(v, v128.load(state + offset)), mul(p, v128.load64_splat(unit))));
    }
  }
}

/** Lapidus's viscosity for one field: the flux below each point gains −ν |Δv| Δu, by differences with the point `step` before. */
export function addViscosity(flux: usize, speeds: usize, state: usize, count: i32, step: usize, ν: f64): void {
  for (let at = step; at + 8 < 8 * <usize>count; at += 16) {
    const shear = f64x2.abs(sub(v128.load(speeds + at), v128.load(speeds + at - step)));
    const jump = sub(v128.load(state + at), v128.load(state + at - step));
    v128.store(flux + at, sub(v128.load(flux + at), mul(scale(ν, shear), jump)));
  }
}
