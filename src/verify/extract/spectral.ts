import { type Complex, conjugate, distance, modulus, scale, ZERO } from "../../core/complex.ts";
import type { Result, Series } from "../../core/result.ts";
import { largestSize } from "../../numerics/linear.ts";
import { gaussLegendre } from "../../numerics/spectral.ts";
import { Interpolator } from "../../numerics/sphere/interpolator.ts";
import { type Field, newField, selectShells, viewPart } from "../../numerics/sphere/sphere.ts";
import { type Metric, movingHole, quadrupoleMoment, quadrupoleWave } from "../../physics/solutions/worldtubes.ts";
import { problem } from "../../problems/extract/problem.ts";
import { solve } from "../../problems/prepare.ts";
import { pulseWorldtube, twistWorldtube } from "../../systems/extraction/analytic.ts";
import { ConeEvolution } from "../../systems/extraction/evolution.ts";
import { spectralScheme } from "../../systems/extraction/radial.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, atMost, type Case, type Check, solver, within } from "../checks.ts";
import { type SampleForm, sampleTables, worldtubeBytes } from "./sample-files.ts";

const INDEPENDENT = "an independent extraction code";
const ERRORS = `the expected errors: ${INDEPENDENT}`;

const extract = solver(problem, { errors: "none" });

function modeAt({ columns }: Series, l: number, m: number, row: number): Complex {
  return { re: columns[`re_l${l}_m${m}`][row], im: columns[`im_l${l}_m${m}`][row] };
}

/** The largest error of any mode at any time. */
export function largestError(series: Series, exact: (u: number, l: number, m: number) => Complex = () => ZERO): number {
  const modes = Object.keys(series.columns).flatMap((name) =>
    name.startsWith("re") ? [name.match(/-?\d+/g)?.map(Number) ?? []] : [],
  );
  return largestSize(
    series.columns.u.map((u, row) =>
      Math.max(...modes.map(([l, m]) => distance(modeAt(series, l, m, row), exact(u, l, m)))),
    ),
  );
}

/** The errors of the quadrupole's strain, news and Ψ4, each over its peak. */
export function quadrupoleErrors(series: Result["series"]): number[] {
  return [series.strain, series.news, series.psi4].map((each, k) => {
    const h22 = (u: number): Complex =>
      scale((k === 2 ? -4e-6 : 4e-6) * Math.sqrt(Math.PI / 5), quadrupoleMoment(u - 20)[2 + k]);
    const exact = (u: number, l: number, m: number): Complex =>
      l > 2 || Math.abs(m) < 2 ? ZERO : m > 0 ? h22(u) : conjugate(h22(u));
    return largestError(each, exact) / largestSize(each.columns.u.map((u) => modulus(h22(u))));
  });
}

/** Unequal steps of about a quarter, from 0 to `end`. */
export function unevenTimes(end: number): number[] {
  return Array.from({ length: 4 * end + 1 }, (_, k) => k / 4 + (k % 4 === 0 ? 0 : 0.04 * Math.sin(k)));
}

export async function sampleFiles(metric: Metric, radius: number, end: number, sample: SampleForm): Promise<File[]> {
  const bytes = await worldtubeBytes(await sampleTables(metric, radius, unevenTimes(end), sample));
  return [new File([bytes as BlobPart], `CceR00${radius}.h5`)];
}

