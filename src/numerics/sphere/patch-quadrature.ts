import { listOver, sumOver } from "../../core/collections.ts";
import { gaussLegendre } from "../spectral.ts";
import { evenWeights } from "../stencils.ts";
import type { PatchGrid } from "./patch-grid.ts";

/** Euler–Maclaurin for the midpoint rule: ∫ f from 0 is Σ f less these times the Taylor coefficients of degree 1, 3, 5. */
const END_TERMS = [1 / 24, -7 / 960, 31 / 8064];

/** The midpoint rule on cells of unit size, with the corrections at both ends that give it an even `order`. */
function correctedMidpoints(cells: number, order: number): number[] {
  const taylor = evenWeights(0, order, -1 / 2, order);
  const terms = END_TERMS.slice(0, order / 2 - 1);
  const correction = (k: number): number => sumOver(terms, (term, n) => term * (taylor[2 * n + 1][k] ?? 0));
  return listOver(cells, (k) => 1 - correction(k) - correction(cells - 1 - k));
}

/** At order 2 this is eq. (24) of Gómez, Barreto and Frittelli (2007). */
function weighTiles({ atlas, cells, reach }: PatchGrid): Float64Array {
  const { side, spacing } = atlas;
  const along = correctedMidpoints(side, 2 * reach);
  return Float64Array.from(cells, ({ ζ }, n) => {
    // The area of a cell is Δa Δb over |Im(conj(ða) ðb)|, with ð = P ∂/∂ζ̄.
    const [[a], [b]] = atlas.slopes(ζ);
    const P = 1 + ζ.re ** 2 + ζ.im ** 2;
    return (
      (along[n % side] * along[Math.floor(n / side) % side] * spacing ** 2) / (P * P * (a.re * b.im - a.im * b.re))
    );
  });
}

/** Rings of the Gauss rule for each cell along a patch. With this many, the weights vary smoothly from cell to cell. */
const RINGS_PER_CELL = 2;

/** A Gauss rule on the whole sphere, applied to the interpolating polynomials. That counts the overlap once. */
function weighOverlapping(grid: PatchGrid): Float64Array {
  const rings = RINGS_PER_CELL * grid.atlas.side;
  const { nodes, weights } = gaussLegendre(rings);
  const padded = new Float64Array(grid.size);
  for (const [ring, cosine] of nodes.entries()) {
    const θ = Math.acos(cosine);
    const meridians = 4 * Math.ceil((rings * Math.sin(θ)) / 2 + 2);
    for (let k = 0; k < meridians; k++) {
      const { first, weights: lagrange } = grid.read(θ, (2 * Math.PI * (k + 0.5)) / meridians, false);
      const area = (2 * Math.PI * weights[ring]) / meridians;
      for (let j = 0; j < grid.width; j++)
        for (let i = 0; i < grid.width; i++) padded[first + j * grid.row + i] += area * lagrange[0][i] * lagrange[1][j];
    }
  }
  return Float64Array.from(grid.cells, ({ index }) => padded[index]);
}

/** Weights for integrals over the unit sphere, of at least the order of the grid's differences. */
export function weighCells(grid: PatchGrid): Float64Array {
  return grid.atlas.isTiling ? weighTiles(grid) : weighOverlapping(grid);
}
