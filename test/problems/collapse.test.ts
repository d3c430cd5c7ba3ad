import { describe, expect, test } from "vitest";
import { collapse, critical, doubleNull, InputError, RunError } from "../../src/index.ts";
import { problem as criticalProblem } from "../../src/problems/critical/problem.ts";
import { prepare } from "../../src/problems/prepare.ts";
import { findEchoing, fitScaling } from "../../src/systems/collapse/scaling.ts";
import { expectOrder, expectRelative, expectWithin, largest } from "../support/helpers.ts";

describe("a weak wave Ψ = f(v) − f(u) has Φ = 2f′ at the centre", () => {
  const f = (v) => 1e-7 * Math.exp(-(((v - 2) / 0.4) ** 2));
  const centralError = ({ series }) => {
    const { tau, phi } = series.centre.columns;
    return largest(phi.map((value, k) => value + (4 * (tau[k] - 2) * f(tau[k])) / 0.16)) / 1e-7;
  };
  test.each([
    ["double-null", { profile: (r) => (r > 0 ? (f(2 * r) - f(0)) / r : 0), outerRadius: 3, levels: 0 }],
    ["ingoing", { incoming: f, duration: 4 }],
  ])("at second order, on %s cones", async (_, data) => {
    const runs = [await collapse({ ...data, cells: 256 }), await collapse({ ...data, cells: 512 })];
    expectOrder(runs.map(centralError), 2, 0.4);
    expect(runs[1].values.blackHoleMass.value).toBe(0);
    // M = 4π ∫ f′² dv.
    expectRelative(runs[1].values.spacetimeMass.value, (4 * Math.PI * 1e-14 * Math.sqrt(Math.PI / 2)) / 0.4, 2e-3);
  });
});

test("the error of the mass on an ingoing cone counts that of integrating the data", async () => {
  const given = { method: "ingoing", amplitude: 1e-6, duration: 0.05, tolerance: 0.1 };
  const { spacetimeMass } = (await collapse({ ...given, profile: "A*exp(-((r - 0.5)/0.05)^2)/r" })).values;
  // A weak field has M = 2π ∫ (rΦ)′² dr.
  expectWithin(spacetimeMass.value, (2 * Math.PI * 1e-12 * Math.sqrt(Math.PI / 2)) / 0.05, spacetimeMass.error);
  expect(spacetimeMass.error).toBeLessThan(1e-5 * spacetimeMass.value);
});

test("the two methods agree on a strong wave", async () => {
  const f = (v) => 0.03 * Math.exp(-(((v - 2) / 0.4) ** 2));
  const ingoing = await collapse({ incoming: f, duration: 4, cells: 512 });
  // A cone that starts long before the wave meets it far out, where it is still as it was at infinity.
  const early = await collapse({ profile: (r) => (r > 0 ? f(2 * r - 80) / r : 0), outerRadius: 48, cells: 2048 });
  expect(ingoing.values.maxCompactness.value).toBeGreaterThan(0.1);
  for (const name of ["maxCompactness", "maxCurvature"])
    expectRelative(early.values[name].value, ingoing.values[name].value, 0.01);
});

test.each([
  { amplitude: 0.03 },
  { amplitude: 0.047, fieldMass: 1 },
  { amplitude: 0.055 },
  { amplitude: 0.02, center: 2, width: 0.4 },
])("the errors cover the distance to a far finer run, for %o", async (data) => {
  const { values, tables, parameters } = await collapse({ ...data, tolerance: 0.05 });
  const { values: finer } = await collapse({ ...data, cells: 3 * tables.resolutions.at(-1).cells });
  for (const [name, { value, error }] of Object.entries(values)) expectWithin(value, finer[name].value, error);
  expect((await collapse(parameters)).values).toEqual(values);
});

describe("the final mass", () => {
  const twoShells = { profile: "A*r^2*exp(-(r-1)^2/0.0625)+0.072*exp(-(r-6)^2)", amplitude: 0.053, tolerance: 0.01 };

  // The verify case collapse-final-mass checks the method against that of ingoing cones.
  test.each([
    [{ amplitude: 0.06, tolerance: 0.01 }, 0.11901, 0.09695],
    [{ ...twoShells, outerRadius: 12 }, 1.253, 0.06023],
  ])("of %o counts what falls in after the hole forms", async (data, final, formation) => {
    const { values, converged } = await collapse(data);
    expectWithin(values.blackHoleMass.value, final, values.blackHoleMass.error);
    expectWithin(values.formationMass.value, formation, values.formationMass.error);
    expect(converged).toBe(true);
  });

  test.each([
    [{ ...twoShells, outerRadius: 3 }, /lower bound .* beyond the domain/, 1.253],
    [{ amplitude: 0.06, outerRadius: 1.8, tolerance: 0.01 }, /lower bound .* still grows/, 0.11901],
  ])("of %o is a lower bound, whose error reaches the truth", async (data, cause, final) => {
    const { values, converged, warnings } = await collapse(data);
    expect([converged, warnings.join()]).toEqual([false, expect.stringMatching(cause)]);
    expectWithin(values.blackHoleMass.value, final, values.blackHoleMass.error);
  });

  test("is not said to be 0 when the shell that would collapse is beyond the domain", async () => {
    const { values, converged } = await collapse({ ...twoShells, amplitude: 0.01, outerRadius: 3 });
    expect(converged).toBe(false);
    expect(values.spacetimeMass.error).toBeGreaterThan(1);
  });

  test("of a field with mass may be all that there is", async () => {
    const { values, warnings } = await collapse({ fieldMass: 1, cells: 256 });
    expectRelative(values.blackHoleMass.value + values.blackHoleMass.error, values.spacetimeMass.value, 1e-9);
    expect(warnings.join()).toContain("may stay bound");
  });

  test("is not what ingoing cones give, and they say so", async () => {
    const { labels, notes } = await collapse({ holeMass: 0.5, duration: 1, cells: 128 });
    expect([labels.blackHoleMass, notes.join()]).toEqual([
      "mass of the black hole at v = 1",
      expect.stringContaining("leaves out what falls in later"),
    ]);
  });
});

