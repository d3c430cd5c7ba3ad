import { listOver, mapValues, sumOver } from "../../core/collections.ts";
import { add, type Complex, modulus, multiply, scale, toComplex, ZERO } from "../../core/complex.ts";
import { measuredOrder } from "../../methods/refine/error-bar.ts";
import { realHarmonic } from "../../numerics/harmonics.ts";
import { largestSize } from "../../numerics/linear.ts";
import { bisect } from "../../numerics/roots.ts";
import { chebyshevNodes } from "../../numerics/spectral.ts";
import { Modes } from "../../numerics/sphere/modes.ts";
import { rootMeanSquare, selectShells, viewPart } from "../../numerics/sphere/sphere.ts";
import { taylorWeights } from "../../numerics/stencils.ts";
import { problem } from "../../problems/scalar-cones/problem.ts";
import { spectralScheme } from "../../systems/extraction/radial.ts";
import type { Profile } from "../../systems/scalar-cones/diamonds.ts";
import { type GravitatingGrid, GravitatingState } from "../../systems/scalar-cones/gravitating-state.ts";
import { HORIZON } from "../../systems/scalar-cones/matter-cone.ts";
import { mapToTortoise } from "../../systems/scalar-cones/radial-map.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, atMost, type Case, inTurn, solver, within, withinBoth } from "../checks.ts";
import { differenceAlong, differenceRicci } from "../ricci.ts";
import { checkSpheres } from "../sphere/agreement.ts";
import { harmonic, measureError } from "../sphere/fields.ts";

const LEO = "Gómez, Barreto and Frittelli 2007";

const scatter = solver(problem, { background: "self-gravitating" });

const MAP = mapToTortoise({ depth: 0.5, radius: 9 });

function shell(amplitude: number, center: number, width: number, l: number, m: number): Profile {
  const Y = realHarmonic(l, m);
  return (r, θ, φ) => amplitude * Math.exp(-(((r - center) / width) ** 2)) * Y(θ, φ);
}

function withState<T>(grid: GravitatingGrid, profile: Profile, work: (state: GravitatingState) => T): Promise<T> {
  return withArena((arena) => work(new GravitatingState(arena, grid, profile)));
}

/** φ at u = 1 on all shells, at the points that a cubed sphere has in common with one of `cells`/`factor`. */
function evolveOnCube(cells: number, factor: number): Promise<number[]> {
  const radial = spectralScheme(20, mapToTortoise({ depth: 0.5, radius: 5 }));
  const grid = { lmax: 6, radial, patches: { kind: "cubed", size: cells, order: 2 } } as const;
  return withState(grid, shell(1e-4, 3, 0.5, 2, 2), (state) => {
    for (let step = 0; step < 16; step++) state.step(step / 16, (step + 1) / 16);
    const { cone } = state.spheres;
    const isShared = (n: number): boolean => [n, Math.floor(n / cells)].every((at) => at % factor === (factor - 1) / 2);
    return radial.z.flatMap((_, k) =>
      [...viewPart(cone, selectShells(cone, state.parts.φ, k))].filter((_, n) => isShared(n)),
    );
  });
}

const SPINS = { J: 2, U: 1, β: 0, W: 0, φ: 0 } as const;
type Fields = Record<keyof typeof SPINS, Complex>;

/** The fields of the cone that was last solved, at any place, from their harmonics and Chebyshev series. */
function sampleCone(state: GravitatingState): (r: number, θ: number, φ: number) => Fields {
  const { harmonic: sphere } = state.spheres;
  const count = state.parts.J.shells;
  const modes = new Modes(sphere.arena, sphere.lmax, count);
  const all = listOver(sphere.lmax + 1, (l) => listOver(2 * l + 1, (k) => [l, k - l])).flat();
  const series = mapValues(SPINS, (spin, name) => {
    sphere.analyse(name === "φ" ? state.parts.φ : state.cone.fields[name], spin, modes);
    return all.map(([l, m]) => listOver(count, (k) => modes.get(l, m, k)));
  });
  const nodes = chebyshevNodes(count - 1).reverse();
  return (r, θ, φ) => {
    const [weights] = taylorWeights(
      nodes,
      bisect((s) => MAP(s)[0] - HORIZON / r, 0, 1),
      0,
    );
    return mapValues(SPINS, (spin, name) =>
      all.reduce((sum, [l, m], n) => {
        const radial = series[name][n].reduce((part, value, k) => add(part, scale(weights[k], value)), ZERO);
        return add(sum, multiply(radial, harmonic(spin, l, m)(θ, φ)));
      }, ZERO),
    );
  };
}

