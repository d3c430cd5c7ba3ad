import { expect, test } from "vitest";
import { scalarCones } from "../../src/index.ts";
import { expectWithin } from "../support/helpers.ts";

test("in flat space a spherical shell comes back out with its sign changed", async () => {
  const { values, series, tables } = await scalarCones({ background: "flat", l: 0, duration: 20, outputStep: 0.5 });
  const { u, re_l0_m0: field } = series.field.columns;
  for (const [row, time] of u.entries())
    expectWithin(field[row], -Math.exp(-((time / 2 - 6) ** 2)), tables.modes[0].fieldError);
  expectWithin(values.initialEnergy.value, Math.sqrt(Math.PI / 8), values.initialEnergy.error);
});

test.each([3, 3.013, 3.3])("the errors cover a tent at r = %s, whose kinks lie between the rays", async (centre) => {
  const given = { background: "flat", profile: `max(0, 1 - abs(r - ${centre}))`, duration: 10, outputLmax: 2 };
  const { values, series, tables } = await scalarCones({ ...given, tolerance: 5e-2 });
  expectWithin(values.initialEnergy.value, 4 * Math.PI, values.initialEnergy.error);
  const { u, re_l0_m0: field } = series.field.columns;
  const exact = (time) => -Math.sqrt(4 * Math.PI) * Math.max(0, 1 - Math.abs(time / 2 - centre));
  for (const [row, time] of u.entries()) expectWithin(field[row], exact(time), tables.modes[0].fieldError);
});

test("a pulse at r = 20000 is not missed", async () => {
  const profile = "exp(-((r - 1000)/200)^2) + exp(-((r - 20000)/200)^2)";
  const given = { background: "flat", duration: 1500, outputLmax: 2, tolerance: 1e-2 };
  const { value, error } = (await scalarCones({ ...given, profile })).values.initialEnergy;
  expectWithin(value, (4 * Math.PI * Math.sqrt(Math.PI / 2)) / 200, error);
});

test.each([
  [{ l: 2, m: 3 }, /m = 3: it must be from −l to l/],
  [{ m: -3 }, /m = -3: it must be from −l to l, and l is 2/],
  [{ profile: "exp(-(r - 6)^2)", l: 1 }, /Leave out l\./],
  [{ profile: "exp(-(r - 6)^2)*cos(phi)" }, /not single-valued at the north pole, at r = /],
  [{ profile: "exp(-(r - 6)^2)*sin(theta)*phi" }, /not periodic in phi/],
  [{ profile: "log(r)" }, /must tend to a limit at scri/],
  [{ profile: "0*r" }, /The field is 0 everywhere/],
  [{ profile: "exp(-r^2)", background: "flat" }, /must vanish at the vertex/],
  [{ center: 1, background: "flat" }, /must vanish at the vertex/],
  [{ profile: "exp(-((r - 6)/1e-5)^2)" }, /memory limit|would take hours/],
  [{ profile: "exp(-((x - 6)^2 + y^2 + z^2)/0.001)" }, /radians wide/],
  [{ background: "self-gravitating", step: 1.5 }, /past the stability limit of the first grid, which is 0\.\d+/],
  [{ background: "self-gravitating", width: 0.02 }, /radial points/],
  [{ radialPoints: 40 }, /radialPoints is for background = self-gravitating/],
])("%j is refused before any work", (given, message) =>
  expect(scalarCones(given, { onProgress: () => expect.unreachable() })).rejects.toThrow(message),
);