test("the error of a central zero covers its distance to that of an independent code", async () => {
  // The reference is that of the verify case collapse-dispersal.
  const [{ tau, tauError }] = (await collapse({ amplitude: 0.04, tolerance: 0.05 })).tables.zeros;
  expectWithin(tau, 2.128562, Math.min(tauError, 1e-4));
});

test("critical warns of data beyond the domain", () => {
  expect(prepare(criticalProblem, { outerRadius: 1.2 }).warnings.join()).toContain("beyond outerRadius");
});

describe("a wave from infinity", () => {
  const incoming = "A*exp(-((v - 1)/0.2)^2)";

  test("that is strong falls almost whole into the hole that it makes", async () => {
    const { values, converged } = await collapse({ incoming, amplitude: 0.1, duration: 3, cells: 256 });
    // M = 4π ∫ Ψ_v² dv.
    expectRelative(values.blackHoleMass.value, (4 * Math.PI * 0.01 * Math.sqrt(Math.PI / 2)) / 0.2, 1e-4);
    expect([converged, values.maxCurvature]).toEqual([true, undefined]);
  });

  test("gives no mass for a horizon that is still too small, and tells of data that it has not seen", async () => {
    const { values, converged, warnings } = await collapse({ incoming, amplitude: 0.03, duration: 1.05, cells: 512 });
    expect([converged, values.blackHoleMass]).toEqual([false, undefined]);
    expect(warnings.join()).toMatch(/48% of the data's energy lies beyond duration.*horizon is too small/);
  });

  test("that is weak leaves a quiet centre, whose false mass is not taken for a hole", async () => {
    const [brief, long] = [
      await collapse({ incoming, amplitude: 0.01, duration: 3, cells: 256 }),
      await collapse({ incoming, amplitude: 0.01, duration: 60, cells: 256 }),
    ];
    expect([long.values.blackHoleMass, long.warnings.join()]).toEqual([
      undefined,
      expect.stringContaining("false mass"),
    ]);
    for (const name of ["maxCurvature", "maxCompactness"]) expect(long.values[name]).toEqual(brief.values[name]);
  });
});

test("the error of the curvature covers its jitter when a hole ends the run", async () => {
  const { value, error } = (await collapse({ levels: 1 })).values.maxCurvature;
  expectWithin(value, (await collapse({ cells: 4096 })).values.maxCurvature.value, error);
});

test("a profile may refuse to be asked beyond the domain", async () => {
  const profile = (r) => {
    if (r > 4.5) throw new RangeError("outside the table");
    return 0.01 * r * r * Math.exp(-16 * (r - 1) ** 2);
  };
  expect(await collapse({ profile, cells: 256 })).toMatchObject({ converged: true, warnings: [] });
});

test("a hole with no field keeps its mass", async () => {
  expectRelative(
    (await collapse({ holeMass: 0.3, amplitude: 0, cells: 128, duration: 1 })).values.blackHoleMass.value,
    0.3,
    1e-12,
  );
});

test("a run that reaches the end of its domain is undecided, and gives no mass", async () => {
  const { values, converged, warnings } = await collapse({ amplitude: 0.052, outerRadius: 1.2, cells: 256 });
  expect([values.blackHoleMass, converged]).toEqual([undefined, false]);
  expect(warnings.join()).toContain("outerRadius");
  expect((await collapse({ amplitude: 0.052, outerRadius: 1.5, cells: 256 })).warnings.join()).toContain("lower bound");
});

test.each([
  [collapse, { amplitude: 3 }, InputError, /already trapped/],
  [collapse, { amplitude: 3, method: "ingoing" }, InputError, /already trapped/],
  [collapse, { profile: "A*sign(1 - r)/50" }, InputError, /would run away/],
  [collapse, { amplitude: 0.052, cells: 256, maxCells: 1e4 }, RunError, /has run away/],
  [collapse, { width: 0.001, outerRadius: 4, cells: 256 }, InputError, /more cells/],
  [collapse, { totalMass: 0.01 }, InputError, /naked singularity/],
  [collapse, { holeMass: 1e-3, amplitude: 0, cells: 256 }, InputError, /too small/],
  [collapse, { incoming: "A*cos(v)" }, InputError, /do not meet/],
  [collapse, { incoming: "A*v", fieldMass: 1 }, InputError, /does not come from null infinity/],
  [collapse, { profile: "A/r" }, InputError, /at r = 0/],
  [critical, { low: 0.01, high: 0.02, cells: 256 }, RunError, /no threshold .* disperses at both/],
  [critical, { low: 0.06, high: 5, cells: 256 }, RunError, /no threshold .* collapses at both/],
  [critical, { outerRadius: 2, cells: 256 }, RunError, /Raise outerRadius/],
  [critical, { profile: "r^2*exp(-r^2)" }, InputError, /must grow with A/],
])("%o with %o ends with a message", async (problem, parameters, kind, message) => {
  const error = await problem(parameters, { threads: 1 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toMatch(message);
});

test("another family, given as a function, has the same Δ and γ within their errors", async () => {
  const { values } = await critical({ profile: (r, A) => A * Math.exp(-r * r), outerRadius: 6, cells: 256 });
  expectWithin(values.echoPeriod.value, 3.4453, Math.min(values.echoPeriod.error, 0.02));
  expectWithin(values.massExponent.value, 0.374, Math.min(values.massExponent.error, 0.005));
});

test("the fits recover made-up exponents, and find no echoes in an ordinary oscillation", () => {
  const zeros = Array.from({ length: 9 }, (_, n) => 5 - Math.exp(-n + 0.2 * (n % 2)));
  expectWithin(findEchoing(zeros).period, 2, 1e-10);
  expectWithin(findEchoing(zeros).accumulation, 5, 1e-12);
  expect(findEchoing(zeros.map((_, n) => n + 0.1 * Math.sin(n)))).toBeUndefined();
  const x = Array.from({ length: 30 }, (_, k) => -k / 2);
  expectWithin(
    fitScaling(
      x,
      x.map((at) => 0.25 * at + 0.2 * Math.sin((Math.PI * at) / 2 + 1)),
      2,
    ).exponent,
    0.25,
    1e-6,
  );
});

describe.each(["subsampled", "shadow"])("your own equation, with the %s estimate", (estimate) => {
  // Liouville's equation with two steps in v, and the radial integral of e^φ as a second field.
  const exact = (u, v) => {
    const steps = [0.25, 0.75].map((at) => Math.tanh(100 * (v - at)));
    const slope = 1 + steps.reduce((sum, step) => sum + 2 * (1 - step ** 2), 0);
    return Math.log((2 * slope) / (2 + u + v + (steps[0] + steps[1]) / 50) ** 2);
  };
  // φ_uv = e^φ, so the integral of e^φ along a slice is the change in φ_u.
  const integral = (u, v) =>
    (exact(u + 1e-5, v) - exact(u + 1e-5, 0) - (exact(u - 1e-5, v) - exact(u - 1e-5, 0))) / 2e-5;
  const equation = {
    fields: ["phi", "integral"],
    data: (u, v) => [exact(u, v), integral(u, v)],
    cell(north, east, west, south, _u, _v, h) {
      north[0] = east[0] + west[0] - south[0] + h * h * Math.exp((east[0] + west[0]) / 2);
      north[1] = west[1] + (h * (Math.exp(west[0]) + Math.exp(north[0]))) / 2;
    },
  };
  const errorOf = ({ series }) => {
    const { v, phi } = series.slice.columns;
    return largest(phi.map((value, k) => value - exact(1, v[k])));
  };

  test("gives each feature its own fine interval, and is nearly as good as the uniform grid", async () => {
    const adaptive = await doubleNull(equation, {
      size: 1,
      cells: 256,
      levels: 2,
      lte: estimate === "shadow" ? 1e-9 : 1e-11,
      estimate,
    });
    const uniform = await doubleNull(equation, { size: 1, cells: 1024 });
    expect(adaptive.series.slice.columns.level.join("").match(/2+/g)).toHaveLength(2);
    expect(adaptive.cost.cells).toBeLessThan(0.6 * uniform.cost.cells);
    expect(errorOf(adaptive)).toBeLessThan(2 * errorOf(uniform));
    expectWithin(adaptive.values.integral.value, integral(1, 1), 2e-6);
  });

  test("stops when a field is left out", async () => {
    const forgetful = { ...equation, cell: (north) => north.fill(0, 0, 1) };
    await expect(doubleNull(forgetful, { size: 1, estimate })).rejects.toThrow(/integral is not finite at u = /);
    await expect(doubleNull({}, { estimate })).rejects.toMatchObject({ faults: { length: 4 } });
  });
});
