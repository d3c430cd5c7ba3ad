import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { collapse, elliptic, evolve, ringdown } from "../../src/index.ts";
import { expectWithin, nullcone, scratch } from "../support/helpers.ts";
import { expectHonest } from "../support/manufactured.ts";

// Formulas on which coarse grids agree with each other, because all of them miss something.

describe("elliptic", () => {
  test.each([2, 4, 6])("a narrow source between the points of the first grids is found at order %d", async (order) => {
    // The Fourier series of a uniform source on the square, and of Green's function for the narrow one.
    let exact = 0.5;
    for (let n = 1; n < 100; n++) {
      const k = (n * Math.PI) / 2;
      const green = (Math.sin(1.03 * k) * Math.sinh(1.03 * k) * Math.sinh(k / 2)) / (k * Math.sinh(2 * k));
      exact += Math.sin(k) * (0.1 * Math.PI * green - (2 * Math.cosh(k / 2)) / (k ** 3 * Math.cosh(k)));
    }
    expectWithin(exact, 0.26988, 1e-5);
    const source = "1+1000*exp(-((x-0.03)^2+(y-0.03)^2)/0.0001)";
    const { tables } = await elliptic({
      dimensions: 2,
      order,
      tolerance: 1e-3,
      source,
      points: [{ position: [0.5, 0] }],
    });
    const [{ u, uError }] = tables.points;
    expectWithin(u, exact, uError);
    expect(uError).toBeLessThan(1e-3);
  });

  // The torsion of a square bar gives u = 0.2946854131 in the middle.
  test.each([
    [{ boundaryValue: "1" }, 1],
    [{ source: "1", boundaryValue: "1e6" }, 1e6 + 0.2946854131],
    [{ source: "1", guess: 1000 }, 0.2946854131],
  ])("the error of %j counts what the iteration leaves", async (given, exact) => {
    const { value, error } = (await elliptic({ dimensions: 2, ...given })).values.centralValue;
    expectWithin(value, exact, error);
  });

  test.each([2, 4])("a guess that is the solution is accepted at order %d", async (order) => {
    const result = await elliptic({ dimensions: 2, order, source: "0", boundaryValue: "1", guess: 1 });
    expect(result.converged).toBe(true);
    expectWithin(result.solution(0.3, -0.2), 1, 1e-12);
    expect(result.values.estimatedError.value).toBeLessThan(1e-9);
  });
});

describe("evolve", () => {
  const narrow = "exp(-((t-3.1)/0.01)^2)";

  test("a source that starts between two points starts there", async () => {
    const source = "(1+sign(t-30.001))/2";
    const { values } = await evolve({ potential: "0", source, size: 100, tolerance: 1e-6 });
    // Without a potential, Ψ = −½ ∫ S dt at the particle.
    expectWithin(values.particleReal.value, -34.9995, values.particleReal.error);
    expect(values.particleReal.error).toBeLessThan(35e-6);
  });

  test("a step that may miss a feature is warned of, and a feature that cannot be afforded is refused", async () => {
    const { warnings } = await evolve({ potential: "0", source: narrow, size: 8, step: 0.25 });
    expect(warnings.join()).toMatch(/source has a feature about 0\.0\d+ wide at t = 3\.\d+, which the grid may miss/);
    const source = "exp(-((t-3.1)/1e-7)^2)";
    await expect(evolve({ potential: "0", source, size: 8, tolerance: 1e-3 })).rejects.toThrow(/wide at t = 3\.1,/);
  });

  test("an unfinished run keeps the coarser default step with which it began", () => {
    const folder = scratch();
    const line = `evolve --potential 0 --source ${narrow} --size 8 --json`;
    const stepTaken = (flags) => JSON.parse(nullcone(`${line}${flags}`).stdout).parameters.step;
    expect(stepTaken(" --check")).toBeLessThan(0.01);
    stepTaken(` --step 0.25 --out ${folder}`);
    rmSync(join(folder, "result.json"));
    expect(stepTaken(` --out ${folder}`)).toBe(0.25);
  });
});

describe("collapse", () => {
  test("a light shell that follows a pulse is not taken to have dispersed with it", async () => {
    const profile = "A*(exp(-((r - 1)/0.25)^2) + 1e-3*exp(-((r - 3)/0.01)^2))";
    const { maxCurvature } = (await collapse({ profile, amplitude: 1e-5, tolerance: 0.05 })).values;
    // A weak field has 2π (rΦ)″² at the centre. The shell has 2e-4 of the mass, and thrice the pulse's curvature.
    expectWithin(maxCurvature.value, 2 * Math.PI * ((2 * 3 * 1e-8) / 0.01 ** 2) ** 2, maxCurvature.error);
  });

  // A weak field has the curvature 32π F″² for a wave F(v), and 2π (rΦ)″² for a profile. Each of these peaks at a jump.
  test.each([
    [{ incoming: "A*max(0, 1 - ((v - 0.4)/0.25)^2)^2", duration: 1 }, 32 * Math.PI * (8 / 0.25 ** 2) ** 2],
    [{ incoming: "A*v^2*exp(-(v/0.25)^2)", duration: 1 }, 32 * Math.PI * 2 ** 2],
    [{ profile: "A*max(0, 1 - ((r - 1.6855)/0.2665)^2)^2/max(r, 0.1)" }, 2 * Math.PI * (8 / 0.2665 ** 2) ** 2],
  ])("the curvature of %j overshoots on every grid, which its error counts", async (data, exact) => {
    const { values, converged, warnings } = await collapse({ ...data, amplitude: 1e-6, tolerance: 0.03 });
    expectWithin(values.maxCurvature.value, 1e-12 * exact, values.maxCurvature.error);
    expect([converged, warnings.join()]).toEqual([false, expect.stringContaining("curvature overshoots")]);
  });

  test("a grid that may miss a feature is warned of, and reaches no tolerance", async () => {
    const given = { profile: "A*exp(-((r - 2.003)/0.001)^2)", amplitude: 1e-9, cells: 64 };
    expect((await collapse(given)).warnings.join()).toMatch(
      /profile has a feature .* at r = (1\.99|2\.00)\d, which a grid/,
    );
    const { converged, warnings } = await collapse({ ...given, tolerance: 0.1, maxCells: 1e5 });
    expect([converged, warnings.join()]).toEqual([false, expect.stringContaining("may miss")]);
  });
});

test("a function, which cannot be examined, is said not to be", async () => {
  const results = [
    await evolve({ potential: () => 0, source: (t) => Math.sin(t) ** 6, size: 8, tolerance: 1e-3 }),
    await elliptic({ dimensions: 2, source: () => 1 }),
    await ringdown({ potential: (x) => 2 / Math.cosh(x) ** 2, tolerance: 1e-3 }),
    await collapse({ profile: (r, A) => A * Math.exp(-4 * r * r), amplitude: 0.01, cells: 64 }),
  ];
  for (const { notes } of results) expect(notes.join()).toContain("is taken to be smooth");
});

test.each([
  ["evolve", [1, 3, 5, 6, 8, 9, 12]],
  ["elliptic", [2, 4, 5, 8, 9, 10, 155, 192, 1074]],
  ["ringdown", [2, 7]],
  ["collapse", [1, 3, 5, 8, 9]],
  ["collapse --incoming", [2, 9]],
  ["collapse --method ingoing", [9, 11]],
  ["critical", [34]],
])("%s covers its true error on some quick manufactured solutions", expectHonest);
