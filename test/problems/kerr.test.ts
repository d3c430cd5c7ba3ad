import { describe, expect, test } from "vitest";
import { flux, fullySpectral, InputError, RunError, ringdown, selfForce, spectral } from "../../src/index.ts";
import { heightAt, kerrOrbit, kerrTortoise, lightRing } from "../../src/physics/kerr.ts";
import { kerrRegularisation, regularisation } from "../../src/physics/regularisation.ts";
import { circularOrbit } from "../../src/physics/schwarzschild.ts";
import { expectRelative, expectWithin, largest } from "../support/helpers.ts";

test("the background has the right limits", () => {
  expectRelative(heightAt(0.9, kerrTortoise(0.9, 1e-40)), 1e-40, 1e-12);
  expect(kerrOrbit(lightRing(-0.7) + 1e-12, -0.7).ut).toBeGreaterThan(1e5);
  const { energy, angularMomentum } = circularOrbit(7);
  for (const part of ["field", "r"])
    expectRelative(kerrRegularisation(7, 0)[part], regularisation(7, 0, energy, angularMomentum)[part], 1e-13);
});

test("with a vanishing spin, every amplitude has Schwarzschild's phase, and lies within its error", async () => {
  const [spinning, still] = await Promise.all(
    [{ spin: 1e-14, tolerance: 1e-4 }, { tolerance: 1e-11 }].map((each) =>
      flux({ field: "scalar", radius: 5, l: 4, ...each }),
    ),
  );
  for (const [name, tolerance] of [
    ["modes", 1e-7],
    ["particle", 1e-7],
  ]) {
    for (const [k, row] of spinning.tables[name].entries())
      for (const key of Object.keys(row).filter((each) => /(Re|Im)$/.test(each)))
        expectWithin(row[key], still.tables[name][k][key], tolerance);
  }
  for (const [name, { value, error }] of Object.entries(spinning.values))
    expectWithin(value, still.values[name].value, error);
  expect(spinning.notes.join()).toMatch(/spherical harmonics/);
});

test("an evolution from zero data reaches the periodic state of a retrograde orbit", async () => {
  const mode = { field: "scalar", spin: -0.8, radius: 4.5, l: 2, m: 2 };
  const [evolved, steady] = [await flux({ ...mode, nodes: 8, ramp: 250, duration: 350 }), await flux(mode)];
  for (const name of ["amplitudeInfinityRe", "amplitudeHorizonIm"])
    expectRelative(evolved.tables.modes[0][name], steady.tables.modes[0][name], 1e-4);
  const { u, re } = steady.series.waveform.columns;
  const { amplitudeInfinityRe: a, amplitudeInfinityIm: b } = steady.tables.modes[0];
  const phase = 2 * kerrOrbit(4.5, -0.8).frequency * u.at(-3);
  expectWithin(re.at(-3), a * Math.cos(phase) + b * Math.sin(phase), 1e-7);
});

test("the self-force at spin 0.9 lies within its errors of a frequency-domain sum", async () => {
  const { forceT, forceR } = (await selfForce({ spin: 0.9, radius: 6, lmax: 10, tolerance: 0.02 })).values;
  expectWithin(forceT.value, 2.35733854e-4, forceT.error);
  expectWithin(forceR.value, -1.6455e-4, forceR.error);
  expect(forceR.error).toBeLessThan(1e-5);
});

test.each([
  [0.9999, 1.0785, 2, 2.8411274e-4, -3.7698853e-4],
  [0.998, 1.237, 14, 1.34563e-4, -1.4894e-7],
])(
  "at spin %d the fluxes from the innermost stable orbit are those of the frequency domain",
  async (spin, radius, l, far, near) => {
    const { values, converged } = await flux({ field: "scalar", spin, radius, l, m: l, tolerance: 1e-6 });
    expect(converged).toBe(true);
    expectRelative(values.energyFluxInfinity.value, far, 1e-5);
    expectRelative(values.energyFluxHorizon.value, near, 1e-5);
  },
);

test("a mode that turns against the hole is told from its longer-lived mirror image", async () => {
  const { frequency, damping } = (await ringdown({ field: "scalar", l: 1, m: -1, spin: 0.9 })).values;
  // By Leaver's continued fraction.
  expectWithin(Math.hypot(frequency.value - 0.243370881055, damping.value - 0.094422160537), 0, frequency.error);
});

