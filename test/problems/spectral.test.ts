import { expect, test } from "vitest";
import { spectral } from "../../src/index.ts";
import { BOUNDARY_SPEEDS, freeBoundaryWave } from "../../src/systems/free-boundaries/equations.ts";
import { expectWithin } from "../support/helpers.ts";

test.each([
  [0.5, []],
  [0.25, [expect.stringContaining("round-off grows")]],
])("with slabs of %d, the errors of the free boundaries cover their round-off", async (slab, expected) => {
  const { values, warnings } = await spectral({ system: "free-boundary", slab });
  const exact = {
    lower: BOUNDARY_SPEEDS.lower - 1,
    upper: BOUNDARY_SPEEDS.upper + 1,
    phi: freeBoundaryWave(1, 0.5)[0],
  };
  for (const [name, value] of Object.entries(exact)) expectWithin(values[name].value, value, values[name].error);
  expect(warnings).toEqual(expected);
});

test("a Teukolsky field agrees within its errors when the slabs are cut otherwise", async () => {
  const run = async (slab) => (await spectral({ spinWeight: 2, duration: 5, slab })).values.infinityRe;
  const [one, other] = [await run(1.3), await run(0.7)];
  expectWithin(one.value, other.value, one.error + other.error);
});
