import { describe, expect, test } from "vitest";
import { converge, evolve, InputError, RunError } from "../../src/index.ts";
import { dot, solveDense } from "../../src/numerics/linear.ts";
import { expectRelative, expectWithin, largest } from "../support/helpers.ts";

/** The one damped sinusoid that best predicts each sample from the two before it, `lag` apart (Prony's method). */
function ringing({ t, re }, from, to, lag) {
  const stride = Math.round(lag / t[1]);
  const rows = [...t.keys()].filter((k) => t[k] >= from && t[k] <= to);
  const [now, earlier, earliest] = [0, 1, 2].map((back) => rows.map((k) => re[k - back * stride]));
  const normal = [earlier, earliest].map((a) => [earlier, earliest].map((b) => dot(a, b)));
  const [p, q] = solveDense(normal, [dot(earlier, now), dot(earliest, now)]);
  return { frequency: Math.acos(p / 2 / Math.sqrt(-q)) / lag, damping: -Math.log(-q) / 2 / lag };
}

describe("pulses", () => {
  test("the Pöschl–Teller potential rings at √(V₀ − ¼) − i/2", async () => {
    const parameters = { potential: "2*sech(x)^2", position: 0, pulseCenter: 8, pulseWidth: 1, size: 40, step: 1 / 32 };
    const { frequency, damping } = ringing((await evolve(parameters)).series.waveform.columns, 22, 34, 1);
    expectWithin(frequency, Math.sqrt(1.75), 1e-5);
    expectWithin(damping, 0.5, 1e-5);
  });

  // Fundamental frequencies for l = 3 from Leaver's continued fraction.
  test.each([
    [{ field: "scalar" }, 0.67536623, 0.09649963],
    [{ field: "electromagnetic" }, 0.65689867, 0.09561622],
    [{ field: "gravity", parity: "axial" }, 0.59944329, 0.09270305],
    [{ field: "gravity", parity: "polar" }, 0.59944329, 0.09270305],
  ])("%o rings at its quasi-normal frequency", async (field, expectedFrequency, expectedDamping) => {
    const { series } = await evolve({ ...field, l: 3, size: 150, step: 1 / 8 });
    const { frequency, damping } = ringing(series.waveform.columns, 105, 140, 2);
    expectWithin(frequency, expectedFrequency, 1e-5);
    expectWithin(damping, expectedDamping, 1e-5);
  });

  test.each([30, -10])("in flat space a pulse from x = %d arrives on time and whole", async (pulseCenter) => {
    const { t, re } = (await evolve({ potential: "0", pulseCenter, pulseAmplitude: 3, size: 40 })).series.waveform
      .columns;
    expect(largest(t.map((time, k) => re[k] - 3 * Math.exp(-((time - 20) ** 2) / 8)))).toBeLessThan(1e-12);
  });

  test("refinement follows an ingoing pulse, which meets all of a slice at once", async () => {
    const pulse = { field: "gravity", pulseWidth: 1, pulseCenter: 25, size: 60, step: 1 / 4 };
    const waveform = async (more) => (await evolve({ ...pulse, ...more })).series.waveform.columns.re;
    const reference = await waveform({ step: 1 / 64 });
    const error = async (more) => largest((await waveform(more)).map((value, k) => value - reference[16 * k]));
    expect(await error({ levels: 3, lte: 1e-14 })).toBeLessThan((await error({})) / 300);
  });
});

describe("orbits", () => {
  // For m = 0 the field settles to Ψ = 4π r Y √(1 − 3/r) P_l(r − 1) Q_l(r − 1).
  test.each([3.1, 6])("the static mode l = 2 at r = %d settles to its closed form", async (r) => {
    const z = r - 1;
    const P = (3 * z * z - 1) / 2;
    const Q = (P * Math.log((z + 1) / (z - 1))) / 2 - 1.5 * z;
    const expected = -Math.sqrt(5 * Math.PI) * r * Math.sqrt(1 - 3 / r) * P * Q;
    const { values } = await evolve({ l: 2, m: 0, radius: r, size: 300, step: 1 / 16 });
    expectRelative(values.particleReal.value, expected, 1e-7);
    expect(values.particleImaginary.value).toBe(0);
  });

  test("−m gives (−1)^m times the conjugate", async () => {
    const [plus, minus] = await Promise.all([3, -3].map(async (m) => (await evolve({ l: 3, m, radius: 6 })).values));
    expect(plus.particleAmplitude.value).toBeGreaterThan(0.1);
    expect(minus.particleReal.value).toBe(-plus.particleReal.value);
    expect(minus.particleImaginary.value).toBe(plus.particleImaginary.value);
  });

  test("a mode with l + m odd vanishes, and says why", async () => {
    const result = await evolve({ l: 2, m: 1, radius: 10, levels: 2, tolerance: 1e-8 });
    expect(result.values.particleAmplitude).toEqual({ value: 0, error: 0 });
    expect(result.converged).toBe(true);
    expect(result.warnings.join()).toMatch(/l \+ m odd/);
  });

  test("formulas and functions reproduce the built-in potential and source", async () => {
    const grid = { l: 1, m: 1, radius: 10, size: 80, levels: 2, lte: 1e-13 };
    const strength = (0.4 * Math.sqrt(1.5 * Math.PI * 0.7)) / 2;
    const builtIn = await evolve(grid);
    const formulas = await evolve({
      ...grid,
      potential: "f*(l*(l+1)/r^2 + 2/r^3)",
      source: `${strength}*exp(-i*m*t/10^1.5)`,
    });
    const source = (t) => ({ re: strength * Math.cos(t / 10 ** 1.5), im: -strength * Math.sin(t / 10 ** 1.5) });
    for (const { values } of [formulas, await evolve({ ...grid, source })]) {
      expectWithin(values.particleImaginary.value, builtIn.values.particleImaginary.value, 1e-11);
    }
  });
});

