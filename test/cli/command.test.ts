import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { File, ready } from "h5wasm/node";
import { describe, expect, test } from "vitest";
import { expectWithin, nullcone, scratch } from "../support/helpers.ts";

const ADAPTIVE =
  "evolve --field scalar --l 10 --m 10 --radius 10 --method characteristic --size 200 --step 0.25 --order 4 " +
  "--levels 5 --lte 1e-16 --refine-after 100";

test("the adaptive test prints one JSON object, and writes nothing", () => {
  const folder = scratch();
  const { status, stdout, stderr } = nullcone(`${ADAPTIVE} --json`, folder);
  const result = JSON.parse(stdout);
  expect([status, stderr, readdirSync(folder)]).toEqual([0, "", []]);
  expect(result).toMatchObject({ format: 1, problem: "evolve", converged: true, warnings: [], tables: {} });
  expect(result.parameters).toMatchObject({ refineAfter: 100, refineEvery: 10, startup: "doubling" });
  expect(result.values.particleAmplitude.error).toBeNull();
  expectWithin(result.values.particleAmplitude.value, 0.322755572, 2e-8);
  expect(result.cost.cells).toBeLessThanOrEqual(45e6);
  expect(result.cost.reintegratedCells).toBeGreaterThan(0);
  expect(result.cost.unigridCells).toBe(25600 ** 2);
});

