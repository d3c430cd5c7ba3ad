import { describe, expect, test } from "vitest";
import { flux, ringdown, selfForce } from "../../src/index.ts";
import { expectOrder, expectRelative, expectWithin, randomFrom } from "../support/helpers.ts";

const inline = { threads: 1 };
const total = ({ values }) => values.energyFluxInfinity.value + values.energyFluxHorizon.value;

/** The largest of the true errors over the reported ones. */
const overrun = ({ values }, reference) =>
  Math.max(
    ...Object.keys(values).map(
      (name) => Math.abs(values[name].value - reference.values[name].value) / values[name].error,
    ),
  );

describe("error estimates", () => {
  test.each([
    { count: 120, settings: {} },
    { count: 40, settings: { method: "collocation" } },
    { count: 20, settings: { start: "zero" } },
  ])("cover the true errors of $count random modes with $settings", async ({ count, settings }) => {
    const random = randomFrom(count);
    const overruns = [];
    while (overruns.length < count) {
      const field = random() < 0.5 ? "scalar" : "gravity";
      const radius = 3.5 * (100 / 3.5) ** random();
      const lowest = field === "scalar" ? 1 : 2;
      const l = lowest + Math.floor(random() * (13 - lowest));
      const m =
        l - (field === "scalar" ? 2 * Math.floor(random() ** 2 * Math.ceil(l / 2)) : Math.floor(random() ** 2 * l));
      const tolerance = 10 ** (-4 - 6 * random());

      const reference = await flux({ field, radius, l, m, nodes: 32 }, inline);
      const isStrong =
        total(reference) > 1e-10 * total(await flux({ field, radius, l: lowest, tolerance: 1e-3 }, inline));
      const result = await flux({ field, radius, l, m, tolerance, ...settings }, inline);
      const claimed = result.values.energyFluxInfinity.error + result.values.energyFluxHorizon.error;
      expect(result.converged).toBe(claimed <= tolerance * total(result));
      if (!isStrong) continue;
      if (tolerance >= 1e-8 && !settings.start) expect(result.converged, JSON.stringify(result.parameters)).toBe(true);
      overruns.push(overrun(result, reference));
    }
    expect(overruns.filter((ratio) => ratio <= 1).length).toBeGreaterThanOrEqual(0.95 * count);
    expect(Math.max(...overruns)).toBeLessThanOrEqual(3);
  });

  // Totals from a frequency-domain Teukolsky code.
  test.each([
    ["gravity", 6, 9.37270410725e-4, 3.0689455904e-6],
    ["gravity", 10, 6.15037254904e-5, 1.2591294226e-8],
    ["scalar", 6, 2.47349703667e-4, 7.85026346497e-6],
  ])(
    "an open-ended %s sum at r = %d stops within its tolerance, and covers what it leaves out",
    async (field, radius, infinity, horizon) => {
      for (const tolerance of [1e-3, 1e-8]) {
        const { values, converged } = await flux({ field, radius, tolerance }, inline);
        expect(converged).toBe(true);
        expect(values.energyFluxInfinity.error).toBeLessThan(tolerance * infinity);
        expectWithin(values.energyFluxInfinity.value, infinity, values.energyFluxInfinity.error);
        expectWithin(values.energyFluxHorizon.value, horizon, values.energyFluxHorizon.error + 1e-11 * horizon);
      }
    },
  );

  test.each([
    { p: 7.5047784, e: 0.18891539, l: 2, m: 0, infinity: 7.829670057757e-10, horizon: 1.323868233811e-9 },
    { p: 8.75456059, e: 0.76412402, l: 3, m: 1, infinity: 9.668443867903e-10, horizon: 2.470955693186e-9 },
    { p: 7.2, e: 0.5, field: "scalar", l: 0, m: 0, infinity: 3.460353442736e-6, horizon: 1.461441383446e-6 },
    {
      p: 7.2,
      e: 0.5,
      field: "scalar",
      l: 2,
      m: 2,
      infinity: 5.209430913801e-5,
      horizon: 1.057149680964e-6,
      method: "characteristic",
    },
    {
      p: 7.2,
      e: 0.5,
      field: "scalar",
      l: 1,
      m: 1,
      infinity: 8.665990034192e-5,
      horizon: 9.22913852287e-6,
      method: "galerkin",
    },
  ])(
    "cover the frequency-domain value of the eccentric mode $l, $m at e = $e",
    async ({ infinity, horizon, ...mode }) => {
      const { values, converged } = await flux({ ...mode, tolerance: 1e-5 }, inline);
      expect(converged).toBe(true);
      expectWithin(values.energyFluxInfinity.value, infinity, values.energyFluxInfinity.error);
      expectWithin(values.energyFluxHorizon.value, horizon, values.energyFluxHorizon.error);
    },
  );

  test("cover the self-force of few modes near the light ring, where neighbouring fits share a bias", async () => {
    const radial = async (lmax) => (await selfForce({ radius: 4.5, lmax, tolerance: 0.1 }, inline)).values.forceR;
    const [few, many] = [await radial(9), await radial(15)];
    expectWithin(few.value, many.value, few.error);
  });

  test("cover the self-force, which reaches its tolerance", async () => {
    const { values, converged } = await selfForce({ radius: 14, tolerance: 1e-5 }, inline);
    expect(converged).toBe(true);
    expectWithin(values.forceR.value, 2.720083506242728e-6, values.forceR.error);
    expectWithin(values.forceT.value, 9.2367266072863e-6, values.forceT.error);
    expectRelative(values.forcePhi.value, -(14 ** 1.5) * 9.2367266072863e-6, 1e-8);
  });

  test("cover the slowest ringing, of the scalar monopole", async () => {
    const { values, converged } = await ringdown({ field: "scalar", l: 0 });
    expect(converged).toBe(true);
    expectWithin(
      Math.hypot(values.frequency.value - 0.11045493908042, values.damping.value - 0.10489571708688),
      0,
      values.frequency.error,
    );
  });
});

