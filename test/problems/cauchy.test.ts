import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cauchy, InputError, methodOfLines, RunError } from "../../src/index.ts";
import { BSSN_FIELDS, FLAT_SPACE } from "../../src/physics/solutions/spacetimes.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { ON_BOXES } from "../../src/wasm/equations.generated.ts";
import { expectOrder, expectRelative, expectWithin, largest, nullcone, scratch } from "../support/helpers.ts";

const errorOf = async (parameters) => (await cauchy(parameters)).values.error.value;

test.each([
  ["cell", 2],
  ["vertex", 3],
  ["cell", 4],
])(
  "adaptive boxes on %s points at ratio %d keep order 4, and the error of the uniform fine grid",
  async (centring, ratio) => {
    const pulse = { dimensions: 1, data: "pulse", duration: 1.5, centring };
    const adaptive = (cells) => errorOf({ ...pulse, cells, ratio, levels: 1, tolerance: 1e-7 * (128 / cells) ** 5 });
    const errors = [await adaptive(128), await adaptive(256)];
    expectOrder(errors, 4, 0.2);
    expect(errors[0]).toBeLessThan(1.1 * (await errorOf({ ...pulse, cells: 128 * ratio, levels: 0 })));
  },
);

test.each([
  ["wave", 1],
  ["wave", 2],
  ["advection", 1],
])("the r.m.s. error of %s on refined cells in %dD is that of the uniform fine grid", async (system, dimensions) => {
  const pulse = { system, data: "pulse", duration: 0.25, dimensions };
  const { values } = await cauchy({ ...pulse, cells: 32, levels: 2, tolerance: 1e-9 });
  const uniform = await cauchy({ ...pulse, cells: 128, levels: 0 });
  expectRelative(values.rmsError.value, uniform.values.rmsError.value, 0.01);
});

test("boxes follow a pulse across the corner of a periodic square, and conserve it", async () => {
  const pulse = { system: "advection", duration: 2 };
  const { values, cost } = await cauchy({ ...pulse, cells: 48, levels: 1, ratio: 3, tolerance: 1e-5 });
  expect(values.error.value).toBeLessThan(1.05 * (await errorOf({ ...pulse, cells: 144, levels: 0 })));
  expect(cost.cells).toBeLessThan(0.5 * cost.unigridCells);
  expectWithin(values.integralChange.value, 0, 1e-15);
});

test.each(["cell", "vertex"])(
  "a box that is cut into an L and its corner gives the same as the whole, on %s points",
  async (centring) => {
    const run = async (boxes) => (await cauchy({ cells: 32, duration: 1, centring, boxes })).series.plane.columns.phi;
    const whole = await run({ lower: [-1, -1], upper: [1, 1] });
    const pieces = await run(
      "{lower=[-1,-1], upper=[1,0]}, {lower=[-1,-1], upper=[0.25,1]}, {lower=[0,0], upper=[1,1]}",
    );
    expect(largest(whole.map((value, k) => value - pieces[k]))).toBeLessThan(1e-13);
  },
);

test("what a radiative boundary reflects falls at second order", async () => {
  const left = (cells) => errorOf({ data: "pulse", dimensions: 1, cells, levels: 0, duration: 7 });
  const errors = [await left(256), await left(512)];
  expectOrder(errors, 2, 0.2);
  expect(errors[1]).toBeLessThan(1e-3);
});

test("rotated grids carry a gas as aligned ones do", async () => {
  const blast = { system: "euler", data: "blast", cells: 32, duration: 0.1, centring: "vertex", levels: 1 };
  const [aligned, rotated, coarse] = await Promise.all(
    [{}, { grids: "rotated" }, { levels: 0 }].map(
      async (more) => (await cauchy({ ...blast, ...more })).series.plane.columns.density,
    ),
  );
  const distance = (other) => aligned.reduce((sum, value, k) => sum + Math.abs(value - other[k]), 0);
  expect(distance(rotated)).toBeLessThan(0.5 * distance(coarse));
});