describe("a tolerance", () => {
  const exact = (t, x) => ({ re: Math.cos(Math.abs(x) - Math.SQRT2 * t), im: Math.sin(Math.abs(x) - Math.SQRT2 * t) });
  const problem = { position: 0, potential: "1", source: "2*i*exp(-i*sqrt(2)*t)", initialData: exact, size: 10 };

  test.each([
    { tolerance: 1e-3, order: 2 },
    { tolerance: 1e-5, order: 2, levels: 2, lte: 1e-7 },
    { tolerance: 1e-4 },
    { tolerance: 1e-7, startup: "taylor" },
    { tolerance: 1e-10 },
    { tolerance: 1e-8, levels: 2, lte: 1e-10, refineAfter: 2 },
    { tolerance: 3e-2, startup: "replicate" },
  ])("%o is met, with an error that covers the true one and is not wasteful", async (settings) => {
    const { values, converged } = await evolve({ ...problem, ...settings });
    const { re, im } = exact(10, 0);
    const trueError = Math.hypot(values.particleReal.value - re, values.particleImaginary.value - im);
    expect(converged).toBe(true);
    expect(values.particleAmplitude.error).toBeLessThanOrEqual(1.01 * settings.tolerance);
    expect(values.particleAmplitude.error).toBeGreaterThan(trueError);
    expect(values.particleAmplitude.error).toBeLessThan(10 * trueError);
  });

  test("one below round-off is not met, and the error reached still covers", async () => {
    const { values, converged, warnings } = await evolve({ ...problem, tolerance: 1e-16 });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/round-off/);
    expectWithin(values.particleAmplitude.value, 1, values.particleAmplitude.error);
  });

  test("converge measures order 2, and says when there is only round-off to measure", async () => {
    expectWithin((await converge({ ...problem, order: 2 })).values.order.value, 2, 0.05);
    const flat = await converge({ potential: "0", size: 40 });
    expect(flat.values.order).toBeUndefined();
    expect(flat.warnings.join()).toMatch(/round-off/);
  });
});

describe("the library", () => {
  test.each([
    { radius: 10, size: 50, levels: 2 },
    { field: "gravity", step: 0.3, size: 50 },
    { size: 30, tolerance: 1e-5 },
  ])("the parameters of %o run again to the same result", async (input) => {
    const first = await evolve(input);
    const again = await evolve(JSON.parse(JSON.stringify(first.parameters)));
    expect(again.parameters).toEqual(first.parameters);
    expect(again.values).toEqual(first.values);
  });

  test("runs that overlap in time do not disturb each other", async () => {
    const inputs = [2, 4].map((l) => ({ l, radius: 10, step: 1 / 32, size: 300 }));
    const together = await Promise.all(inputs.map((input) => evolve(input)));
    for (const [k, input] of inputs.entries()) expect((await evolve(input)).values).toEqual(together[k].values);
  });

  test("a run reports progress, and stops when its signal is aborted", async () => {
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && setTimeout(() => controller.abort(new Error("enough")));
    const run = evolve({ radius: 10, size: 2000, step: 1 / 64, order: 2 }, { signal: controller.signal, onProgress });
    await expect(run).rejects.toThrow("enough");
  });

  test("bad input is an InputError with every fault", async () => {
    const error = await evolve({ radius: 2, l: 2, m: 3, stepp: 1, order: 3 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.faults.map((fault) => fault.parameter)).toEqual(["stepp", "radius", "order", "m"]);
  });

  test("a function that gives no number is named", async () => {
    await expect(evolve({ source: () => undefined })).rejects.toThrow(/function given as source gives undefined at t/);
  });

  test("a field that overflows stops the run and says where", async () => {
    const run = evolve({ potential: "-4", size: 500, step: 0.5, order: 2 });
    await expect(run).rejects.toThrow(RunError);
    await expect(run).rejects.toThrow(/no longer finite at rv = \d+/);
  });
});

describe.each([2, 4])("at order %d the coarsest step allowed", (order) => {
  test.each([0, 2, 10, 40, 100])("is stable for l = %d", async (l) => {
    const refusal = await evolve({ l, order, step: 30, size: 1000 }).catch((error) => error);
    const step = 0.999 * Number(/at most ([\d.]+);/.exec(refusal.message)[1]);
    const pulse = { pulseWidth: Math.max(2, 2 * step), position: 2 };
    const { series } = await evolve({ l, order, step, size: l < 40 ? 1000 : 150, ...pulse });
    expect(largest(series.waveform.columns.abs)).toBeLessThan(5);
    expect(series.waveform.columns.abs.at(-1)).toBeLessThan(1e-2);
  });
});
