import { expect, test } from "vitest";
import { extract } from "../../src/index.ts";
import { expectOrder, expectWithin } from "../support/helpers.ts";

const ON_HARMONICS = { scheme: "parallelogram", sphere: "spectral", lmax: 8 };

test("it is of second order outside a worldtube that is not a sphere of one radius", async () => {
  const errors = [];
  for (const factor of [1, 2]) {
    const grid = {
      radialPoints: 16 * factor + 1,
      step: 0.2 / factor,
      outputStep: 0.4,
      secondRoute: "off",
      errors: "none",
    };
    errors.push(
      (await extract({ ...ON_HARMONICS, ...grid, analytic: "moving-hole", endTime: 8 })).values.peakStrain.value,
    );
  }
  expectOrder(errors, 2);
});

test("the truncation drops what is quadratic in a pulse, and says so", async () => {
  const given = { analytic: "pulse", lmax: 8, radialPoints: 12, endTime: 2.4, errors: "none" };
  const { series, warnings } = await extract({ ...given, equations: "quasi-spherical" });
  const linear = (await extract({ ...given, amplitude: 1e-6 })).series.strain.columns;
  expect(warnings.join()).toContain("truncated");
  // The full equations give −0.024 for the mode (3, 0).
  expectWithin(series.strain.columns.re_l2_m2[20], 1e6 * linear.re_l2_m2[20], 5e-3);
});

test("a caustic ends the run with its time and place, and keeps the waveform so far", async () => {
  const given = { ...ON_HARMONICS, analytic: "pulse", amplitude: 8, radialPoints: 17, endTime: 20, errors: "none" };
  const { converged, warnings, series } = await extract(given);
  expect(converged).toBe(false);
  expect(warnings.join()).toMatch(/at u = [\d.]+, R\/r = .*The waveform goes up to the Bondi time/);
  expect(series.strain.columns.u.length).toBeGreaterThan(5);
  expect(series.strain.columns.re_l2_m2.every(Number.isFinite)).toBe(true);
});

test("nothing grows at the corners of a cube of order 8", async () => {
  const grid = { sphere: "cubed", order: 8, cells: 10, lmax: 8, radialPoints: 8 };
  const { tables } = await extract({ ...grid, analytic: "linear", endTime: 4, errors: "none" });
  // The wave has only l = 2, of 3.7e-6.
  for (const { l, peak } of tables.modes) if (l > 2) expect(peak).toBeLessThan(1e-8);
});

test("the errors cover the modes that patches make of their own", async () => {
  const grid = { scheme: "parallelogram", radialPoints: 17, lmax: 8, secondRoute: "off" };
  const { tables } = await extract({ ...grid, analytic: "linear", endTime: 1, outputStep: 0.025 });
  for (const { l, m, peak, strainError } of tables.modes)
    if (l > 2 && m === 0) expectWithin(peak, 0, strainError + 1e-11);
});

test.each([
  [{ scheme: "parallelogram", step: 1 }, /step = 1 is past the stability limit of this grid, which is 0\.\d+/],
  [{ scheme: "parallelogram", radialPoints: 6 }, /needs 9 or more/],
  [{ scheme: "parallelogram", radialPoints: 9, lmax: 8, endTime: 100 }, /shortest waves would grow. Use \d+ or more/],
  [{ radialPoints: 200 }, /at most 128/],
  [{ cells: 12 }, /cells is for sphere = cubed or stereographic/],
  [{ sphere: "cubed", cells: 4 }, /too few for order 4/],
])("%j is refused", (given, message) => expect(extract({ analytic: "linear", ...given })).rejects.toThrow(message));
