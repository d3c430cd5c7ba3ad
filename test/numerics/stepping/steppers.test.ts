import { expect, test } from "vitest";
import { SpanMatrix } from "../../../src/numerics/spans.ts";
import { HERMITE_ORDERS, HermiteStepper } from "../../../src/numerics/stepping/hermite.ts";
import { linearSlope, RungeKuttaStepper } from "../../../src/numerics/stepping/runge-kutta.ts";
import { LinearSystem } from "../../../src/numerics/stepping/system.ts";
import { Taylor } from "../../../src/numerics/taylor.ts";
import { withArena } from "../../../src/wasm/arena.ts";
import { expectOrder, expectWithin } from "../../support/helpers.ts";

/** Ÿ + Ẏ/2 + kY = e^(−iT), whose periodic solution is e^(−iT)/(k − 1 − i/2). */
function oscillator(arena, k) {
  const [E, C, B] = [-0.5, -k, 1].map((value) => {
    const matrix = new SpanMatrix(arena, [[0, 1]]);
    matrix.add(0, 0, value);
    return matrix;
  });
  const write = (out, time, terms) => {
    const { re, im } = Taylor.of(terms, -time, -1).phase();
    for (let n = 0; n < terms; n++) arena.setComplex(out, n, { re: re.c[n], im: im.c[n] });
  };
  const system = new LinearSystem(arena, E, C, B);
  const forcing = { first: 0, count: 1, revision: 0, write };
  const state = arena.allocate(32);
  system.setPeriodic(state, forcing, 1, 0);
  return { system, forcing, state };
}

const steppers = [
  ...HERMITE_ORDERS.map((order) => ({
    name: "Hermite",
    order,
    make: ({ system, forcing }, h) => new HermiteStepper(system, forcing, order, h),
  })),
  {
    name: "RK4",
    order: 4,
    make: ({ system, forcing }) => new RungeKuttaStepper(system.arena, 2, linearSlope(system, forcing)),
  },
];

function errorAfterOnePeriod(arena, make, steps, k) {
  const problem = oscillator(arena, k);
  const h = (2 * Math.PI) / steps;
  const stepper = make(problem, h);
  for (let n = 0; n < steps; n++) stepper.step(problem.state, n * h, (n + 1) * h);
  const { re, im } = arena.complex(problem.state, 1);
  const size = (k - 1) ** 2 + 0.25;
  return Math.hypot(re - (k - 1) / size, im - 0.5 / size);
}

test.each(steppers)("$name converges at order $order on a forced oscillator", ({ order, make }) =>
  withArena((arena) =>
    expectOrder(
      (order > 4 ? [8, 16] : [64, 128]).map((steps) => errorAfterOnePeriod(arena, make, steps, 2)),
      order,
    ),
  ),
);

test.each(steppers.slice(0, -1))(
  "Hermite of order $order is stable a thousand times past the explicit limit",
  ({ make }) => withArena((arena) => expect(errorAfterOnePeriod(arena, make, 32, 1e8)).toBeLessThan(1e-9)),
);

test("the periodic state is exact", () =>
  withArena((arena) => {
    const { re, im } = arena.complex(oscillator(arena, 2).state, 1);
    expectWithin(Math.hypot(re - 0.8, im - 0.4), 0, 1e-15);
  }));
