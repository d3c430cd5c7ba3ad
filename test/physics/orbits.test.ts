import { describe, expect, test } from "vitest";
import { equatorialHarmonic } from "../../src/numerics/harmonics.ts";
import { standardTime } from "../../src/physics/minimal-gauge.ts";
import { FLUX_RADII, fitFlux } from "../../src/physics/orbits/inspiral.ts";
import { boundConstants, effectivePotential, makeWorldline } from "../../src/physics/orbits/orbit.ts";
import { geodesicFrom, radialPeriod, surveyOrbit } from "../../src/physics/orbits/survey.ts";
import { regularisation, spreadMargin, sumWithTail } from "../../src/physics/regularisation.ts";
import { circularOrbit } from "../../src/physics/schwarzschild.ts";
import { staticMode } from "../../src/physics/static-modes.ts";
import { expectRelative, expectWithin } from "../support/helpers.ts";

const constraint = ({ r, u, E, L }) => E.value ** 2 - u.value ** 2 - effectivePotential(r.value, L.value);

describe("worldlines", () => {
  test.each([
    { p: 8, e: 0.5 },
    { p: 7.801, e: 0.9 },
  ])("p = $p, e = $e is back at periastron after its radial period", (shape) => {
    const worldline = makeWorldline({ kind: "bound", ...shape, anomaly: 0 }, "t");
    const period = radialPeriod(shape);
    expectRelative(worldline(period / 2, 1).r.value, shape.p / (1 - shape.e), 1e-12);
    expectWithin(worldline(3 * period, 1).u.value, 0, 1e-10);
    expectWithin(constraint(worldline(0.3 * period, 1)), 0, 1e-15);
  });

  test("a nearly circular orbit has the epicyclic period", () => {
    expectRelative(radialPeriod({ p: 10, e: 1e-9 }), (2 * Math.PI * 10 ** 1.5) / Math.sqrt(0.4), 1e-13);
  });

  test("radial infall with E = 1 follows its closed form in t, and the same path in τ through the horizon", () => {
    const orbit = geodesicFrom(1, 0, 50);
    const timeAt = (r) => {
      const y = Math.sqrt(r / 2);
      return -(4 / 3) * y ** 3 - 4 * y + 2 * Math.log((y + 1) / (y - 1));
    };
    expectRelative(makeWorldline(orbit, "t")(timeAt(2.5) - timeAt(50), 1).r.value, 2.5, 1e-12);
    const σ = makeWorldline(orbit, "τ")(40, 2).r.inverse().times(2);
    expectRelative(standardTime(σ, 40).value, timeAt(2 / σ.value) - timeAt(50), 1e-12);
    const crossing = [...Array(200).keys()].find((k) => makeWorldline(orbit, "τ")(40 + k / 20, 1).r.value < 2);
    expectWithin(constraint(makeWorldline(orbit, "τ")(40 + crossing / 20, 1)), 0, 1e-13);
  });

  test("constants of motion are sorted into bound, scattering and plunging orbits", () => {
    const { E, L } = boundConstants({ p: 9, e: 0.4 });
    const bound = geodesicFrom(E, L, 10);
    expectWithin(Math.hypot(bound.p - 9, bound.e - 0.4), 0, 1e-11);
    expectRelative(makeWorldline(bound, "t")(0, 1).r.value, 10, 1e-12);
    expect(makeWorldline(bound, "t")(0, 1).u.value).toBeLessThan(0);
    const kinds = [
      [1, 4.001, 50],
      [1, 3.999, 50],
      [1.1, 4.3, 50],
      [E, L, 3.5],
    ].map((each) => geodesicFrom(...each).kind);
    expect(kinds).toEqual(["scatter", "plunge", "plunge", "plunge"]);
    expectRelative(surveyOrbit(geodesicFrom(1, 5, 100)).nearest, 10, 1e-10);
  });

  test("an inspiral loses energy at its flux, stays circular, and keeps its normalisation", () => {
    const newtonian = (r) => 6.4 / r ** 5;
    const worldline = makeWorldline(
      { kind: "inspiral", massRatio: 1e-3, startRadius: 12, flux: fitFlux(FLUX_RADII.map(newtonian)) },
      "t",
    );
    const motion = worldline(3000, 2);
    expectRelative(motion.E.c[1], -1e-3 * newtonian(motion.r.value), 1e-5);
    expectRelative(motion.L.value, circularOrbit(motion.r.value).angularMomentum, 1e-7);
    expectWithin(constraint(motion), 0, 1e-13);
  });
});

describe("the mode sum", () => {
  test("the static scalar mode l = 2 is 4π Y √(1 − 3/r) r P₂(r − 1) Q₂(r − 1)", () => {
    const P = (3 * 25 - 1) / 2;
    const expected = 4 * Math.PI * equatorialHarmonic(2, 0) * Math.SQRT1_2 * 6 * P * ((P * Math.log(1.5)) / 2 - 7.5);
    expectRelative(staticMode("scalar", 2, 6).inside.value.re, expected, 1e-11);
  });

  test("B has the values of an independent code at r = 6", () => {
    const { energy, angularMomentum } = circularOrbit(6);
    const B = regularisation(6, 0, energy, angularMomentum);
    expectRelative(B.r, -1.457988115559884e-2, 1e-14);
    expectRelative(B.field, 1.549004801792871e-1, 1e-14);
  });

  test.each([8, 13, 20, 30])(
    "a tail fitted to %d terms of Σ 1/((l + ½)² + 1) gives π tanh(π)/2 within its error",
    (count) => {
      const modes = Array.from({ length: count }, (_, l) => 1 / ((l + 0.5) ** 2 + 1));
      const { value, truncation, noise } = sumWithTail(
        modes,
        modes.map(() => 1e-16),
        spreadMargin(10),
      );
      expectWithin(value, (Math.PI * Math.tanh(Math.PI)) / 2, truncation + noise);
      expect(truncation + noise).toBeLessThan(20 * 10 ** (-count / 3));
    },
  );
});
