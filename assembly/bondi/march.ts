import { bondiParallelogram, bondiRedshift, bondiShift, bondiSources, bondiVertex } from "../equations.generated";

// The outward march on one cone, shell by shell, with the kernels of bondi.tensors. A shell is a row of 2 ny + 4 doubles:
// a ghost, the points from y = −1 to 1, a ghost, and one that makes the count even. `tables` has the address of each
// kernel's table of fields, in the order in which they are run.

/** The point beyond `edge`, by the cubic through the four from there in steps of `inwards` bytes. */
function extendCubic(edge: usize, inwards: isize): void {
  const near = 4 * load<f64>(edge) - 6 * load<f64>(edge + inwards);
  store<f64>(edge - inwards, near + 4 * load<f64>(edge + 2 * inwards) - load<f64>(edge + 3 * inwards));
}

/** The part with l = 2 of g/r² on a shell. The harmonics P_l″(y) are orthogonal with the weight (1 − y²)². */
function quadrupole(row: usize, ny: i32, r: f64): f64 {
  let sum = 0.0;
  let norm = 0.0;
  for (let j = 0; j <= 2 * ny; j++) {
    const s = <f64>(j * (2 * ny - j));
    sum += s * s * load<f64>(row + 8 * (j + 1));
    norm += s * s;
  }
  return sum / (norm * r * r);
}

/** The first shell, by the series g = a r² + b r³ with ∂a/∂u = 6b/5: eq. (45). It holds only l = 2. */
function advanceFirstShell(g: usize, oldG: usize, nx: i32, ny: i32, du: f64): void {
  const row = <usize>(16 * (ny + 2));
  const r1 = 1 / <f64>(nx - 1);
  const r2 = 2 / <f64>(nx - 2);
  const first = quadrupole(oldG + row, ny, r1);
  const b = (quadrupole(oldG + 2 * row, ny, r2) - first) / (r2 - r1);
  for (let j = 1; j <= 2 * ny + 1; j++) store<f64>(g + row + 8 * j, (first + 1.2 * b * du) * r1 * r1);
}

/** Fills a new cone. With `du` = 0 its g is given, and only the hypersurface equations are solved. */
export function marchBondiCone(tables: usize, g: usize, oldG: usize, nx: i32, ny: i32, du: f64): void {
  const row = <usize>(16 * (ny + 2));
  if (du > 0) advanceFirstShell(g, oldG, nx, ny, du);
  for (let i: usize = 1; i <= <usize>nx; i++) {
    if (i > 1 && du > 0) bondiParallelogram(load<usize>(tables, 4), row, i, i + 1);
    extendCubic(g + i * row + 8, 8);
    extendCubic(g + (i + 1) * row - 24, -8);
    store<f64>(g + (i + 1) * row - 8, 0);
    if (i === 1) bondiVertex(load<usize>(tables), row, i, i + 1);
    bondiRedshift(load<usize>(tables, 8), row, i, i + 1);
    bondiShift(load<usize>(tables, 12), row, i, i + 1);
    bondiSources(load<usize>(tables, 16), row, i, i + 1);
  }
}

/** Fills the shell beyond scri, which the last parallelogram's source reaches into. */
export function extendBondiField(field: usize, nx: i32, ny: i32): void {
  const row = 16 * (ny + 2);
  for (let at = 0; at < row; at += 8) extendCubic(field + nx * row + at, -row);
}
