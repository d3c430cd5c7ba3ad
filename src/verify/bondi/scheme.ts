import { listOver } from "../../core/collections.ts";
import { largestSize } from "../../numerics/linear.ts";
import { Cones, type Shear, stableStep } from "../../systems/bondi/cones.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, type Case, inTurn, within } from "../checks.ts";

const PAPER = "Gómez, Papadopoulos and Winicour 1994";

/** A field, where it lies in a cell, and its exact values. */
type Comparison = readonly [name: string, offset: 0 | 0.5, exact: Shear];

interface Trial {
  readonly first: Shear;
  readonly duration: number;
  /** Errors are taken up to this x. */
  readonly reach: number;
  readonly fields: readonly Comparison[];
}

/** The errors of each field at all points of a grid with nx = 3 ny. */
function listErrors({ first, duration, reach, fields }: Trial, ny: number): Promise<number[][]> {
  return withArena((arena) => {
    const nx = 3 * ny;
    const steps = Math.ceil(duration / stableStep({ nx, ny }));
    const cones = new Cones(arena, { nx, ny }, duration / Math.max(steps, 1));
    cones.start(first);
    for (let step = 0; step < steps; step++) cones.step();
    return fields.map(([name, offset, exact]) =>
      listOver(Math.floor(reach * nx - offset) + 1, (i) =>
        listOver(
          2 * ny + 1 - 2 * offset,
          (j) => cones.view(name, i)[j] - exact((i + offset) / nx, (j + offset) / ny - 1),
        ),
      ).flat(),
    );
  });
}

const rootMeanSquare = (errors: number[]): number =>
  Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);

/** For each field, the slope of a line fitted to the logarithms of its error and of the spacing. */
async function measureOrders(trial: Trial, sizes: readonly number[], norm: typeof rootMeanSquare): Promise<number[]> {
  const errors = await inTurn(sizes, async (ny) => [(await listErrors(trial, ny)).map(norm)]);
  const mean = sizes.reduce((sum, ny) => sum + Math.log(ny), 0) / sizes.length;
  const weights = sizes.map((ny) => mean - Math.log(ny));
  const spread = weights.reduce((sum, weight) => sum + weight ** 2, 0);
  return trial.fields.map(
    (_, k) => weights.reduce((sum, weight, n) => sum + weight * Math.log(errors[n][k]), 0) / spread,
  );
}

/** The linear wave with l = 6: P₆″(y) T⁻⁸ σ⁶ (4/3 − 2σ), with T = u + 1 and σ = r/(T + 2r). */
function linearWave(u: number): Shear {
  return (x, y) => {
    const σ = x / ((u + 1) * (1 - x) + 2 * x);
    return (1e-9 * (6930 * y ** 4 - 3780 * y ** 2 + 210) * σ ** 6 * (4 / 3 - 2 * σ)) / (16 * (u + 1) ** 8);
  };
}

/** The static solution (56), with a = 1, as a function of r, y and Σ = √(1 + r² sin²θ). */
function simple(f: (r: number, y: number, Σ: number) => number): Shear {
  return (x, y) => f(x / (1 - x), y, Math.sqrt(1 + (x / (1 - x)) ** 2 * (1 - y ** 2)));
}

/** ln((1 + Σ)/2)/sin²θ, in a form that holds on the axis. */
const simpleShear = simple(
  (r, _, Σ) => (r ** 2 / (2 * (1 + Σ))) * (Σ > 1 ? Math.log1p((Σ - 1) / 2) / ((Σ - 1) / 2) : 1),
);

/** It is cylindrical, so it is tapered to 0 between x = 0.5 and 0.9. */
const taperedSimple: Shear = (x, y) => {
  const t = Math.max(0, Math.min((x - 0.5) / 0.4, 1));
  return t < 1 ? simpleShear(x, y) * (1 - t ** 4 * (35 - 84 * t + 70 * t ** 2 - 20 * t ** 3)) : 0;
};

export const cases: readonly Case[] = [
  {
    name: "bondi-linear",
    summary: "the order of the marching scheme, on a linear wave with l = 6",
    citation: `${PAPER}, Fig. 2`,
    slow: true,
    async run() {
      const trial: Trial = { first: linearWave(0), duration: 0.5, reach: 1, fields: [["g", 0, linearWave(0.5)]] };
      const [order] = await measureOrders(trial, [8, 16, 24, 32], rootMeanSquare);
      return [
        atLeast("order of the root mean square error", order, 2.04, 1.85),
        within("  and from above", order, 2.04, 0.26),
      ];
    },
  },
  {
    name: "bondi-hypersurface",
    summary: "the radial equations give the metric of the exact static solution from its γ",
    citation: `${PAPER}, eq. (56)`,
    async run() {
      const fields: Comparison[] = [
        ["β", 0, simple((_r, _y, Σ) => Math.log((1 + Σ) ** 2 / (4 * Σ)) / 2)],
        ["U", 0.5, simple((r, y, Σ) => (r * y) / Σ)],
        ["S", 0, simple((r, y, Σ) => r && ((1 + r ** 2 * (1 - 2 * y ** 2)) / Σ - 1) / r)],
      ];
      const orders = await measureOrders(
        { first: taperedSimple, duration: 0, reach: 0.5, fields },
        [16, 32, 64],
        rootMeanSquare,
      );
      return fields.map(([name], k) => atLeast(`order of ${name}`, orders[k], 2, 1.8));
    },
  },
  {
    name: "bondi-static",
    summary: "the exact static solution stays as it is, where its tapered edge has not been felt",
    citation: `${PAPER}, Fig. 4`,
    slow: true,
    async run() {
      const trial: Trial = { first: taperedSimple, duration: 0.25, reach: 0.4, fields: [["g", 0, simpleShear]] };
      const [order] = await measureOrders(trial, [16, 24, 32, 48], largestSize);
      return [atLeast("order of the largest error", order, 1.92, 1.8)];
    },
  },
];
