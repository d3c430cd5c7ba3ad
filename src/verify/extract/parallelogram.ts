import { listOver, sumOver } from "../../core/collections.ts";
import type { Result } from "../../core/result.ts";
import { realHarmonic } from "../../numerics/harmonics.ts";
import { dot } from "../../numerics/linear.ts";
import { cumulativeIntegral } from "../../numerics/quadrature.ts";
import { integralOfSquare, selectShells } from "../../numerics/sphere/sphere.ts";
import { type Metric, quadrupoleWave } from "../../physics/solutions/worldtubes.ts";
import { problem } from "../../problems/extract/problem.ts";
import type { Equations } from "../../systems/extraction/hierarchy.ts";
import { ParallelogramEvolution } from "../../systems/extraction/parallelogram.ts";
import { robinsonTrautmanWorldtube } from "../../systems/extraction/robinson-trautman.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, atMost, type Case, inTurn, solver } from "../checks.ts";
import { checkAgreement, checkRotation, ROTATION } from "../sphere/agreement.ts";
import { measureOrder } from "../sphere/fields.ts";
import { sampleFiles } from "./spectral.ts";

const extract = solver(problem);

/** The root of ∫∮ |J|² at scri up to u = 2, outside a linear Robinson–Trautman worldtube at r = 3, where J should be 0. */
function measureStrayShear(cells: number, equations: Equations): Promise<number> {
  const harmonics = [realHarmonic(2, 2), realHarmonic(3, 3)];
  const shape = (θ: number, φ: number): number => 1 + 1e-5 * Math.SQRT1_2 * (harmonics[0](θ, φ) + harmonics[1](θ, φ));
  const grid = {
    lmax: 4,
    shells: 2 * cells + 1,
    patches: { kind: "square", size: cells, order: 2 },
    equations,
  } as const;
  const steps = 5 * cells;
  return withArena((arena) => {
    const evolution = new ParallelogramEvolution(arena, grid, robinsonTrautmanWorldtube(shape, 3), 0);
    const sphere = evolution.spheres.cone;
    let integral = 0;
    for (let step = 0; step < steps; step++) {
      evolution.step((2 * step) / steps, (2 * (step + 1)) / steps);
      integral += (2 / steps) * integralOfSquare(sphere, selectShells(sphere, evolution.cone.J, grid.shells - 1));
    }
    return Math.sqrt(integral);
  });
}

/** The errors of the linear wave's mode (2, 0), in the mean square over time: the news, Ψ4, and the news from that. */
function measureLinearErrors({ series, parameters }: Result): number[] {
  const { u, re_l2_m0: news } = series.directNews.columns;
  const psi4 = series.directPsi4.columns.re_l2_m0;
  const integrated = cumulativeIntegral(psi4, Number(parameters.outputStep)).map((change) => news[0] - change);
  const amplitude = 2e-6 / Math.sqrt(24);
  const measure = (values: Float64Array, exact: (time: number) => number): number =>
    Math.sqrt(sumOver(values, (value, row) => (value - amplitude * exact(u[row])) ** 2) / u.length);
  return [
    measure(news, (time) => -Math.sin(time)),
    measure(psi4, Math.cos),
    measure(integrated, (time) => -Math.sin(time)),
  ];
}

/** The places of g_xx to g_zz, and then of g_tx to g_tz, in what a Metric writes. */
const SPATIAL = [
  [0, 1, 2],
  [1, 3, 4],
  [2, 4, 5],
];

/** The same spacetime, turned by ROTATION. */
function rotateMetric(metric: Metric): Metric {
  const columns = listOver(3, (k) => ROTATION.map((row) => row[k]));
  return (t, r) => {
    const write = metric(t, r);
    return (out, ...n) => {
      const [x, y, z] = columns.map((column) => dot(column, n));
      write(out, x, y, z);
      const g = SPATIAL.map((row) => row.map((k) => out[k]));
      const mixed = out.slice(6, 9);
      for (const [i, left] of ROTATION.entries()) {
        for (const [j, right] of ROTATION.entries())
          out[SPATIAL[i][j]] = dot(
            left,
            g.map((row) => dot(row, right)),
          );
        out[6 + i] = dot(left, mixed);
      }
    };
  };
}