/** The Bondi–Sachs metric in (u, r, θ, φ). The dyad is −(e_θ + i e_φ). */
function toMetric({ J, U, β, W }: Fields, r: number, θ: number): number[][] {
  const K = Math.hypot(1, modulus(J));
  const sin = Math.sin(θ);
  const h = [
    [r * r * (K + J.re), r * r * J.im * sin],
    [r * r * J.im * sin, r * r * (K - J.re) * sin * sin],
  ];
  const shift = [-U.re, -U.im / sin];
  const lowered = h.map((row) => sumOver(row, (entry, k) => entry * shift[k]));
  const E = Math.exp(2 * β.re);
  return [
    [sumOver(shift, (part, k) => part * lowered[k]) - E * (1 + r * W.re), -E, -lowered[0], -lowered[1]],
    [-E, 0, 0, 0],
    [-lowered[0], 0, ...h[0]],
    [-lowered[1], 0, ...h[1]],
  ];
}

/** The event at which the equations are tested, on the pulse's flank; and the finer of the two spacings. */
const EVENT = [0.96, 5, 1.1, 0.6];
const SPACING = 0.01;

const PAIRS = [0, 1, 2, 3].flatMap((a) => listOver(4 - a, (k) => [a, a + k]));

/** R_ab − 8π φ_a φ_b at twice the spacing and at the spacing; and the size of J at the start and at the end. */
function testEinstein(): Promise<{ residuals: number[][]; shears: number[] }> {
  return withState({ lmax: 14, radial: spectralScheme(80, MAP) }, shell(0.3, 6, 1, 2, 1), (state) => {
    const measureShear = (): number => rootMeanSquare(state.spheres.cone, state.parts.J);
    const first = measureShear();
    const start = EVENT[0] - 4 * SPACING;
    for (let step = 0; step < 20; step++) state.step((start * step) / 20, (start * (step + 1)) / 20);
    const cones = listOver(9, (k) => {
      const u = start + k * SPACING;
      if (k > 0) state.step(u - SPACING, u);
      state.solve(u);
      return sampleCone(state);
    });

    const known = new Map<string, { metric: number[][]; φ: number }>();
    function sample(steps: readonly number[]): { metric: number[][]; φ: number } {
      const [, r, θ, φ] = EVENT.map((at, k) => at + SPACING * steps[k]);
      const fields = known.has(`${steps}`) ? undefined : cones[4 + steps[0]](r, θ, φ);
      if (fields) known.set(`${steps}`, { metric: toMetric(fields, r, θ), φ: fields.φ.re });
      return known.get(`${steps}`) as ReturnType<typeof sample>;
    }
    const residuals = [2, 1].map((stride) => {
      const at = (offsets: readonly number[]) => sample(offsets.map((offset) => stride * offset));
      const ricci = differenceRicci((offsets) => at(offsets).metric, stride * SPACING);
      const gradient = listOver(4, (axis) =>
        differenceAlong((offsets) => at(offsets).φ, axis, stride * SPACING)([0, 0, 0, 0]),
      );
      return PAIRS.map(([a, b]) => ricci[a][b] - 8 * Math.PI * gradient[a] * gradient[b]);
    });
    return { residuals, shears: [first, measureShear()] };
  });
}

const LOPSIDED = "0.03*exp(-(r - 7)^2/2)*(0.5 + x/r + 0.5*y*z/r^2)";

