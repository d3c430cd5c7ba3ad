import { Interpolator } from "../numerics/sphere/interpolator.ts";
import { SpectralSphere } from "../numerics/sphere/spectral.ts";
import { newField, selectShells } from "../numerics/sphere/sphere.ts";
import { problem } from "../problems/robinson-trautman/problem.ts";
import { readShape } from "../problems/robinson-trautman/shape.ts";
import { Flow } from "../systems/robinson-trautman/flow.ts";
import { withArena } from "../wasm/arena.ts";
import { type Case, solver, within, withinBoth, withinRelative } from "./checks.ts";
import { checkSpheres } from "./sphere/agreement.ts";

const PAPER = "Gómez et al. 1997";

const settle = solver(problem);

/** 1 + 0.89 Re Y₃₃. */
const THREE_LOBES = "1 - 0.89*sqrt(35/(64*pi))*sin(theta)^3*cos(3*phi)";

const LOPSIDED = "1 + 0.1*x*y + 0.07*z^2 + 0.05*x*z^2 - 0.04*y*z + 0.03*x^3";

/** W and the news N = ð²W/2W at θ = π/2, φ = 0 and u = 0.1, on harmonics up to 24. */
function readEquator(): Promise<number[]> {
  return withArena((arena) => {
    const sphere = new SpectralSphere(arena, 24);
    const flow = new Flow(sphere, readShape(THREE_LOBES).W, {
      slowest: 0.5,
      fastest: 1e-3,
      fineness: 0.025,
      accuracy: 1e-10,
    });
    const state = newField(sphere, 2);
    const w = selectShells(sphere, state, 0);
    const [twice, out] = [newField(sphere), newField(sphere)];
    while (flow.time < 0.1) flow.step();
    flow.interpolate(state, 0.1);
    sphere.differentiateTwice(twice, w, 0, 1, 1);
    const interpolator = new Interpolator(sphere);
    interpolator.aim(
      sphere.θ.map(() => Math.PI / 2),
      sphere.φ.map(() => 0),
    );
    const [W, bend] = [w, twice].map((field, k) => {
      interpolator.interpolate(out, field, 2 * k);
      return arena.doubles[out.at / 8];
    });
    return [W, bend / (2 * W)];
  });
}

export const cases: readonly Case[] = [
  {
    name: "robinson-trautman-lobes",
    summary: "a black hole with three lobes: its mass as it falls, and its shape and news at one place",
    citation: `an independent spectral solution, at two resolutions; the data, and a loss of about 5%: ${PAPER}, §3.3`,
    async run(options) {
      const { values, series } = await settle(
        { shape: THREE_LOBES, duration: 1, tolerance: 1e-6, outputLmax: 3 },
        options,
      );
      const { bondiMass } = series.mass.columns;
      const [W, N] = await readEquator();
      return [
        ...withinBoth("mass at u = 0", values.initialBondiMass, 1.2333953, 1e-6, 5e-8),
        within("at u = 0.05", bondiMass[10], 1.2006923, 1e-6),
        within("at u = 0.1", bondiMass[20], 1.185513, 1e-6),
        ...withinBoth("at u = 1", values.bondiMass, 1.1674196, 1e-6, 5e-8),
        ...withinBoth("at the end", values.restMass, 1.167228, 1e-6, 5e-8),
        within("percent radiated", 100 * (1 - values.restMass.value / values.initialBondiMass.value), 5.36, 0.005),
        ...withinBoth("energy balance", values.energyBalance, 0, 1e-6, 0),
        within("W on the equator at u = 0.1", W, 0.742363, 1e-6),
        within("N there", N, -0.51548, 1e-4),
      ];
    },
  },
  {
    name: "robinson-trautman-linear",
    summary: "the rates at which small distortions decay",
    citation: `(l − 1) l (l + 1)(l + 2)/12: ${PAPER}, §3.3`,
    slow: true,
    async run(options) {
      const shape = "1 + 1e-6*(x*y + x*y*z + x*y*(x^2 - y^2))";
      const given = { shape, duration: 0.11, tolerance: 1e-6, outputStep: 0.05, outputLmax: 4 };
      const { columns } = (await settle(given, options)).series.news;
      return [
        [2, 2, 2],
        [3, 2, 10],
        [4, 4, 30],
      ].map(([l, m, rate]) => {
        const news = columns[`im_l${l}_m${m}`];
        return withinRelative(`l = ${l}`, Math.log(news[0] / news[2]) / 0.1, rate, 1e-4);
      });
    },
  },
  {
    name: "robinson-trautman-spheres",
    summary: "a shape with no symmetry has the same waves on every backend, and they turn with it",
    citation: "the spectral backend, at a far smaller tolerance",
    slow: true,
    run(options) {
      const common = { duration: 0.5, outputStep: 0.01, outputLmax: 4 };
      return checkSpheres((given) => settle({ ...common, ...given }, options), ["shape", LOPSIDED], 1e-2, {
        strain: -2,
      });
    },
  },
];
