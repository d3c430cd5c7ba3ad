import { Context, type RunOptions } from "../../core/context.ts";
import { fieldAt, march, resumable, type SavedField } from "../../methods/march.ts";
import { openSphere, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { copyField, newField, selectShells } from "../../numerics/sphere/sphere.ts";
import { RungeKuttaStepper } from "../../numerics/stepping/runge-kutta.ts";
import { type Case, inTurn, within } from "../checks.ts";
import { harmonic, makeField, measureError, measureOrder } from "./fields.ts";

/** The paper's M = 100 and 120 cells across a patch, and its N = 51 and 61 along a face, made even. */
const SIZES = [50, 60];
const DURATION = 12;

/** The largest errors of Φ = cos(√6 t) Y₂₂ and of ð²Φ, at the points that count in an integral. */
function evolveWave(grid: SphereGrid, options: RunOptions): Promise<number[]> {
  const steps = 2 * DURATION * grid.size;
  const course = { stage: "evolving", outline: "a wave on the sphere", steps };
  return march<SavedField<object>, number[]>(course, new Context(options), (arena, saved) => {
    const sphere = openSphere(arena, grid);
    const state = newField(sphere, 2);
    const split = (at: number) => [0, 1].map((shell) => selectShells(sphere, { at, shells: 2 }, shell));
    const [Φ] = split(state.at);
    copyField(sphere, Φ, makeField(sphere, harmonic(0, 2, 2)));
    const stepper = new RungeKuttaStepper(arena, 2 * sphere.points, (out, at) => {
      const [value, rate] = split(at);
      const [valueRate, rateRate] = split(out);
      copyField(sphere, valueRate, rate);
      sphere.differentiateTwice(rateRate, value, 0, 1, -1);
      sphere.stabilise(rateRate, rate, 0, 1);
    });
    return {
      ...resumable(fieldAt(arena, state.at, 4 * sphere.points), {}, saved),
      step: () => stepper.step(state.at, 0, DURATION / steps),
      findBreakdown: () => undefined,
      conclude() {
        const phase = Math.cos(Math.sqrt(6) * DURATION);
        const counts = (n: number): boolean => sphere.weights[n] > 0;
        const twice = newField(sphere);
        sphere.differentiateTwice(twice, Φ, 0, 1, 1);
        return [
          measureError(sphere, Φ, harmonic(0, 2, 2, phase), counts),
          measureError(sphere, twice, harmonic(2, 2, 2, Math.sqrt(24) * phase), counts),
        ];
      },
    };
  });
}

export const cases: readonly Case[] = [
  {
    name: "sphere-wave",
    summary: "a wave on the sphere, on circular patches and on the cubed sphere",
    citation: "the exact solution cos(√6 t) Y₂₂; the orders at t = 12: Babiuc et al. 2009, Tables I and II",
    slow: true,
    run: (options) =>
      inTurn(["circular", "cubed"], async (kind) => {
        const errors = await inTurn(SIZES, async (size) => [await evolveWave({ kind, size, order: 2 }, options)]);
        return ["Φ", "ð²Φ"].map((name, k) =>
          within(
            `${kind}: order of ${name}`,
            measureOrder(
              SIZES,
              errors.map((each) => each[k]),
            ),
            2,
            0.15,
          ),
        );
      }),
  },
];