export const cases: readonly Case[] = [
  {
    name: "scalar-gravity-first-cone",
    summary: "the redshift β at scri that a shell with l = 2 makes on the first cone",
    citation: `quadrature of ${LEO}, eq. (32)`,
    run: () =>
      withState({ lmax: 6, radial: spectralScheme(64, MAP) }, shell(0.3, 6, 1, 2, 0), (state) => {
        const exact = (θ: number): Complex => toComplex(1.302748 * (0.3 * realHarmonic(2, 0)(θ, 0)) ** 2);
        state.solve(0);
        const error = measureError(state.spheres.cone, state.cone.atScri(state.cone.fields.β), exact);
        return [atMost("largest error of β = 1.302748 λ²Y², over its peak", error / exact(0).re, 0, 1e-3)];
      }),
  },
  {
    name: "scalar-gravity-order",
    summary: "the order of a weak field with gravity, on cubed spheres in the ratio 1 : 3 : 5",
    citation: `the method and the order: ${LEO}, eqs. (63) to (65), which has larger grids and l = 4`,
    slow: true,
    async run() {
      const factors = [1, 3, 5];
      const [coarse, middle, fine] = await inTurn(factors, async (factor) => [await evolveOnCube(4 * factor, factor)]);
      const gap = (a: number[], b: number[]): number => Math.sqrt(sumOver(a, (value, n) => (value - b[n]) ** 2));
      return [atLeast("order", measuredOrder(factors, gap(coarse, middle), gap(middle, fine)), 2.05, 1.8)];
    },
  },
  {
    name: "scalar-gravity-einstein",
    summary: "the metric of a strong field obeys all ten of Einstein's equations, as differences of it show",
    citation: "R_ab = 8π φ_a φ_b, with the Ricci tensor from its definition",
    slow: true,
    async run() {
      const { residuals, shears } = await testEinstein();
      const [coarse, fine] = residuals;
      const extrapolated = fine.map((residual, k) => (4 * residual - coarse[k]) / 3);
      return [
        within("J on the first cone", shears[0], 0, 0),
        atLeast("it has grown by u = 1", shears[1], 1e-3, 1e-3),
        ...PAIRS.map(([a, b], k) =>
          atLeast(
            `order of the residual in ${"urθφ"[a]}${"urθφ"[b]}`,
            Math.log2(Math.abs(coarse[k] / fine[k])),
            2,
            1.7,
          ),
        ),
        atMost("largest residual, extrapolated", largestSize(extrapolated), 0, 1e-6),
      ];
    },
  },
  {
    name: "scalar-gravity-balance",
    summary:
      "the Bondi mass falls by what the scalar and gravitational waves carry, and a weak field scatters as without gravity",
    citation: "Bondi's formula for the loss of mass; the weak field: an independent radial code, at two resolutions",
    slow: true,
    async run(options) {
      const strong = (await scatter({ amplitude: 0.3, l: 1, m: 1, duration: 1, tolerance: 1e-3 }, options)).values;
      const weak = await scatter({ amplitude: 1e-4, duration: 11, outputStep: 10, lmax: 4 }, options);
      return [
        ...withinBoth("energy balance at λ = 0.3", strong.energyBalance, 0, 1e-3 * strong.gravitationalEnergy.value, 0),
        within("χ/λY at scri at u = 10, for λ = 1e-4", 1e4 * weak.series.field.columns.re_l2_m0[1], 0.333704, 1e-4),
        within("  its energy over λ²", 1e8 * weak.values.initialEnergy.value, 0.526017, 1e-4),
      ];
    },
  },
  {
    name: "scalar-gravity-spheres",
    summary: "with gravity too, data with no symmetry give the same waves on every backend, and they turn with them",
    citation: "the spectral backend, at a smaller tolerance",
    slow: true,
    run(options) {
      const common = { duration: 1, outputStep: 0.1, outputLmax: 3 };
      return checkSpheres((given) => scatter({ ...common, ...given }, options), ["profile", LOPSIDED], 3e-2, {
        field: 0,
        strain: -2,
      });
    },
  },
];
