import { expect, test } from "vitest";
import { extract, robinsonTrautman } from "../../src/index.ts";
import { expectWithin, largest } from "../support/helpers.ts";

test("a moving black hole has no waves, and keeps the energy γM", async () => {
  const { values, series, converged } = await robinsonTrautman({
    shape: "2*(1.25 + 0.75*(0.6*x + 0.8*z))",
    tolerance: 1e-6,
  });
  expect(converged).toBe(true);
  expectWithin(values.bondiMass.value, 1.25 / 8, values.bondiMass.error);
  expectWithin(values.restMass.value, 1 / 8, values.restMass.error);
  expect(largest(series.news.columns.re_l2_m1)).toBeLessThan(1e-10);
});

test.each(["2", "1.25*(1 + 0.6*z)"])("the exact solution %s meets the default tolerance", async (shape) => {
  const { converged, tables } = await robinsonTrautman({ shape, outputLmax: 4, maxCells: 1e6 });
  expect(converged).toBe(true);
  for (const { strainPeak, strainError } of tables.modes) expectWithin(strainPeak, 0, strainError);
});

test("the news of a hole does not depend on its size", async () => {
  const peaks = [];
  for (const size of [1, 1e-12]) {
    const given = { shape: `${size}*(1 + 0.1*(x^2 - y^2))`, duration: 0.2 / size ** 4, outputStep: 0.01 / size ** 3 };
    const { converged, tables } = await robinsonTrautman({ ...given, tolerance: 1e-5, outputLmax: 2, maxCells: 1e6 });
    expect(converged).toBe(true);
    peaks.push(tables.modes.at(-1).newsPeak);
  }
  expectWithin(peaks[1], peaks[0], 1e-6);
});

test("its waveform is the one that the extraction finds outside its worldtube", async () => {
  const shape = (θ, φ) => 1 + 0.5 * Math.sqrt(15 / (32 * Math.PI)) * Math.sin(θ) ** 2 * Math.cos(2 * φ);
  const own = await robinsonTrautman({ shape, duration: 0.3, outputStep: 0.01, outputLmax: 4 });
  const extracted = await extract({ analytic: "robinson-trautman", endTime: 0.3, lmax: 12, errors: "none" });
  for (const wave of ["strain", "news", "psi4"])
    expectWithin(own.series[wave].columns.re_l4_m4[15], extracted.series[wave].columns.re_l4_m4[15], 1e-5);
  expect(own.notes.join()).toContain("is taken to be smooth");
});

test.each([
  [{ shape: "0.5 + x" }, /shape is -0\.5 at theta = 1\.5708, phi = 3\.14159\. W must be above 0/],
  [{ shape: "1 + 0.6*x + 0.8*z" }, /shape is 0 at theta = 2\.498/],
  [{ shape: "1 - 2*exp(-((x - 0.6)^2 + y^2 + (z - 0.8)^2)/1e-6)" }, /W must be above 0/],
  [{ shape: "1 + 0.1*cos(2*phi)" }, /not single-valued at the north pole/],
  [{ shape: "1 + 0.1*(1 - z)*cos(phi)" }, /not single-valued at the south pole/],
  [{ shape: "1 + 0.1*sin(theta)*sin(phi/2)*cos(phi/2 + 1) + 0.01*phi*sin(theta)" }, /not periodic in phi/],
  [{ shape: "1 + 0.1*exp(-((x - 1)^2 + y^2 + z^2)/1e-5)" }, /feature about .* radians wide/],
  [{ shape: "sqrt(z)" }, /gives NaN at theta/],
  [{ shape: "1 + r" }, /r is not one of its names/],
  [{ cells: 8 }, /cells is for sphere = cubed or stereographic/],
  [{ sphere: "cubed", lmax: 8 }, /lmax is for sphere = spectral/],
  [{ sphere: "cubed", cells: 6 }, /too few for order 6, which needs 8/],
  [{ sphere: "cubed", patches: "square" }, /patches is for sphere = stereographic/],
  [{ outputStep: 10 }, /longer than the run/],
])("%j is refused before any work", (given, message) =>
  expect(robinsonTrautman(given, { onProgress: () => expect.unreachable() })).rejects.toThrow(message),
);

test("a tolerance that the work allowed does not reach is reported, with its cause", async () => {
  const { converged, warnings } = await robinsonTrautman({ lmax: 4, duration: 0.1, tolerance: 1e-12, maxCells: 1 });
  expect([converged, warnings.join()]).toEqual([false, expect.stringMatching(/grid on the sphere.*raise maxCells/)]);
});
