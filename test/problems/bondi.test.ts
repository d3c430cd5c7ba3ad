import { expect, test } from "vitest";
import { bondi } from "../../src/index.ts";
import { expectWithin } from "../support/helpers.ts";

const QUICK = { duration: 0.4, tolerance: 0.05, outputLmax: 3, outputStep: 0.02 };

test("a weak wave with l = 3 has the strain of linear theory", async () => {
  // γ/sin²θ = ε P₃″(y) T⁻⁵ σ³ (5/3 − 2σ), with T = u + 1 and σ = r/(T + 2r). In the Bondi frame r h = ε P₃″ sin²θ (T⁻⁴ − 2)/8.
  const gamma = "1e-20*15*y*(x/(1 + x))^3*(5/3 - 2*x/(1 + x))";
  const { series, tables, values } = await bondi({ ...QUICK, gamma });
  const harmonic = -Math.sqrt(105 / (32 * Math.PI)); // ₋₂Y₃₀ over y sin²θ
  const { u, re_l3_m0: strain } = series.strain.columns;
  for (const [row, time] of u.entries())
    expectWithin(strain[row], (15e-20 * ((time + 1) ** -4 - 2)) / (8 * harmonic), tables.modes[1].strainError);
  expect(tables.modes[1].strainError).toBeLessThan(0.02 * tables.modes[1].strainPeak);
  expectWithin(values.energyBalance.value, 0, values.energyBalance.error);
  // That error includes the balance itself, so it is held against the mass too.
  expectWithin(values.energyBalance.value, 0, 1e-3 * values.initialBondiMass.value);
});

test("a mirror image radiates the opposite momentum", async () => {
  const [south, north] = await Promise.all(
    [1, -1].map((side) =>
      bondi({ ...QUICK, duration: 0.2, gamma: (x, y) => 8 * x ** 3 * (1 - x) ** 4 * (1 + side * y) }),
    ),
  );
  expectWithin(south.values.radiatedMomentum.value, -north.values.radiatedMomentum.value, 1e-12);
  expect(Math.abs(south.values.radiatedMomentum.value)).toBeGreaterThan(3 * south.values.radiatedMomentum.error);
  expect(south.notes.join()).toContain("is taken to be smooth");
});

test("the error of the mass covers a feature that is too faint to resolve", async () => {
  const gamma = "1e-8*(r^2*exp(-r^2) + 0.0005*x^2*exp(-((x - 0.613)/0.001)^2))";
  const { value, error } = (await bondi({ gamma, duration: 0.001, outputLmax: 2 })).values.initialBondiMass;
  // By quadrature of the linear theory. Without the feature it is 1.38319e-17.
  expectWithin(value, 1.383252e-17, error);
});

test("data that are too strong end the run with its time and place, and what came before is kept", async () => {
  const { converged, warnings, series } = await bondi({ ...QUICK, gamma: "0.6*256*x^4*(1 - x)^4", duration: 1 });
  expect(converged).toBe(false);
  expect(warnings.join()).toMatch(/at u = [\d.]+, θ = .*The results go up to u = 0\.\d+/);
  expect(Math.min(...series.mass.columns.bondiMass)).toBeGreaterThan(0);
});

test.each([
  [{ gamma: "exp(-(r - 2)^2)" }, /not regular at the vertex.*Multiply it/],
  [{ gamma: "x*(1 - x)^4" }, /not regular at the vertex.*Multiply it/],
  [{ gamma: "x^2*y*(1 - x)^4" }, /not regular at the vertex.*a depends on y/],
  [{ gamma: "x^2*sqrt(1 - x)" }, /not asymptotically flat/],
  [{ gamma: "x^2*log(1 + r)" }, /not asymptotically flat/],
  [{ gamma: "x^4/(1 - y)" }, /gives Infinity at x = .*, y = 1/],
  [{ gamma: "0*x" }, /flat space/],
  [{ gamma: "exp(-((r - 1)/1e-4)^2)" }, /would take hours|memory limit/],
  [{ gamma: "100*r^2*exp(-(1e4*r)^2)" }, /would take hours|memory limit/],
  [{ gamma: "x^2*theta" }, /theta is not one of its names/],
])("%j is refused before any work", (given, message) =>
  expect(bondi(given, { onProgress: () => expect.unreachable() })).rejects.toThrow(message),
);
