import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { fault, refuseAny } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { measurePeak } from "../../methods/observation.ts";
import { refineAnglesAndRays, type Studied } from "../../methods/refine/angles-and-rays.ts";
import { RULES } from "../../methods/refine/rules.ts";
import { evolveRobinsonTrautman } from "../../systems/robinson-trautman/evolution.ts";
import { FLOW_ORDER } from "../../systems/robinson-trautman/flow.ts";
import { readingFaults } from "../formulas.ts";
import { formula, integer, real } from "../parameters.ts";
import type { Problem } from "../problem.ts";
import { compileOnSphere, findDegrees, type OfAngles } from "../sphere/formulas.ts";
import { planRows, roundDown } from "../sphere/rows.ts";
import { fillPatches, listSpheres, maxCellsParameter, sphereConflicts, sphereShape } from "../sphere/schema.ts";
import { presentRobinsonTrautman, ROBINSON_TRAUTMAN_VALUES } from "./presentation.ts";
import { readShape, type Shape } from "./shape.ts";

export const robinsonTrautmanSchema = z.object({
  shape: formula<OfAngles>("W at u = 0, in theta and phi, or in x, y and z on the unit sphere").default(
    "1 + 0.15*(x^2 - y^2) + 0.1*x*z^2",
  ),
  duration: real("the last retarded time u", {
    above: 0,
    otherwise: "about 4 M^(4/3) for a final mass M, by which the waves have fallen to 3e-4",
  }).optional(),
  tolerance: real("relative error of the masses and of the strain", {
    atLeast: 1e-13,
    atMost: 1,
    otherwise: "1e-8; on patches 1e-3",
  }).optional(),
  outputStep: real("the Bondi time between the rows of the waveform", {
    above: 0,
    otherwise: "about a 400th of the run",
  }).optional(),
  outputLmax: integer("the highest l of the waveform", { atLeast: 2, atMost: 32 }).default(8),
  ...sphereShape,
  maxCells: maxCellsParameter("3e7; on patches 5e6").optional(),
});

type Parameters = z.output<typeof robinsonTrautmanSchema>;
type Filled = Parameters & Record<"duration" | "tolerance" | "outputStep" | "maxCells", number>;

/** The rate at which a small harmonic decays where W = 1. */
const decayRate = (l: number): number => ((l - 1) * l * (l + 1) * (l + 2)) / 12;

/** The steps at level 0, over the time scale of the moment. */
const COARSEST = 0.1;

/** The first steps follow twice the degree below which the shape has all but this share, since the flow is nonlinear. */
const FOLLOWED_SHARE = 1e-3;

/** Beyond these, W⁴ and the time scales would leave the range of a double. */
const SIZES = [1e-20, 1e20];

/** The strain of a shape that is round, or all but, is round-off. It is held against this share of the mass instead. */
const FAINTEST_STRAIN = 1e-4;

/** No tolerance asks more of a strain than this share of the mass. A moving hole, which has none, shows a third of it. */
const STRAIN_NOISE = 1e-9;

/** The linear solves leave this share of the tolerance, on the scale of the distortion. */
const SOLVE_SHARE = 0.01;

async function study(
  parameters: Filled,
  { W, scale, hasKinks, largest, settled }: Shape,
  context: Context,
): Promise<Studied> {
  const { tolerance, maxCells } = parameters;
  const [needed, followed] = await findDegrees([W], scale, [tolerance, FOLLOWED_SHARE], false);
  const slowest = 1 / (decayRate(2) * settled ** 4);
  const fastest = Math.min(1 / (decayRate(Math.max(2 * followed, 6)) * largest ** 4), parameters.duration);
  const accuracy = SOLVE_SHARE * tolerance * Math.max(FAINTEST_STRAIN, 1 - settled / largest);
  const setup = { ...parameters, shape: W, settled };
  return refineAnglesAndRays({
    spheres: listSpheres(parameters, needed, 8),
    rule: RULES.playback(FLOW_ORDER),
    growth: 2,
    hasKinks,
    tolerance,
    maxCells,
    run: (sphere, level, stage) =>
      evolveRobinsonTrautman(
        setup,
        sphere,
        { slowest, fastest, accuracy, fineness: COARSEST / 2 ** level },
        context,
        stage,
      ),
    scales({ history, waves }) {
      const [mass] = history.initialBondiMass;
      const strain = Math.max(
        FAINTEST_STRAIN * mass,
        (STRAIN_NOISE * mass) / tolerance,
        ...waves.strain.map(measurePeak),
      );
      return {
        initialBondiMass: mass,
        bondiMass: mass,
        radiatedEnergy: mass,
        energyBalance: mass,
        restMass: mass,
        strain,
      };
    },
  });
}

export const problem: Problem<typeof robinsonTrautmanSchema, typeof ROBINSON_TRAUTMAN_VALUES> = {
  name: "robinson-trautman",
  schema: robinsonTrautmanSchema,
  values: ROBINSON_TRAUTMAN_VALUES,
  conflicts: (given) => [
    ...readingFaults("shape", given.shape, (text) => compileOnSphere(text, false)),
    ...sphereConflicts(given),
  ],

  plan(given) {
    const shape = readShape(given.shape);
    const { settled } = shape;
    if (!(settled > SIZES[0] && settled < SIZES[1]))
      refuseAny([
        fault("shape", `shape is about ${short(settled)}. It must be from ${SIZES.map(short).join(" to ")}.`),
      ]);
    const isSpectral = given.sphere === "spectral";
    const {
      duration = Number((4 / settled ** 4).toPrecision(1)),
      tolerance = isSpectral ? 1e-8 : 1e-3,
      outputStep = roundDown((duration * settled) / 400),
      maxCells = isSpectral ? 3e7 : 5e6,
    } = given;
    const parameters = { ...fillPatches(given), duration, tolerance, outputStep, maxCells };
    const rows = planRows(duration * settled, parameters, 3);
    refuseAny(rows.faults);
    return {
      parameters,
      memory: 2 ** 27 + rows.memory,
      warnings: [],
      solve: async (context) => presentRobinsonTrautman(await study(parameters, shape, context), parameters),
    };
  },
};
