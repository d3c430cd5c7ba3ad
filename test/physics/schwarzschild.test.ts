import fc from "fast-check";
import { expect, test } from "vitest";
import { schwarzschildPotential } from "../../src/physics/potentials.ts";
import { circularOrbit, heightAboveHorizon, tortoise } from "../../src/physics/schwarzschild.ts";
import { pointSource, scalarChargeSource } from "../../src/physics/sources.ts";
import { expectRelative, expectWithin } from "../support/helpers.ts";

test("the tortoise coordinate inverts to round-off, from e^-600 above the horizon outwards", () => {
  const property = fc.property(fc.double({ min: -600, max: 20, noNaN: true }), (y) => {
    const z = Math.exp(y);
    expectRelative(heightAboveHorizon(2 * (1 + z + y)), z, 4 * Number.EPSILON * (2 + Math.abs(y)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(heightAboveHorizon(-1e4)).toBe(0);
});

test("the innermost stable orbit has E² = 8/9 and L² = 12", () => {
  const { energy, angularMomentum } = circularOrbit(6);
  expectRelative(energy ** 2, 8 / 9, 1e-15);
  expectRelative(angularMomentum ** 2, 12, 1e-15);
});

test.each([2.1, 3, 10, 500])("the potentials at r = %d are those of the literature", (r) => {
  const [l, n, f, x] = [3, 5, 1 - 2 / r, tortoise(r)];
  const zerilli = (2 * n * n * (n + 1) * r ** 3 + 6 * n * n * r * r + 18 * n * r + 18) / (r ** 3 * (n * r + 3) ** 2);
  expectRelative(schwarzschildPotential("scalar", l)(x), f * (12 / r ** 2 + 2 / r ** 3), 1e-13);
  expectRelative(schwarzschildPotential("electromagnetic", l)(x), (f * 12) / r ** 2, 1e-13);
  expectRelative(schwarzschildPotential("gravity", l, "axial")(x), f * (12 / r ** 2 - 6 / r ** 3), 1e-13);
  expectRelative(schwarzschildPotential("gravity", l, "polar")(x), f * zerilli, 1e-13);
});

test.each([0, 2, -2])("the closed-form integral of the source with m = %d agrees with quadrature", (m) => {
  const source = scalarChargeSource(circularOrbit(6), 2, m);
  const [exact, numerical] = [source, pointSource(source.at)].map((each) => each.integral(3, 3.25));
  expect(Math.hypot(exact.re, exact.im)).toBeGreaterThan(0.01);
  expectWithin(Math.hypot(exact.re - numerical.re, exact.im - numerical.im), 0, 1e-14);
});
