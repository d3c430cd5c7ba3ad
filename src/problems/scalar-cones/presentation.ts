import { curves, lineFigure, type Solution } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import type { Studied } from "../../methods/refine/angles-and-rays.ts";
import { buildSolution } from "../solution.ts";
import {
  findStrongest,
  judgeStudy,
  mapSphere,
  modeFigure,
  presentHistory,
  presentWaves,
  readLast,
  STRAIN_CONVENTIONS,
} from "../sphere/presentation.ts";
import type { Data } from "./data.ts";
import type { Filled } from "./setup.ts";

export const SCALAR_CONES_VALUES = {
  initialEnergy: { meaning: "energy of the field on the first cone" },
  remainingEnergy: { meaning: "that on the cone u = {duration}{, with what is falling into a hole}" },
  radiatedEnergy: { meaning: "energy that has left through scri by then" },
  gravitationalEnergy: { meaning: "the part of it in gravitational waves", when: "with gravity" },
  energyBalance: { meaning: "the initial energy less the remaining and the radiated, which should be 0" },
} as const;

const SETTINGS = {
  flat: "in flat space",
  schwarzschild: "about a Schwarzschild black hole",
  "self-gravitating": "and its own gravity, about a black hole",
} as const;

const CONVENTIONS = [
  "G = c = 1, and a black hole has the mass 1 at the start. The field obeys box phi = 0, and chi = r phi.",
  "T_ab = phi_a phi_b - g_ab phi_c phi^c/2, so the power at scri is the integral of (dchi/du)^2 over the sphere.",
];

const WITH_GRAVITY = [
  "u is Schwarzschild's retarded time on the past horizon, and the first cone has no shear.",
  "An energy on a cone is its Bondi mass less 1. Waves are against Bondi time, in the frame of the first cone.",
  ...STRAIN_CONVENTIONS,
];

/**
 * A field that varies over the horizon would make it spin locally, at a rate of about 8π ð|ðφ|², which the horizon's
 * fixed data leave out. This is the shear that would build up over the run, against the size of the data.
 */
function estimateHorizonError({ onHorizon, peak, angularScale }: Data, duration: number): number {
  return (2 * Math.PI * (onHorizon / Math.min(angularScale, 1)) ** 2 * duration) / peak;
}

export function presentScalarCones(studied: Studied, parameters: Filled, data: Data): Solution {
  const { background, tolerance, outputStep, duration } = parameters;
  const { cones, waves } = studied.observation;
  const hasGravity = background === "self-gravitating";
  const { series, ...modes } = presentWaves(studied, outputStep);
  const sky = mapSphere(waves.field, 0, (row) => row * outputStep, "field");
  const { converged, warnings, notes, cost } = judgeStudy(studied, tolerance);
  const isOffHorizon = !hasGravity || estimateHorizonError(data, duration) <= tolerance;
  const onHorizon =
    `χ varies by ${short(data.onHorizon)} over the horizon, whose geometry is held fixed. The errors leave that out, and ` +
    "it may be above the tolerance. Let the data die away by r = 2.";
  const energies = [
    "remainingEnergy",
    "radiatedEnergy",
    ...(hasGravity ? ["gravitationalEnergy"] : []),
    "energyBalance",
  ];
  return buildSolution(SCALAR_CONES_VALUES, {
    title: `A scalar field ${SETTINGS[background]}, out to null infinity`,
    values: {
      initialEnergy: readLast(studied, "initialEnergy"),
      remainingEnergy: readLast(studied, "remainingEnergy"),
      radiatedEnergy: readLast(studied, "radiatedEnergy"),
      gravitationalEnergy: hasGravity ? readLast(studied, "gravitationalEnergy") : undefined,
      energyBalance: readLast(studied, "energyBalance"),
    },
    terms: {
      duration: short(Number(cones.at(-1))),
      ...(background === "flat" && { ", with what is falling into a hole": "" }),
    },
    ...modes,
    series: {
      energy: presentHistory(studied, "The energy on each cone, and that which has left through scri.", energies),
      ...series,
      sky: sky.series,
    },
    figures: [
      modeFigure("The field at scri", "field", "r φ", findStrongest(waves.field)),
      ...(hasGravity ? [modeFigure("Strain", "strain", "r h", findStrongest(waves.strain))] : []),
      lineFigure("Energy", "energy", {
        caption: "What is on the cone and what has left through scri add up to the initial energy.",
        x: { column: "u", label: "u" },
        y: { label: "energy" },
        lines: curves({ remainingEnergy: "on the cone", radiatedEnergy: "radiated", energyBalance: "balance" }),
      }),
      sky.figure,
    ],
    conventions: [...CONVENTIONS, ...(hasGravity ? WITH_GRAVITY : [])],
    converged: converged && isOffHorizon,
    warnings: [...warnings, ...(isOffHorizon ? [] : [onHorizon])],
    notes: [...notes, ...data.notes],
    cost,
  });
}
