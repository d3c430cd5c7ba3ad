import { expect, test } from "vitest";
import { equatorialHarmonic } from "../../src/numerics/harmonics.ts";
import { solveDense } from "../../src/numerics/linear.ts";
import { cumulativeIntegral, gaussIntegral } from "../../src/numerics/quadrature.ts";
import { bisect } from "../../src/numerics/roots.ts";
import { taylorWeights } from "../../src/numerics/stencils.ts";
import { expectOrder, expectRelative, expectWithin, largest } from "../support/helpers.ts";

test("stencil weights are the textbook ones", () => {
  const [, first, second] = taylorWeights([-2, -1, 0, 1, 2], 0, 2);
  expectWithin(largest([1, -8, 0, 8, -1].map((weight, k) => weight / 12 - first[k])), 0, 1e-15);
  expectWithin(largest([-1, 16, -30, 16, -1].map((weight, k) => weight / 12 - 2 * second[k])), 0, 1e-15);
});

test("Gauss's rule is exact to degree 5, and the running integral is of order 4", () => {
  const { re, im } = gaussIntegral((t) => ({ re: 6 * t ** 5, im: 1 }), 1, 2);
  expectWithin(Math.hypot(re - 63, im - 1), 0, 1e-13);
  const errors = [20, 40, 80].map((n) => {
    const samples = Float64Array.from({ length: n + 1 }, (_, k) => Math.exp(k / n));
    return largest(cumulativeIntegral(samples, 1 / n).map((value, k) => value - samples[k] + 1));
  });
  expectOrder(errors, 4);
});

test("equatorial harmonics have the Condon–Shortley sign and obey the addition theorem", () => {
  expectRelative(equatorialHarmonic(1, 1), -Math.sqrt(3 / (8 * Math.PI)), 1e-15);
  expectRelative(equatorialHarmonic(1, -1), Math.sqrt(3 / (8 * Math.PI)), 1e-15);
  expectRelative(equatorialHarmonic(2, 0), -Math.sqrt(5 / (16 * Math.PI)), 1e-15);
  expectRelative(equatorialHarmonic(3, 1), Math.sqrt(21 / (64 * Math.PI)), 1e-15);
  for (const l of [0, 7, 400]) {
    const squares = Array.from({ length: 2 * l + 1 }, (_, k) => equatorialHarmonic(l, k - l) ** 2);
    expectRelative(
      squares.reduce((a, b) => a + b),
      (2 * l + 1) / (4 * Math.PI),
      1e-13,
    );
  }
});

test("a dense solve pivots, and refuses a singular matrix", () => {
  expect(
    solveDense(
      [
        [0, 2],
        [4, 1],
      ],
      [6, 7],
    ),
  ).toEqual([1, 3]);
  expect(() =>
    solveDense(
      [
        [1, 2],
        [2, 4],
      ],
      [1, 1],
    ),
  ).toThrow(/singular/);
});

test("bisection finds a bracketed root, and no other", () => {
  expectWithin(bisect(Math.cos, 0, 3), Math.PI / 2, 1e-15);
  expect(bisect(Math.cos, 0, 1)).toBeNaN();
});
