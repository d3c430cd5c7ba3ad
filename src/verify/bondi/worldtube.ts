import { listOver, sumOver } from "../../core/collections.ts";
import type { Result } from "../../core/result.ts";
import { accumulateSamples, interpolateSamples, slopeOfSamples } from "../../numerics/even-samples.ts";
import { sampleField } from "../../numerics/sphere/sphere.ts";
import { problem as bondi } from "../../problems/bondi/problem.ts";
import { problem as extract } from "../../problems/extract/problem.ts";
import { Cones, type Grid, stableStep } from "../../systems/bondi/cones.ts";
import { BONDI_NAMES, type BondiName, type WorldtubeOn } from "../../systems/extraction/worldtube.ts";
import { withArena } from "../../wasm/arena.ts";
import { atMost, type Case, solver, withinRelative } from "../checks.ts";
import { sampleBondiTables, worldtubeBytes } from "../extract/sample-files.ts";
import { SHELL } from "./energy.ts";

const GRID: Grid = { nx: 160, ny: 32 };

/** At r = 19 so little of the data is outside the worldtube that the extraction's guess of it hardly shows. */
const RADIUS = 19;
const X = RADIUS / (1 + RADIUS);

const SPACING = 0.01;
const TIMES = listOver(201, (k) => k * SPACING);

/** Both waveforms reach this row. */
const COMPARED_ROWS = 181;

/** The fields on the worldtube at each y. gx and Ux are derivatives in x. */
type Ring = Record<"g" | "gx" | "β" | "F" | "S" | "U" | "Ux", Float64Array>;

function recordRings(): Promise<Ring[]> {
  return withArena((arena) => {
    const steps = Math.ceil(SPACING / stableStep(GRID));
    const cones = new Cones(arena, GRID, SPACING / steps);
    const i = Math.round(X * GRID.nx);
    cones.start(SHELL);
    return TIMES.map((time) => {
      for (let step = 0; step < steps && time > 0; step++) cones.step();
      const [g, β, F, S] = ["g", "β", "F", "S"].map((name) => cones.view(name, i).slice());
      const atPoints = (name: string, shell: number, j: number): number =>
        (cones.view(name, shell, 1)[j] + cones.view(name, shell, 1)[j + 1]) / 2;
      const gx = g.map((_, j) => ((cones.view("g", i + 1)[j] - cones.view("g", i - 1)[j]) * GRID.nx) / 2);
      const U = g.map((_, j) => (atPoints("U", i - 1, j) + atPoints("U", i, j)) / 2);
      return { g, gx, β, F, S, U, Ux: g.map((_, j) => atPoints("Ux", i, j)) };
    });
  });
}

/** In the extraction's variables, J = sinh 2γ, and its dyad turns the sign of U. */
function toWorldtube(rings: readonly Ring[]): WorldtubeOn {
  const ys = rings[0].g.map((_, j) => j / GRID.ny - 1);
  const rates = Array.from(ys, (_, j) =>
    slopeOfSamples(
      Float64Array.from(rings, ({ g }) => g[j]),
      SPACING,
    ),
  );
  function valuesAt(n: number, θ: number): Record<BondiName, number> {
    const read = interpolateSamples(ys, -Math.cos(θ));
    const { g, gx, β, F, S, U, Ux } = rings[n];
    const sine = Math.sin(θ);
    const γ = sine ** 2 * read(g);
    const slope = 2 * sine ** 2 * Math.cosh(2 * γ);
    return {
      J: Math.sinh(2 * γ),
      Jr: slope * (1 - X) ** 2 * read(gx),
      Φ: slope * read(ys.map((_, j) => rates[j][n])),
      U: -sine * read(U),
      Q: (-sine * X ** 2 * read(Ux)) / read(F),
      β: read(β),
      W: read(S),
      R: RADIUS,
      Ru: 0,
    };
  }
  return (sphere) => ({
    write(out, u) {
      const byRing = new Map([...new Set(sphere.θ)].map((θ) => [θ, valuesAt(Math.round(u / SPACING), θ)]));
      for (const name of BONDI_NAMES) sampleField(sphere, out[name], (θ) => Number(byRing.get(θ)?.[name]));
    },
  });
}

function integratePower({ series }: Result): number {
  const modes = Object.entries(series.news.columns).filter(([name]) => name !== "u");
  const power = listOver(COMPARED_ROWS, (row) => sumOver(modes, ([, values]) => values[row] ** 2) / (16 * Math.PI));
  return accumulateSamples(Float64Array.from(power), SPACING)[COMPARED_ROWS - 1];
}

export const cases: readonly Case[] = [
  {
    name: "bondi-extracted",
    summary: "a worldtube file written from the strong wave gives the same waves by the extraction",
    citation: "the spectral scheme of extract, which shares no equation with this one",
    slow: true,
    async run(options) {
      const tables = await sampleBondiTables(toWorldtube(await recordRings()), TIMES, { order: "rising", lmax: 16 });
      const worldtube = [new File([(await worldtubeBytes(tables)) as BlobPart], `CceR00${RADIUS}.h5`)];
      const grid = { lmax: 16, radialPoints: 12, step: SPACING, errors: "none" };
      const extracted = await solver(extract)({ worldtube, ...grid, outputStep: SPACING }, options);
      const own = await solver(bondi)({ outputStep: SPACING, tolerance: 0.02 }, options);
      const [theirs, ours] = [extracted, own].map(({ series }) => series.news.columns.re_l2_m0.slice(0, COMPARED_ROWS));
      const gap = Math.max(...ours.map((value, row) => Math.abs(value - theirs[row])));
      return [
        withinRelative("energy by Bondi time 1.8", integratePower(extracted), integratePower(own), 1e-2),
        atMost("largest gap in the news of l = 2, over its peak", gap / Math.max(...ours.map(Math.abs)), 0, 3e-2),
      ];
    },
  },
];