describe("fixed resolutions", () => {
  const mode = { radius: 7.9456, l: 2, m: 2 };
  const errorOf = async (settings) =>
    Math.abs((await flux({ ...mode, ...settings }, inline)).values.energyFluxInfinity.value / 1.706219546865e-4 - 1);

  test.each([2, 4, 6])("finite differences of order %d converge at that order", async (differenceOrder) => {
    // With this many nodes the particle falls at the same place in its cell, near enough.
    expectOrder(
      [
        await errorOf({ differenceOrder, jumpOrder: 10, nodes: 81 }),
        await errorOf({ differenceOrder, jumpOrder: 10, nodes: 161 }),
      ],
      differenceOrder,
      0.4,
    );
  });

  test.each([2, 4])("the Hermite step of order %d converges at that order from zero data", async (order) => {
    const period = Math.PI * 7.9456 ** 1.5;
    const errors = [
      await errorOf({ order, step: period / 31.9, start: "zero" }),
      await errorOf({ order, step: period / 63.9, start: "zero" }),
    ];
    expectOrder(errors, order);
  });

  test.each([
    { grid: "chebyshev", nodes: 90, start: "zero" },
    { stepper: "rk4", nodes: 16 },
    { stepper: "rk4", method: "collocation", nodes: 120 },
  ])("%o gives the flux, and says that it has no estimate", async (settings) => {
    const { value, error } = (await flux({ ...mode, ...settings }, inline)).values.energyFluxInfinity;
    expect(Math.abs(value / 1.706219546865e-4 - 1)).toBeLessThan(1e-8);
    expect(error).toBeNull();
  });
});

describe("orbits", () => {
  test("e = 0 is the circular orbit, and e = 1e-12 agrees with it", async () => {
    const circular = await flux({ radius: 10, l: 2 }, inline);
    expect((await flux({ p: 10, e: 0, l: 2 }, inline)).values).toEqual(circular.values);
    const nearly = await flux({ p: 10, e: 1e-12, l: 2 }, inline);
    expect(nearly.converged).toBe(true);
    expect(overrun(nearly, circular)).toBeLessThan(1);
  });

  test.each([
    { p: 7.001, e: 0.5 },
    { p: 10, e: 0.9 },
  ])("%o converges, to what higher-order differences give", async (orbit) => {
    const [usual, other] = [
      await flux({ ...orbit, l: 2, m: 2, tolerance: 1e-6 }, inline),
      await flux({ ...orbit, l: 2, m: 2, differenceOrder: 12 }, inline),
    ];
    expect([usual.converged, other.converged]).toEqual([true, true]);
    expect(overrun(usual, other)).toBeLessThan(1);
  });

  test("a wide orbit radiates by the quadrupole formula and its corrections", async () => {
    const v = 1000 ** -0.5;
    expectRelative(
      total(await flux({ radius: 1000 }, inline)),
      6.4 * v ** 10 * (1 - (1247 / 336) * v ** 2 + 4 * Math.PI * v ** 3 - (44711 / 9072) * v ** 4),
      2e-6,
    );
  });

  test.each([
    { radius: 3.01, lmax: 4 },
    { radius: 6, l: 60, m: 60 },
    { radius: 3.01, l: 60, m: 60 },
  ])("%o converges, and collocation agrees", async (parameters) => {
    const result = await flux(parameters, inline);
    expect(result.converged).toBe(true);
    expectRelative(total(await flux({ ...parameters, method: "collocation" }, inline)), total(result), 2e-8);
  });

  test.each([
    { field: "scalar", l: 0, m: 0 },
    { field: "scalar", l: 2, m: 1 },
    { l: 2, m: 0 },
    { field: "scalar", lmax: 0 },
  ])("%o carries nothing", async (modes) => {
    const result = await flux({ radius: 10, ...modes }, inline);
    expect([total(result), result.converged]).toEqual([0, true]);
  });

  test("the eccentric self-force at a tiny eccentricity is the circular one, by a third route", async () => {
    const { values } = await selfForce({ p: 10, e: 1e-9, lmax: 8, tolerance: 0.1 }, inline);
    const circular = (await selfForce({ radius: 10, lmax: 8 }, inline)).values;
    for (const name of ["forceT", "forceR", "forcePhi", "regularField"])
      expectRelative(values[name].value, circular[name].value, 0.02);
    expectWithin(values.meanPower.value, 3.1376652511e-5, values.meanPower.error);
  });
});

