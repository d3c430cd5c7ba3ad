import { storeMolecule } from "../../dist/mesh/slices/interpolator.js";
import { interpolationMolecule } from "../../dist/mesh/slices/molecule.js";
import { schwarzschildPotential } from "../../dist/physics/potentials.js";
import { coefficientTable } from "../../dist/solvers/characteristic/coefficients.js";
import type { Order } from "../../dist/solvers/characteristic/equation.js";
import { joined, type KernelBenchmark } from "./benchmark.ts";
import { advance2, advance4, applyTerms, estimate4 } from "./slices-plain.ts";

// The kernels of the null-slice hierarchy, on a patch like the finest of the adaptive test.

const DEPTH = 7;
/** Diagonals of the potential's table, and points of a slice, to spare at each end. */
const MARGIN = 8;
const INVERSE_STEP = 128;
const SLICES = 64;

const potential = schwarzschildPotential("scalar", 10);

/** A wave on each slice of the ring. It need not solve the equation, and its errors are the larger for that. */
function ringOf(points: number): Float64Array {
  return Float64Array.from({ length: 2 * DEPTH * points }, (_, k) => {
    const [slice, point] = [Math.floor(k / 2 / points), Math.floor(k / 2) % points];
    return Math.cos(0.01 * (point + slice) + 1.5 * (k % 2));
  });
}

/** The paper's V, a quarter of ours, on every half diagonal from −(SLICES + MARGIN). */
function potentialTable(points: number): Float64Array {
  const lowest = -(SLICES + MARGIN);
  const length = 2 * (points + MARGIN - lowest);
  return Float64Array.from({ length }, (_, k) => potential(-(lowest + k / 2) / INVERSE_STEP / 2) / 4);
}

/** The package's folded coefficients, for cells `side` points wide, from the diagonal `from`. */
function folded(order: Order, side: number, from: number, count: number): Float64Array {
  const table = coefficientTable({ potential }, order, { step: side / INVERSE_STEP, cells: 2 ** 30 });
  const values = new Float64Array(table.width * count);
  table.fill(from, from + count - 1, values, 0);
  return values;
}

export function diamondBenchmark(order: Order, points: number): KernelBenchmark {
  const count = points - 3;
  const coefficients = folded(order, 1, -SLICES, points + SLICES);
  const width = coefficients.length / (points + SLICES);
  // Offsets in doubles, at point 3 of slice j.
  const row = (j: number): number => 2 * ((j % DEPTH) * points + 3);
  const diagonal = (j: number): number => width * (3 - j + SLICES);
  return {
    title: `diamond, order ${order}`,
    units: count * SLICES,
    image: joined(ringOf(points), potentialTable(points)),
    outputs: 2 * DEPTH * points,
    native: [`diamond${order}`, points, SLICES, INVERSE_STEP],
    wasm(arena, image) {
      const { kernels } = arena;
      const table = arena.store(coefficients);
      const at = (j: number): number => image + 8 * row(j);
      return () => {
        for (let j = 3; j < SLICES + 3; j++) {
          const c = table + 8 * diagonal(j);
          if (order === 2) kernels.advanceDiamond2(at(j), at(j - 1), c, count, -1, 0);
          else kernels.advanceDiamond4(at(j), at(j - 1), at(j - 2), at(j - 3), c, count, -1, 0);
        }
      };
    },
    typescript: (image) => () => {
      for (let j = 3; j < SLICES + 3; j++) {
        if (order === 2) advance2(image, row(j), row(j - 1), coefficients, diagonal(j), count);
        else advance4(image, row(j), row(j - 1), row(j - 2), row(j - 3), coefficients, diagonal(j), count);
      }
    },
  };
}

export function estimateBenchmark(points: number): KernelBenchmark {
  const outputs = points / 4;
  const count = outputs - 2;
  const coefficients = folded(4, 2, 1, points / 2);
  // Point 8 of slice j.
  const row = (j: number): number => outputs + 2 * (j * points + 8);
  return {
    title: "error estimate, order 4",
    units: count,
    image: joined(new Float64Array(outputs), ringOf(points), potentialTable(points)),
    outputs,
    native: ["estimate4", points, SLICES, INVERSE_STEP],
    wasm(arena, image) {
      const table = arena.store(coefficients);
      const [row0, row2, row4, row6] = [6, 4, 2, 0].map((j) => image + 8 * row(j));
      return () => arena.kernels.estimateDiamond4(image + 16, row0, row2, row4, row6, table, count, 4);
    },
    typescript: (image) => () => estimate4(image, 2, row(6), row(4), row(2), row(0), coefficients, count),
  };
}

export function interpolationBenchmark(points: number): KernelBenchmark {
  const terms = interpolationMolecule(0.5, 0.5, Array(6).fill([-5, 5]));
  const count = points - 2 * MARGIN;
  const outputs = 4 * points;
  const listed = terms.flatMap(({ back, along, weight }) => [back, along, weight]);
  return {
    title: "interpolation, degree 5",
    units: count,
    image: joined(new Float64Array(outputs), ringOf(points), listed),
    outputs,
    native: ["interpolate", points, terms.length],
    wasm(arena, image) {
      const stored = storeMolecule(arena, terms);
      const [fine, coarse] = [image + 32 * MARGIN, image + 8 * outputs + 16 * MARGIN];
      return () =>
        arena.kernels.applyMolecule(fine, count, stored.terms, stored.count, coarse, 16 * points, DEPTH - 1, DEPTH, 16);
    },
    typescript(image) {
      const offsets = Int32Array.from(terms, ({ back, along }) => 2 * ((DEPTH - 1 - back) * points + along));
      const weights = Float64Array.from(terms, ({ weight }) => weight);
      return () => applyTerms(image, 4 * MARGIN, outputs + 2 * MARGIN, offsets, weights, count);
    },
  };
}