test("BSSN's rates vanish at order 4 for a static black hole, in skew coordinates", () =>
  withArena((arena) => {
    // Schwarzschild in isotropic coordinates X = S x, with det S = 1: γ̃ = SᵀS is constant, and has no zero.
    const S = [
      [1, 0.3, 0.2],
      [0, 1.25, -0.4],
      [0, 0, 0.8],
    ];
    const γ = [
      [0, 0],
      [0, 1],
      [0, 2],
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([i, j]) => S.reduce((sum, row) => sum + row[i] * row[j], 0));
    const residual = (h) => {
      const [n, size] = [8, 512];
      const [state, rates] = [0, 1].map(() => arena.allocate(8 * size * BSSN_FIELDS.length));
      for (let at = 0; at < size; at++) {
        const x = [at % n, (at >> 3) % n, at >> 6].map((index, axis) => [1, 0.7, -0.9][axis] + h * (index - 3));
        const half = 0.5 / Math.hypot(...S.map((row) => row.reduce((sum, entry, k) => sum + entry * x[k], 0)));
        const fields = [Math.log(1 + half), ...γ, ...FLAT_SPACE.slice(7, -1), (1 - half) / (1 + half)];
        for (const [field, value] of fields.entries()) arena.doubles[state / 8 + field * size + at] = value;
      }
      const scratch = arena.allocate(ON_BOXES.bssnRates.scratchBytes);
      const first = 8 * 3 * (1 + n + n * n);
      arena.kernels.bssnRates(rates + first, state + first, 1, 1, 1, 8 * n, 8 * n * n, 8 * size, h, scratch);
      return largest(BSSN_FIELDS.map((_, field) => arena.doubles[(rates + first) / 8 + field * size]));
    };
    expectOrder([0.04, 0.02].map(residual), 4, 0.1);
  }));

test.each([
  [{ courant: 0.9 }, /unstable here/],
  [{ system: "advection", courant: 0.5 }, /unstable here/],
  [{ dimensions: 3, cells: 400 }, /memory limit/],
  [{ boxes: "{lower=[-1,-1], upper=[1,1]}, {level=2, lower=[0,0], upper=[1,1]}" }, /Box 2, on level 2, does not nest/],
  [{ boxes: "{level=2, lower=[0,0], upper=[1,1]}" }, /no box on level 1/],
  [{ boxes: "{lower=[-1.01], upper=[1]}" }, /faces of the cells/],
  [{ boxes: "{lower=[-1/2], upper=[.5]}\n{lower=[5], upper=[6]}" }, /Box 2, .*holds nothing/],
  [{ boxes: "{lower=[5], upper=[6]}" }, /holds nothing/],
  [{ boxes: "{lower=[0], uper=[1]}" }, /table 1, upper/],
  [{ boxes: "{lower=[0], upper=[1]}", tolerance: 1e-3 }, /are fixed/],
  [{ system: "euler", data: "cone" }, /has sod or blast/],
  [{ system: "burgers", centring: "vertex", interfaces: "conservative" }, /centring = cell/],
  [{ grids: "rotated" }, /not for wave/],
])("%o is refused", async (parameters, message) => {
  const error = await cauchy(parameters).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a duration far below the time step is one step", async () => {
  const { values } = await cauchy({ data: "sine", duration: 1e-12, levels: 0, centring: "vertex" });
  expectRelative(values.centralValue.value, Math.sin(-2 * Math.PI * 1e-12), 1e-3);
});

test("a uniform grid warns that it does not use a tolerance", async () => {
  const uniform = { data: "sine", duration: 0.1, levels: 0 };
  expect((await cauchy(uniform)).warnings).toEqual([]);
  expect((await cauchy({ ...uniform, tolerance: 1e-12 })).warnings.join()).toContain("does not use tolerance");
});