test.each([
  [flux, { radius: 8, lmax: 3 }],
  [flux, { p: 9, e: 0.2, l: 2, m: 2, nodes: 100 }],
  [selfForce, { radius: 12, lmax: 6 }],
  [ringdown, { l: 4 }],
])("the parameters of run %# give the same result again", async (solve, input) => {
  const first = await solve(input, inline);
  const again = await solve(JSON.parse(JSON.stringify(first.parameters)), inline);
  expect([again.parameters, again.values]).toEqual([first.parameters, first.values]);
});

// From "Frequency-domain, 70 digits" in docs/references.md. All but the first four modes were drawn at random.
test.each([
  ["gravity", 100, 100, 10, 2.31049307345026e-80, 2.02640968374687e-233],
  ["scalar", 100, 100, 10, 2.19408024476506e-80, 1.94823143800212e-233],
  ["gravity", 200, 200, 10, 3.20894833309059e-157, 0],
  ["gravity", 200, 200, 3.1, 2.78447259980645e-13, 6.51122423476986e-18],
  ["gravity", 181, 129, 4.63, 1.5150246671728e-137, 4.65800061697507e-231],
  ["gravity", 77, 52, 5.53, 2.29416654475694e-71, 1.46045486741433e-125],
  ["scalar", 129, 129, 22.6, 5.63311102770282e-148, 0],
  ["gravity", 117, 117, 6.8, 7.89978114276806e-73, 1.73088337478207e-207],
  ["gravity", 95, 95, 3.36, 5.22756302300553e-17, 2.14951283984676e-29],
  ["scalar", 94, 94, 3.32, 9.7887609662245e-16, 2.87211542983345e-26],
  ["scalar", 122, 122, 3.8, 9.63064245865167e-35, 7.41588003668177e-75],
  ["scalar", 159, 159, 3.23, 8.9830997341924e-20, 2.58560290068137e-31],
])(
  "the %s mode l = %i, m = %i at r = %f has its fluxes within their errors",
  async (field, l, m, radius, far, near) => {
    const { values, converged } = await flux({ field, l, m, radius }, inline);
    expect(converged).toBe(true);
    expectWithin(values.energyFluxInfinity.value, far, values.energyFluxInfinity.error);
    expectWithin(values.energyFluxHorizon.value, near, values.energyFluxHorizon.error);
    expectRelative(values.energyFluxInfinity.value, far, 1e-11);
  },
);

test("a flux that underflows is not called zero", async () => {
  const { converged, warnings, notes } = await flux({ radius: 1e4, l: 100, m: 100 }, inline);
  expect(converged).toBe(false);
  expect(warnings.join()).toMatch(/below 1e-300/);
  expect(notes.join()).not.toMatch(/static/);
});

test.each([
  { radius: 6, lmax: 2 },
  { radius: 6, lmax: 3 },
  { field: "scalar", radius: 10, lmax: 1 },
  { field: "scalar", radius: 20, spin: 0.9, lmax: 1 },
])("the partial sum %o says what share it misses, to a factor of 2", async ({ lmax, ...orbit }) => {
  const part = await flux({ ...orbit, lmax, tolerance: 1e-2 }, inline);
  const missing = 1 - total(part) / total(await flux({ ...orbit, tolerance: 1e-2 }, inline));
  const [, percent] = part.notes.join().match(/above lmax carry roughly (\d+)% of the whole flux/);
  expectWithin(Math.log2(percent / 100 / missing), 0, 1);
});