export const cases: readonly Case[] = [
  {
    name: "extract-linear",
    summary: "the news of a linear wave, in a gauge that is not inertial at scri",
    citation: `the exact news: Babiuc et al. 2009, eq. (6.7); ${ERRORS}`,
    async run(options) {
      const { news } = (await extract({ analytic: "linear" }, options)).series;
      const exact = (u: number, l: number, m: number): Complex => ({
        re: l === 2 && m === 0 ? (-2e-6 * Math.sin(u)) / Math.sqrt(24) : 0,
        im: 0,
      });
      return [atMost("largest error of the news", largestError(news, exact), 2e-11, 1e-10)];
    },
  },
  {
    name: "extract-quadrupole",
    summary: "a quadrupole's burst, through files of every form",
    citation: `linear theory: h₂₂ = 4√(π/5) F″(u − 20), with F = 1e-6 exp(−τ²/16 − 0.6iτ); ${ERRORS}`,
    slow: true,
    async run(options) {
      const checks: Check[] = [];
      for (const form of ["metric", "bondi"] as const) {
        for (const order of ["rising", "falling", "nodal"] as const) {
          const worldtube = await sampleFiles(quadrupoleWave(1e-6), 20, 32, { form, order, lmax: 6 });
          const { series } = await extract({ worldtube, lmax: 6, radialPoints: 12 }, options);
          const error = Math.max(...quadrupoleErrors(series));
          checks.push(atMost(`${form}, ${order}: error of h, news or Ψ4, over its peak`, error, 3e-6, 2e-5));
        }
      }
      return checks;
    },
  },
  {
    name: "extract-moving-hole",
    summary: "no waves from a black hole in turning, swinging coordinates, through a file of the metric",
    citation: `Schwarzschild's spacetime has no waves; ${ERRORS}`,
    slow: true,
    async run(options) {
      const worldtube = await sampleFiles(movingHole(2), 15, 24, { form: "metric", order: "rising", lmax: 16 });
      const { strain, news } = (await extract({ worldtube, lmax: 16, radialPoints: 12 }, options)).series;
      const coarse = (await extract({ worldtube, lmax: 10, radialPoints: 10 }, options)).series.news;
      return [
        atMost("largest mode of the strain", largestError(strain), 2e-6, 1e-5),
        atMost("of the news", largestError(news), 1e-7, 1e-6),
        atLeast("the news at lmax 10, over that", largestError(coarse) / largestError(news), 30, 30),
      ];
    },
  },
  {
    name: "extract-twist",
    summary: "a black hole in twisting angles, where J reaches 1.1 and there are no waves",
    citation: `the closed form J = κ²/2 − iκ, with κ = sin u sin²θ; ${ERRORS}`,
    async run(options) {
      const error = await withArena((arena) => {
        const evolution = new ConeEvolution(arena, { lmax: 16, radial: spectralScheme(5) }, twistWorldtube(1, 5), 0);
        const { sphere, state } = evolution;
        for (let step = 0; step < 30; step++) evolution.step(0.05 * step, 0.05 * (step + 1));
        const κ = sphere.θ.map((θ) => Math.sin(1.5) * Math.sin(θ) ** 2);
        const errors = [0, 1, 2, 3, 4].map((shell) => {
          const [re, im] = ([0, 1] as const).map((part) => viewPart(sphere, selectShells(sphere, state, shell), part));
          return largestSize(κ.map((each, n) => Math.hypot(re[n] - each ** 2 / 2, im[n] + each)));
        });
        return Math.max(...errors);
      });
      const { strain } = (await extract({ analytic: "twist" }, options)).series;
      return [
        atMost("largest error of J", error, 2e-8, 1e-6),
        atMost("largest mode of the strain", largestError(strain), 2e-6, 1e-5),
      ];
    },
  },
  {
    name: "extract-pulse",
    summary: "a strong pulse: the metric at scri on the first cone, and modes that linear theory lacks",
    citation: `${INDEPENDENT}, at two resolutions or more`,
    async run(options) {
      const first = await withArena((arena) => {
        const evolution = new ConeEvolution(arena, { lmax: 20, radial: spectralScheme(28) }, pulseWorldtube(1), 0);
        const { sphere, cone } = evolution;
        const interpolator = new Interpolator(sphere);
        const out = newField(sphere);
        evolution.solve(0);
        interpolator.aim(
          sphere.θ.map(() => 2),
          sphere.φ.map(() => 0.5),
        );
        const gap = (name: string, field: Field, spin: number, re: number, im = 0): Check => {
          interpolator.interpolate(out, cone.atScri(field), spin);
          const error = Math.hypot(viewPart(sphere, out)[0] - re, viewPart(sphere, out, 1)[0] - im);
          return atMost(`error of ${name} at θ = 2, φ = 0.5`, error, 0, 1e-9);
        };
        const { β, W, U, Φ } = cone.fields;
        return [
          gap("β", β, 0, 2.074153973e-3),
          gap("W", W, 0, -1.596171002e-2),
          gap("U", U, 1, 8.11578095e-3, 13.06671927e-3),
          gap("Φ", Φ, 2, -13.51760215e-3, -20.22751564e-3),
        ];
      });
      const { strain } = (await extract({ analytic: "pulse", step: 0.1 }, options)).series;
      const expected = [
        [2, 2, 0.181852],
        [2, -2, -0.077959],
        [2, 0, 0.038448],
        [3, 0, -0.024357],
        [4, 4, 0.003808],
      ];
      return [
        ...first,
        ...expected.map(([l, m, value]) =>
          within(`strain (${l}, ${m}) at time 2`, modeAt(strain, l, m, 20).re, value, 3e-6),
        ),
      ];
    },
  },
  {
    name: "extract-robinson-trautman",
    summary: "the waveform of a Robinson–Trautman spacetime",
    citation: "the conjugate of h is ð² ∫w du, with w solved independently from Bishop et al. 1996, eq. (49)",
    async run(options) {
      const { strain, news } = (await extract({ analytic: "robinson-trautman", endTime: 0.66 }, options)).series;
      const expected = [
        [2, 2, 0.394538],
        [2, 0, 0.0414479],
        [4, 4, -0.031141],
      ];
      return [
        ...expected.map(([l, m, value]) =>
          within(`strain (${l}, ${m}) at time 0.5`, modeAt(strain, l, m, 50).re, value, 1e-6),
        ),
        within("news (2, 2)", modeAt(news, 2, 2, 50).re, 0.4828157, 1e-6),
      ];
    },
  },
  {
    name: "extract-mass-loss",
    summary: "the share of its mass that such a spacetime radiates",
    citation:
      "the mass falls from ⟨w⁻³⟩ to ⟨w⁻²⟩^(3/2), with w = 1 + λ Re Y₂₂; " +
      "Bishop et al. 1996, Figs. 2 and 3, have 1.2% and 4.6% instead",
    slow: true,
    async run(options) {
      const checks: Check[] = [];
      for (const [amplitude, percent] of [
        [0.45147, 1.241],
        [0.82658, 4.362],
      ]) {
        const { values } = await solve(problem, { analytic: "robinson-trautman", amplitude, endTime: 7 }, options);
        const { value, error } = values.radiatedEnergy;
        const first = meanPower(amplitude, -3);
        const last = meanPower(amplitude, -2) ** 1.5;
        checks.push(
          within(`percent radiated at λ = ${amplitude}`, (100 * value) / first, percent, 0.005),
          within("  the energy, within its error", value, first - last, Number(error)),
        );
      }
      return checks;
    },
  },
];

/** The mean over the sphere of (1 + λ Re Y₂₂)^power. */
function meanPower(λ: number, power: number): number {
  const { nodes, weights } = gaussLegendre(40);
  const ring = (x: number): number =>
    nodes.reduce(
      (sum, _, k) =>
        sum + (1 + λ * Math.sqrt(15 / (32 * Math.PI)) * (1 - x * x) * Math.cos((Math.PI * k) / 20)) ** power,
      0,
    ) / 40;
  return nodes.reduce((sum, x, k) => sum + (weights[k] * ring(x)) / 2, 0);
}