describe("bad input exits 2, with no stack trace and nothing written", () => {
  test.each([
    ["evolve --radius 3", /radius = 3: it must be a number, above 3.*light ring/],
    ["evolve --l 2 --m -3 --radius 10", /m = -3: with l = 2, it must lie between -2 and 2/],
    ["evolve --field gravity --l 1", /l = 1: with field = gravity, it must be at least 2/],
    ["evolve --field electromagnetic --radius 10", /an electromagnetic particle source is not supported/],
    ["evolve --step -0.25", /step = -0.25: it must be a number, above 0/],
    ["evolve --step fine", /step = "fine": it must be a number/],
    ["evolve --step 0,25", /step = "0,25": it must be a number/],
    ["evolve --step 1/0", /step = Infinity/],
    ["evolve --l 2.5", /l = 2.5: it must be a whole number/],
    ["evolve --l 40 --radius 10 --step 0.25", /too coarse to be stable at order 4 with l = 40.*try 0.125/],
    ["evolve --l 10 --radius 10 --order 2 --step 2", /too coarse to be stable/],
    ["evolve --raduis 10", /--raduis is not a flag.*Did you mean --radius/],
    ["evolve --potential 2*sech(x", /potential = "2\*sech\(x" cannot be read: the formula ends/],
    ["evolve --source exp(-x)", /x is not one of its names/],
    ["evolve --potential sqrt(x)", /gives NaN at x = -90/],
    ["evolve --size 1e6 --step 1e-3", /beyond the memory limit/],
    ["evolve --levels 16", /beyond the memory limit.*fewer levels/],
    ["evolve --pulse-center 900", /after the domain ends/],
    ["evolve --radius", /argument missing/],
    ["converge --factors 4,2", /factors = "4,2": it must be two or more rising/],
    ["flux --radius 10 --threads 0", /threads = "0"/],
    ["run missing.toml", /Cannot read missing.toml: there is no such file/],
    ["run", /needs a problem file/],
  ])("%s", (command, message) => {
    const folder = scratch();
    const { status, stdout, stderr } = nullcone(command.replace(/^\w+/, "$& --out results"), folder);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([status, stdout, readdirSync(folder)]).toEqual([2, "", []]);
  });

  test.each([
    ["evolv", /Did you mean evolve/],
    ["verify thornberg", /no case "thornberg". Did you mean thornburg/],
  ])("%s", (command, message) => {
    expect(nullcone(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  test("every fault of a file and its flags is told at once", () => {
    const folder = scratch();
    writeFileSync(join(folder, "a.toml"), 'problem = "evolve"\nradius = 2\nrefine_afer = 5\nm = 7\n');
    const { status, stderr } = nullcone("run a.toml --step -1 --jsno", folder);
    expect(status).toBe(2);
    expect(stderr.trimEnd().split("\n")).toHaveLength(5);
    expect(stderr).toMatch(/line 3: "refine_afer" is not a parameter of evolve. Did you mean refineAfter/);
  });
});

test("a run that blows up exits 1, and one short of its tolerance exits 3 with its result", () => {
  expect(nullcone("evolve --potential -4 --size 500 --step 0.5 --order 2")).toMatchObject({ status: 1, stdout: "" });
  const { status, stdout } = nullcone("evolve --radius 10 --size 50 --tolerance 1e-12 --max-cells 1e6 --json");
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({
    converged: false,
    values: { particleAmplitude: { error: expect.any(Number) } },
  });
});

test("flags override a file, and --check runs nothing", () => {
  const { status, stdout } = nullcone("run --json examples/thornburg.toml --m -10 --step 1/8 --lte 1d-12 --check");
  expect(status).toBe(0);
  expect(JSON.parse(stdout).parameters).toMatchObject({ l: 10, m: -10, step: 0.125, lte: 1e-12 });
  expect(JSON.parse(stdout).values).toBeUndefined();
});

test("verify prints expected, computed, tolerance and citation", () => {
  const { status, stdout } = nullcone("verify thornburg-order-2");
  expect(status).toBe(0);
  expect(stdout).toMatch(/Source: .*Thornburg 2010/);
  expect(stdout).toMatch(/step 1\/4 +0.32328415 +0.323284\d+ +± 2e-8 +ok/);
});

test("a tolerance of 1e-16 exits 3 with the error reached", () => {
  const { status, stdout } = nullcone("flux --radius 10 --l 2 --m 2 --tolerance 1e-16 --json");
  const { value, error } = JSON.parse(stdout).values.energyFluxInfinity;
  expect(status).toBe(3);
  expect(error).toBeLessThan(1e-11 * value);
});

test("a waveform is written in the SXS layout, with every m", async () => {
  const folder = scratch();
  expect(nullcone("waveform --radius 8 --lmax 3 --tolerance 1e-3 --out run", folder).status).toBe(0);
  await ready;
  for (const [name, dataType] of [
    ["rhOverM", 1],
    ["rMPsi4", 3],
  ]) {
    const file = new File(join(folder, `run/${name}_nullcone.h5`), "r");
    const group = file.get("Extrapolated_N2.dir");
    expect(group.keys()).toHaveLength(12);
    expect(
      Object.entries(group.attrs)
        .map(([key, { value }]) => [key, value])
        .sort(),
    ).toEqual([
      ["DataType", dataType],
      ["FrameType", 1],
      ["MIsScaledOut", 1],
      ["RIsScaledOut", 1],
    ]);
    const [plus, minus] = ["m3", "m-3"].map((m) => group.get(`Y_l3_${m}.dat`));
    expect([minus.attrs.ell.value, minus.attrs.m.value, minus.shape[1]]).toEqual([3, -3, 3]);
    const [t, re, im] = plus.value.slice(-3);
    expect(Math.hypot(re, im)).toBeGreaterThan(1e-3);
    expect([...minus.value.slice(-3)]).toEqual([t, -re, im]);
    expect(file.attrs.conventions.value).toContain("Psi4 = -d^2 h/dt^2");
    file.close();
  }
});

describe("--out", () => {
  const SMALL = "evolve --radius 10 --size 40 --levels 2 --out run";
  const read = (folder, name) => readFileSync(join(folder, "run", name), "utf8");

  test("writes the result, the same numbers as text and HDF5, and a report that needs no network", async () => {
    const folder = scratch();
    const { stdout } = nullcone(`${SMALL} --json`, folder);
    expect(read(folder, "result.json")).toBe(stdout);

    const lines = read(folder, "waveform.dat").trimEnd().split("\n");
    expect(lines.findLast((line) => line.startsWith("#"))).toBe("# t re im abs");
    const modulus = lines.filter((line) => !line.startsWith("#")).map((line) => Number(line.trim().split(/\s+/)[3]));
    expect(modulus.at(-1)).toBe(JSON.parse(stdout).values.particleAmplitude.value);

    await ready;
    const file = new File(join(folder, "run/series.h5"), "r");
    expect([...file.get("waveform/abs").value]).toEqual(modulus);
    file.close();

    const report = read(folder, "report.html");
    for (const title of ["Waveform", "A slice", "Refinement map"]) expect(report).toContain(`aria-label="${title}"`);
    expect(report).not.toMatch(/<script|<link|src=|NaN/);
  });

  test("takes the same run again, even from its own result, and refuses any other", () => {
    const folder = scratch();
    nullcone(SMALL, folder);
    const { values } = JSON.parse(read(folder, "result.json"));
    expect(nullcone("run run/result.json --out run --quiet", folder)).toMatchObject({ status: 0, stdout: "" });
    const other = nullcone(`${SMALL} --l 4`, folder);
    expect(other).toMatchObject({ status: 2, stderr: expect.stringMatching(/different input/) });
    expect(JSON.parse(read(folder, "result.json")).values).toEqual(values);
  });

  test("never overwrites a user's files", () => {
    const folder = scratch();
    writeFileSync(join(folder, "waveform.dat"), "mine");
    expect(nullcone("evolve --out .", folder).status).toBe(2);
    expect(nullcone("evolve --out waveform.dat", folder).status).toBe(2);
    expect(readFileSync(join(folder, "waveform.dat"), "utf8")).toBe("mine");
  });
});
