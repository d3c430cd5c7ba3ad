import { Context, type RunOptions } from "../../core/context.ts";
import type { Observation } from "../../methods/observation.ts";
import { richardson } from "../../methods/refine/error-bar.ts";
import { problem } from "../../problems/bondi/problem.ts";
import { Cones, type Grid, type Shear } from "../../systems/bondi/cones.ts";
import { evolveBondi } from "../../systems/bondi/evolution.ts";
import { measureCut, readLimits } from "../../systems/bondi/scri.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, type Case, inTurn, solver, within, withinBoth, withinRelative } from "../checks.ts";

const PAPER = "Gómez, Papadopoulos and Winicour 1994";
const SPECTRAL = "an independent spectral solution, at two resolutions";

/** How well that solution knows its masses. */
const UNCERTAINTY = 1e-7;

const solve = solver(problem, { outputLmax: 2 });

export const SHELL: Shear = (x) => 0.2 * 256 * (x * (1 - x)) ** 4;
const SHELL_MASS = 0.0318719;

/** Eq. (65), with x₁ = 0.1, x₂ = 0.5 and y₀ = 0.5. */
function compactPulse(λ: number): Shear {
  return (x, y) =>
    x > 0.1 && x < 0.5 && Math.abs(y) < 0.5 ? λ * (((x - 0.1) * (x - 0.5) * (y ** 2 - 0.25)) / 0.04) ** 6 : 0;
}

async function evolveOn(
  grid: Grid,
  shear: Shear,
  duration: number,
  options: RunOptions,
): Promise<Observation["history"]> {
  const setup = { shear, duration, outputStep: duration / 10, outputLmax: 2 };
  return (await evolveBondi(setup, grid, new Context(options))).history;
}

function weighFirstCone(shear: Shear, grid: Grid): Promise<number> {
  return withArena((arena) => {
    const cones = new Cones(arena, grid, 0);
    cones.start(shear);
    const limits = readLimits(cones);
    return measureCut(limits, 0, new Float64Array(limits.c.length)).mass;
  });
}

export const cases: readonly Case[] = [
  {
    name: "bondi-first-cone",
    summary: "the Bondi mass of a compact pulse, weak and strong",
    citation: `${SPECTRAL}; the data: ${PAPER}, eq. (65)`,
    run: () =>
      inTurn(
        [
          [0.3, 1.679e-9],
          [300, 1.417161e-3],
        ],
        async ([λ, expected]) => {
          const [coarse, fine] = await inTurn([1, 2], async (k) => [
            await weighFirstCone(compactPulse(λ), { nx: 256 * k, ny: 32 * k }),
          ]);
          return [withinRelative(`mass for λ = ${λ}`, richardson(coarse, fine), expected, 5e-3)];
        },
      ),
  },
  {
    name: "bondi-shell",
    summary:
      "a strong wave that radiates four fifths of its mass: the mass, the fields at scri, and the energy balance",
    citation: SPECTRAL,
    slow: true,
    async run(options) {
      const [coarse, fine] = await inTurn([1, 2], async (k) => [
        await evolveOn({ nx: 96 * k, ny: 12 * k }, SHELL, 2, options),
      ]);
      const limit = (name: string, u: number): number => richardson(coarse[name][100 * u], fine[name][100 * u]);
      const masses = [
        [0, SHELL_MASS],
        [0.5, 0.0210374],
        [1, 0.008407],
        [2, 0.0062222],
      ];
      const atScri = [
        ["H", 0, 0.0239631],
        ["N", 0, -0.046429],
        ["K", 1, -0.077344],
        ["N", 1, 0.12135],
        ["K", 2, 0.057348],
        ["N", 2, -0.094434],
      ] as const;
      const [before, after] = [coarse, fine].map(({ energyBalance }) => Math.max(...energyBalance.map(Math.abs)));
      return [
        ...masses.map(([u, mass]) => within(`mass at u = ${u}`, limit("bondiMass", u), mass, 5e-3 * SHELL_MASS)),
        ...atScri.map(([name, u, value]) => withinRelative(`${name} at u = ${u}`, limit(name, u), value, 1e-2)),
        within("radiated energy", limit("radiatedEnergy", 2), 0.0256497, 4e-3 * SHELL_MASS),
        atLeast("order of the largest energy balance", Math.log2(before / after), 2, 1.7),
      ];
    },
  },
  {
    name: "bondi-lopsided",
    summary: "a wave with no equatorial symmetry, whose Bondi frame must be boosted as it goes",
    citation: SPECTRAL,
    slow: true,
    async run(options) {
      const { values, series } = await solve({ gamma: "0.1*256*x^4*(1 - x)^4*(1 + y)" }, options);
      const tolerance = 1e-3 * 0.0104391;
      return [
        ...withinBoth("mass at u = 0", values.initialBondiMass, 0.0104391, tolerance, UNCERTAINTY),
        within("mass at u = 1", series.mass.columns.bondiMass[100], 0.0026483, tolerance),
        ...withinBoth("mass at u = 2", values.bondiMass, 0.0017575, tolerance, UNCERTAINTY),
        ...withinBoth("radiated energy", values.radiatedEnergy, 0.0086816, tolerance, UNCERTAINTY),
      ];
    },
  },
  {
    name: "bondi-late",
    summary: "the strong wave to u = 4 on a coarse grid, on which nothing grows",
    citation: SPECTRAL,
    async run(options) {
      const { bondiMass } = await evolveOn({ nx: 96, ny: 12 }, SHELL, 4, options);
      const rises = bondiMass.slice(100, -1).map((mass, k) => bondiMass[101 + k] - mass);
      return [
        within("mass at u = 4", bondiMass[200], 0.0010675, 2e-2 * SHELL_MASS),
        within("its largest rise after u = 2", Math.max(0, ...rises), 0, 1e-4 * SHELL_MASS),
      ];
    },
  },
  {
    name: "bondi-balance",
    summary: "the energy balance of a compact pulse, on 512 × 128 cells",
    citation: `${PAPER}, Fig. 6`,
    slow: true,
    async run(options) {
      const [coarse, fine] = await inTurn([1, 2], async (k) => [
        await evolveOn({ nx: 256 * k, ny: 32 * k }, compactPulse(0.3), 0.01, options),
      ]);
      const balance = fine.energyBalance.map((each, row) => Math.abs(richardson(coarse.energyBalance[row], each)));
      return [within("largest balance, over the mass", Math.max(...balance) / fine.bondiMass[0], 0, 4e-3)];
    },
  },
];