test("a wave crosses a fixed box many times with only its phase error, and less dissipation is warned of", async () => {
  const wave = { data: "sine", cells: 32, boxes: "{lower=[-0.25], upper=[0.25]}" };
  const [brief, long] = [await cauchy({ ...wave, duration: 5 }), await cauchy({ ...wave, duration: 100 })];
  expect(long.values.error.value).toBeLessThan(21 * brief.values.error.value);
  expect((await cauchy({ ...wave, dissipation: 0.05 })).warnings.join()).toContain("noise may grow");
});

test.each([
  [{ rates: (_, at) => [at.value(0)] }, /rates must write every field/],
  [{ rates: (out, at) => out.set([at.d(0, "x")]) }, /by its number/],
  [{ data: () => 1 }, /data are not finite/],
])("a mistake in your own equation is not blamed on the step: %#", async (mistake, message) => {
  const equation = { fields: ["u"], data: () => [1], rates: (out) => out.fill(0), ...mistake };
  await expect(methodOfLines(equation, { dimensions: 1, halfWidth: 1, duration: 1 })).rejects.toThrow(message);
});

test("your own right-hand side, with mixed derivatives and a source in time, converges at order 4", async () => {
  // φ_tt = ∇²φ + φ_xy + source, made for φ = sin(πx + πy) cos t.
  const exact = (x, y, _z, t) => Math.sin(Math.PI * (x + y)) * Math.cos(t);
  const equation = {
    fields: ["phi", "Pi"],
    exact,
    data: (x, y) => [exact(x, y, 0, 0), 0],
    rates(out, at) {
      out[0] = at.value(1);
      out[1] = at.laplacian(0) + at.dd(0, 0, 1) + (3 * Math.PI ** 2 - 1) * exact(at.x, at.y, 0, at.t);
    },
  };
  const grid = {
    dimensions: 2,
    halfWidth: 1,
    duration: 0.5,
    speed: 1.3,
    dissipation: 0,
    boxes: [{ lower: [-0.5, -0.5], upper: [0.5, 1] }],
  };
  const runs = [
    await methodOfLines(equation, { ...grid, cells: 16 }),
    await methodOfLines(equation, { ...grid, cells: 32 }),
  ];
  expectOrder(
    runs.map(({ values }) => values.error.value),
    4,
    0.4,
  );
  const broken = { ...equation, rates: (out) => out.fill(0, 1) };
  await expect(methodOfLines(broken, grid)).rejects.toBeInstanceOf(RunError);
});

test("the files for ParaView hold each box where its index says, with the solution's own numbers", () => {
  const out = scratch();
  const boxes = "{lower=[-1,0], upper=[0.5,1]}";
  expect(
    nullcone(["cauchy", "--cells", "16", "--duration", "0.5", "--snapshots", "2", "--boxes", boxes, "--out", out])
      .status,
  ).toBe(0);
  const read = (name) => readFileSync(join(out, "paraview", name));
  expect(readdirSync(join(out, "paraview")).filter((name) => name.endsWith(".vthb"))).toHaveLength(3);
  expect(String(read("grid.pvd"))).toContain('<DataSet timestep="0.25" file="grid-0001.vthb"/>');
  expect(String(read("grid-0000.vthb"))).toContain('amr_box="12 17 16 19 0 -1" file="grid-0000/l1_0.vti"');
  const image = read("grid-0000/l1_0.vti");
  expect(String(image)).toContain('WholeExtent="0 6 0 4 0 0" Origin="-1 0 0" Spacing="0.25 0.25 0.25"');
  const start = image.indexOf('raw">_') + 6;
  expect(image.readUInt32LE(start)).toBe(8 * 24);
  expectWithin(image.readDoubleLE(start + 4 + 8 * (6 + 3)), Math.exp(-16 * (0.125 ** 2 + 0.375 ** 2)), 1e-15);
});
