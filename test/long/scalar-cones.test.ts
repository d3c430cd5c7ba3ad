import { expect, test } from "vitest";
import { scalarCones } from "../../src/index.ts";
import { expectWithin } from "../support/helpers.ts";

test("a hole that swallows a strong field ends the cones, and what came before is kept", async () => {
  const given = {
    background: "self-gravitating",
    amplitude: 2.2,
    l: 0,
    center: 5,
    duration: 6,
    tolerance: 0.1,
    outputLmax: 2,
  };
  const { converged, warnings, values, series } = await scalarCones(given);
  expect(converged).toBe(false);
  expect(warnings.join()).toMatch(/β ran away at u = [\d.]+, r = .*θ = .*event horizon.*The results go up to u = \d/);
  expect(series.field.columns.u.length).toBeGreaterThan(20);
  expectWithin(values.energyBalance.value, 0, values.energyBalance.error);
});
