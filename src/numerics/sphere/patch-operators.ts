import { listOver } from "../../core/collections.ts";
import { add, type Complex, conjugate, multiply, ONE, polar, scale, subtract } from "../../core/complex.ts";
import { evenWeights } from "../stencils.ts";
import type { Atlas } from "./atlas.ts";
import type { Cell, PatchGrid } from "./patch-grid.ts";
import type { Step } from "./sphere.ts";

// ð and ð̄ at a cell, as complex factors of the derivatives by a and b. They act on a field in the dyad of the cell's
// patch, and give the answer in the dyad of the angles.

/** The factors of ∂f/∂a, ∂f/∂b and f; or of ∂²f/∂a², ∂²f/∂b² and 4 ∂²f/∂a∂b. */
export type Factors = readonly [Complex, Complex, Complex];

/** ζ, ða, ðb, ð²a and ð²b; or for a `step` of −1 their conjugates, which belong to ð̄. */
function describeChart(atlas: Atlas, cell: Cell, step: Step): Complex[] {
  const { ζ } = cell;
  const P = 1 + ζ.re ** 2 + ζ.im ** 2;
  const slopes = atlas.slopes(ζ);
  const once = slopes.map(([first]) => scale(P, first));
  const twice = slopes.map(([first, second]) => scale(P, add(scale(2, multiply(ζ, first)), scale(P, second))));
  return [ζ, ...once, ...twice].map((each) => (step > 0 ? each : conjugate(each)));
}

function turnedBack([first, second, third]: Factors, { γ }: Cell, spin: number): Factors {
  const phase = polar(1, -spin * γ);
  return [multiply(phase, first), multiply(phase, second), multiply(phase, third)];
}

/** ðf = ða ∂f/∂a + ðb ∂f/∂b + sζf. */
export function firstDerivative(atlas: Atlas, cell: Cell, spin: number, step: Step): Factors {
  const [ζ, ea, eb] = describeChart(atlas, cell, step);
  return turnedBack([ea, eb, scale(step * spin, ζ)], cell, spin + step);
}

/**
 * The terms of first and of second order in two derivatives, eq. (20) of Gómez et al. (1997) on any chart. With D for ð
 * as it acts on a scalar,
 *
 *   ð²f = D²f + 2sζ Df + s(s + 1)ζ² f,   ð̄ðf = ∇²f + s(ζ D̄f − ζ̄ Df) + s(1 − s|ζ|²) f,   ðð̄f = ð̄ðf − 2s f.
 */
export function secondDerivative(atlas: Atlas, cell: Cell, spin: number, first: Step, second: Step): Factors[] {
  const [ζ, ea, eb, eea, eeb] = describeChart(atlas, cell, first);
  const s = first * spin;
  const [otherA, otherB] = [ea, eb].map((each) => (first === second ? each : conjugate(each)));
  const mixed = scale(1 / 4, add(multiply(ea, otherB), multiply(eb, otherA)));
  const leading: Factors = [multiply(ea, otherA), multiply(eb, otherB), mixed];
  const alike = (once: Complex, twice: Complex): Complex => add(twice, scale(2 * s, multiply(ζ, once)));
  const unlike = (once: Complex): Complex =>
    scale(s, subtract(multiply(ζ, conjugate(once)), multiply(conjugate(ζ), once)));
  const lower: Factors =
    first === second
      ? [alike(ea, eea), alike(eb, eeb), scale(s * (s + 1), multiply(ζ, ζ))]
      : [unlike(ea), unlike(eb), scale(s * (1 - s * (ζ.re ** 2 + ζ.im ** 2)), ONE)];
  return [lower, leading].map((factors) => turnedBack(factors, cell, spin + first + second));
}

/** The weights of the cells 1, 2, … to one side, in a centred first or second derivative. */
export function differenceWeights({ reach, atlas }: PatchGrid, derivative: 1 | 2): number[] {
  const taylor = evenWeights(-reach, 2 * reach + 1, 0, derivative)[derivative];
  return Array.from(taylor.slice(reach + 1), (weight) => (derivative * weight) / atlas.spacing ** derivative);
}

/** The same for the dissipation of Kreiss and Oliger, of one order more. It multiplies a sawtooth by −1 over the spacing. */
export function dissipationWeights({ reach, atlas }: PatchGrid): number[] {
  const wider = reach + 1;
  const binomials = [1];
  for (let k = 0; k < wider; k++) binomials.push((binomials[k] * (2 * wider - k)) / (k + 1));
  return listOver(wider, (k) => ((-1) ** k * binomials[wider - 1 - k]) / (4 ** wider * atlas.spacing));
}

/** The interpolation of ghosts moves the largest eigenvalue of the Laplacian by less than this factor. */
const STIFFNESS_MARGIN = 1.1;

/** The Laplacian of a sawtooth along both axes, where the cells are smallest. */
export function estimateStiffness(grid: PatchGrid): number {
  const sawtooth = differenceWeights(grid, 2).reduce((sum, weight, k) => sum + (k % 2 === 0 ? 4 * weight : 0), 0);
  const finest = grid.cells.reduce((most, cell) => {
    const [, ea, eb] = describeChart(grid.atlas, cell, 1);
    return Math.max(most, ea.re ** 2 + ea.im ** 2 + eb.re ** 2 + eb.im ** 2);
  }, 0);
  return STIFFNESS_MARGIN * sawtooth * finest;
}
