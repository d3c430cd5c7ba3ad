import { listOver, sumOver } from "../../core/collections.ts";
import { matrixPencil } from "../../numerics/fits.ts";
import { realHarmonic } from "../../numerics/harmonics.ts";
import { largestSize } from "../../numerics/linear.ts";
import { openSphere } from "../../numerics/sphere/backends.ts";
import { addField, integralOfSquare, newField, sampleField } from "../../numerics/sphere/sphere.ts";
import { problem } from "../../problems/scalar-cones/problem.ts";
import { Diamonds } from "../../systems/scalar-cones/diamonds.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, atMost, type Case, type Check, inTurn, solver, within, withinRelative } from "../checks.ts";
import { checkSpheres } from "../sphere/agreement.ts";
import { measureOrder } from "../sphere/fields.ts";

const LEO = "Gómez, Barreto and Frittelli 2007";
const RADIAL = "an independent radial code, at two resolutions";

const scatter = solver(problem);

const NARROW = { center: 3, width: 0.5 };

/** The root mean square error on the cone u = 1/4, of the flat wave with l = m = 2, on square patches at order 2. */
function testFlatWave(cells: number): Promise<number> {
  const Y = realHarmonic(2, 2);
  const exact = (u: number, ρ: number, θ: number, φ: number): number => Y(θ, φ) / ((u + 1) * ((u + 1) * ρ + 2)) ** 3;
  return withArena((arena) => {
    const sphere = openSphere(arena, { kind: "square", size: cells, order: 2 });
    const grid = { mass: 0, duration: 1 / 4, steps: cells / 2, inner: 0, bulk: 3 * cells, outer: cells } as const;
    const diamonds = new Diamonds(sphere, grid, (r, θ, φ) => exact(0, 1 / r, θ, φ));
    for (let taken = 0; taken < grid.steps; taken++) {
      diamonds.step(taken);
      diamonds.damp();
    }
    diamonds.rays.placeOn(grid.duration);
    const error = newField(sphere);
    const rays = listOver(diamonds.χ.length - diamonds.first - 1, (k) => diamonds.first + 1 + k);
    const squares = sumOver(rays, (ray) => {
      sampleField(sphere, error, (θ, φ) => exact(grid.duration, diamonds.rays.ρ[ray], θ, φ));
      addField(sphere, error, 1, diamonds.χ[ray], -1);
      return integralOfSquare(sphere, error);
    });
    return Math.sqrt(squares / rays.length);
  });
}

function checkScattering(sphere: string, tolerance: number): Case["run"] {
  return async (options) => {
    const { values, series } = await scatter({ sphere, tolerance, outputStep: 10 }, options);
    const field = series.field.columns.re_l2_m0;
    return [
      within("χ/Y at scri, at u = 10", field[1], 0.333704, tolerance),
      within("at u = 20", field[2], -0.309996, tolerance),
      within("at u = 40", field[4], 0.060355, tolerance),
      within("initial energy", values.initialEnergy.value, 0.526017, tolerance),
      within("radiated energy", values.radiatedEnergy.value, 0.225469, tolerance),
    ];
  };
}

const LOPSIDED = "exp(-(r - 6)^2/2)*(0.3 + x/r + 0.5*y*z/r^2 - 0.4*x*y/r^2)";

export const cases: readonly Case[] = [
  {
    name: "scalar-flat",
    summary: "a wave in flat space, from the vertex to scri, on square patches",
    citation: "the exact solution and the order: Gómez et al. 1997, eq. (24) and §3.1",
    slow: true,
    async run() {
      const sizes = [8, 12, 16];
      const errors = await inTurn(sizes, async (cells) => [await testFlatWave(cells)]);
      return [atLeast("order, with 32, 48 and 64 radial cells", measureOrder(sizes, errors), 2.02, 1.8)];
    },
  },
  {
    name: "scalar-scattering",
    summary: "a shell with l = 2 scatters off a black hole",
    citation: RADIAL,
    run: checkScattering("spectral", 1e-4),
  },
  {
    name: "scalar-scattering-cubed",
    summary: "the same on the cubed sphere",
    citation: RADIAL,
    slow: true,
    run: checkScattering("cubed", 5e-3),
  },
  {
    name: "scalar-energy",
    summary: "the energy of shells with l from 0 to 4, and its balance as they scatter",
    citation: `the energies: quadrature of ${LEO}, eq. (53); the balance: its Fig. 12`,
    slow: true,
    run: (options) =>
      inTurn([0.42398, 0.495107, 0.63736, 0.850741, 1.135249].entries(), async ([l, energy]): Promise<Check[]> => {
        const { values, series } = await scatter({ ...NARROW, l, duration: l <= 2 ? 30 : 6 }, options);
        const drift = largestSize(series.energy.columns.energyBalance) / energy;
        const initial = withinRelative(`energy for l = ${l}`, values.initialEnergy.value, energy, 1e-4);
        return l <= 2 ? [initial, atMost("  its largest drift up to u = 30", drift, 0, 2e-3)] : [initial];
      }),
  },
  {
    name: "scalar-ringing",
    summary: "the quasinormal frequencies, from the field at scri between u = 30 and 70",
    citation: "the continued fraction of Leaver 1985",
    slow: true,
    run: (options) =>
      inTurn(
        [
          [1, 0.292936, 0.09766, 0.03],
          [2, 0.483644, 0.096759, 0.01],
        ],
        async ([l, frequency, damping, tolerance]) => {
          const { series } = await scatter({ ...NARROW, l, duration: 70, outputStep: 1 }, options);
          const terms = matrixPencil(series.field.columns[`re_l${l}_m0`].slice(30), 1e-5);
          const size = ({ amplitude }: (typeof terms)[number]): number => Math.hypot(amplitude.re, amplitude.im);
          const [ringing] = terms.sort((a, b) => size(b) - size(a));
          return [
            withinRelative(`frequency for l = ${l}`, ringing.frequency, frequency, 0.01),
            withinRelative("  damping", ringing.damping, damping, tolerance),
          ];
        },
      ),
  },
  {
    name: "scalar-spheres",
    summary: "data with no symmetry give the same waves on every backend, and they turn with them",
    citation: "the spectral backend, at a far smaller tolerance",
    slow: true,
    run(options) {
      const common = { duration: 12, outputStep: 1, outputLmax: 3 };
      return checkSpheres((given) => scatter({ ...common, ...given }, options), ["profile", LOPSIDED], 3e-2, {
        field: 0,
      });
    },
  },
];