const FLAT = [1, 0, 0, 1, 0, 1, 0, 0, 0, -1];

/** Two linear bursts about different axes, one after the other. */
const LOPSIDED: Metric = (t, r) => {
  const writers = [quadrupoleWave(1e-6)(t, r), rotateMetric(quadrupoleWave(7e-7))(t - 2, r)];
  const second = new Float64Array(10);
  return (out, ...n) => {
    writers[0](out, ...n);
    writers[1](second, ...n);
    for (let k = 0; k < 10; k++) out[k] += second[k] - FLAT[k];
  };
};

export const cases: readonly Case[] = [
  {
    name: "extract-parallelogram",
    summary: "the null parallelogram keeps J at 0 outside a Robinson–Trautman worldtube, truncated or not",
    citation: "the data and the order: Bishop et al. 1996, eq. (51) and §IV B",
    slow: true,
    run: () =>
      inTurn(["quasi-spherical", "full"], async (equations) => {
        const sizes = [6, 10];
        const errors = await inTurn(sizes, async (cells) => [await measureStrayShear(cells, equations)]);
        return [atLeast(`order, with the ${equations} equations`, measureOrder(sizes, errors), 1.92, 1.8)];
      }),
  },
  {
    name: "extract-circular",
    summary: "the news of a linear wave on circular patches, found directly and from Ψ4",
    citation:
      "the exact news: Babiuc et al. 2009, eq. (6.7); the orders: its Tables VI and VII, which have larger grids",
    slow: true,
    async run(options) {
      const sizes = [24, 36];
      const common = { analytic: "linear", scheme: "parallelogram", order: 2, endTime: 10, errors: "none" };
      const errors = await inTurn(sizes, async (M) => [
        measureLinearErrors(await extract({ ...common, cells: M / 2, radialPoints: M + 1, step: 2.4 / M }, options)),
      ]);
      return ["the news", "Ψ4", "the news from Ψ4"].map((name, k) =>
        atLeast(
          `order of ${name}`,
          measureOrder(
            sizes,
            errors.map((each) => each[k]),
          ),
          2,
          1.7,
        ),
      );
    },
  },
  {
    name: "extract-second-route",
    summary:
      "the news and Ψ4 from the geometry of scri are the derivatives of the strain, in strong fields and wild gauges",
    citation: "the route: Babiuc et al. 2009, eqs. (3.21) and (3.41)",
    slow: true,
    run: (options) =>
      inTurn(
        [
          ["pulse", 1.6, 1e-8],
          ["twist", 1, 1e-5],
        ],
        async ([analytic, endTime, limit]) => {
          const { values } = await extract({ analytic, endTime, secondRoute: "on", errors: "none" }, options);
          return [
            atMost(`${analytic}: largest gap in the news`, values.newsGap.value, 0, limit),
            atMost("  in Ψ4", values.psi4Gap.value, 0, limit),
          ];
        },
      ),
  },
  {
    name: "extract-spheres",
    summary: "a file with no symmetry gives the same waves by each scheme on each backend, and they turn with it",
    citation: "the spectral scheme on the spectral backend",
    slow: true,
    heavy: true,
    async run(options) {
      const form = { form: "metric", order: "rising", lmax: 6 } as const;
      const [worldtube, turned] = await inTurn([LOPSIDED, rotateMetric(LOPSIDED)], async (metric) => [
        await sampleFiles(metric, 20, 32, form),
      ]);
      const common = { worldtube, lmax: 6, outputStep: 0.5, outputLmax: 4 };
      const spectral = { ...common, radialPoints: 12 };
      const reference = await extract(spectral, options);
      const rotated = await extract({ ...spectral, worldtube: turned }, options);
      const marched = { ...common, scheme: "parallelogram", radialPoints: 33 };
      const others = await inTurn(
        [
          ["cubed", spectral],
          ["stereographic", spectral],
          ["spectral", marched],
          ["cubed", marched],
          ["stereographic", marched],
        ],
        async ([sphere, given]) => {
          const name = `${given === marched ? "parallelogram" : "spectral scheme"}, ${sphere}`;
          return checkAgreement(name, await extract({ ...given, sphere }, options), reference, "strain");
        },
      );
      return [...others, checkRotation("spectral", rotated, reference, "strain", -2)];
    },
  },
];