test.each([
  [flux, { spin: 0.5, radius: 10 }, /gravitational particle is not supported/],
  [selfForce, { spin: 0.5, p: 10, e: 0.1 }, /eccentric orbit is not supported/],
  [selfForce, { spin: -1, radius: 10 }, /\|spin\| < 1/],
  [selfForce, { spin: -0.9, radius: 3.5 }, /above 3.91027 for spin = -0.9.*light ring/],
  [selfForce, { radius: 3 }, /above 3, since no circular orbit/],
  [selfForce, { spin: 0.5, radius: 10, method: "collocation" }, /method = collocation is not supported/],
  [selfForce, { spin: 0.5, radius: 1000, start: "zero" }, /beyond the limit/],
  [ringdown, { spin: 0.5, parity: "axial" }, /parity does not apply to a spinning hole/],
  [spectral, { system: "star", spin: 0.5 }, /spin is for system = teukolsky/],
  [spectral, { spinWeight: 2, l: 1 }, /at least \|spinWeight\|/],
])("request %# is refused", async (solve, parameters, message) => {
  const run = solve(parameters);
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow(message);
});

describe("one's own equation, fully spectral", () => {
  // u_t + u u_x = 0 has the solution (x + 1)/(t + 1), which enters at the lower end.
  const burgers = {
    fields: ["u"],
    interval: [0, 1],
    data: (x) => [x + 1],
    residual: ({ t, edge, value: [u], rate: [ut], slope: [ux] }) => [edge === "lower" ? u - 1 / (t + 1) : ut + u * ux],
  };

  test("of first order, within its error", async () => {
    const { u } = (await fullySpectral(burgers, { duration: 3, tolerance: 1e-9 })).values;
    expectWithin(u.value, 1.5 / 4, u.error);
  });

  test("linear, with a source that does not depend on time", async () => {
    const loaded = {
      ...string,
      data: () => [0],
      residual: ({ x, edge, value: [u], acceleration: [utt], curvature: [uxx] }) => [
        edge ? u : utt - uxx - Math.sin(x),
      ],
    };
    const { t, u } = (await fullySpectral(loaded, { duration: 5, watch: 1 })).series.history.columns;
    for (const k of [77, 600]) expectWithin(u[k], Math.sin(1) * (1 - Math.cos(t[k])), 1e-10);
  });

  const string = {
    fields: ["u"],
    interval: [0, Math.PI],
    linear: true,
    data: (x) => [Math.sin(20 * x)],
    dataRate: () => [0],
    residual: ({ edge, acceleration: [utt], curvature: [uxx] }) => [edge ? utt : utt - uxx],
  };

  test("whose solution vanishes where it is watched, is accurate everywhere", async () => {
    const { series, converged } = await fullySpectral(string, { duration: 0.3 });
    const { x, u } = series.profile.columns;
    expect(converged).toBe(true);
    expect(largest(u.map((value, k) => value - Math.sin(20 * x[k]) * Math.cos(6)))).toBeLessThan(1e-8);
  });

  test.each([
    [{ residual: () => 0 }, /residual must give a list/],
    [{ data: (x) => [Math.sin(x) / x] }, /at x = 0 it does not/],
    [{ dataRate: undefined }, /needs dataRate/],
    [{ dataRate: undefined, datarate: () => [0] }, /Did you mean dataRate/],
    [{ residual: ({ value: [u], acceleration: [utt] }) => [utt + Math.sin(u)] }, /not linear/],
    [{ residual: ({ t, value: [u], acceleration: [utt] }) => [utt + t * u] }, /depend on time/],
  ])("with mistake %# is refused", async (mistake, message) => {
    const run = fullySpectral({ ...string, ...mistake });
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(message);
  });

  test("NaN stops it, and a malformed one is refused", async () => {
    await expect(fullySpectral({ ...burgers, residual: () => [Number.NaN] })).rejects.toThrow(RunError);
    await expect(fullySpectral({ ...burgers, interval: [1, 0] })).rejects.toThrow(/interval must be/);
    await expect(fullySpectral({ ...burgers, data: () => [] })).rejects.toThrow(/a number for each field/);
  });
});
