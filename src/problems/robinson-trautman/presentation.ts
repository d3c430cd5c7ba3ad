import { curves, lineFigure, type Solution } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import type { Studied } from "../../methods/refine/angles-and-rays.ts";
import { unexaminedNote } from "../formulas.ts";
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

export const ROBINSON_TRAUTMAN_VALUES = {
  initialBondiMass: { meaning: "Bondi mass at u = 0, the mean of W⁻³" },
  bondiMass: { meaning: "Bondi mass at u = {duration}" },
  radiatedEnergy: { meaning: "energy radiated by then, from the news" },
  energyBalance: { meaning: "the first less the other two, which should be 0" },
  restMass: { meaning: "rest mass of the final black hole, the mean of W⁻² to the power 3/2" },
} as const;

const CONVENTIONS = [
  "G = c = 1. W obeys 12 dW/du = W^3 (|eth^2 W|^2 - W ethbar^2 eth^2 W), and W = 1 is a black hole of unit mass.",
  "Masses are on the cones u = const. Waves are against Bondi time, which is the integral of W du from 0.",
  ...STRAIN_CONVENTIONS,
];

export function presentRobinsonTrautman(
  studied: Studied,
  { shape, tolerance, outputStep }: { shape: unknown; tolerance: number; outputStep: number },
): Solution {
  const { cones, waves } = studied.observation;
  const { series, ...modes } = presentWaves(studied, outputStep);
  const strongest = findStrongest(waves.strain);
  const sky = mapSphere(waves.news, -2, (row) => row * outputStep, "news");
  const judged = judgeStudy(studied, tolerance);
  return buildSolution(ROBINSON_TRAUTMAN_VALUES, {
    title: "A distorted black hole settles down: a Robinson–Trautman spacetime",
    values: {
      initialBondiMass: readLast(studied, "initialBondiMass"),
      bondiMass: readLast(studied, "bondiMass"),
      radiatedEnergy: readLast(studied, "radiatedEnergy"),
      energyBalance: readLast(studied, "energyBalance"),
      restMass: readLast(studied, "restMass"),
    },
    terms: { duration: short(Number(cones.at(-1))) },
    ...modes,
    series: {
      mass: presentHistory(
        studied,
        "The Bondi mass on each cone, the energy that has left, and the rate at which it leaves.",
        ["bondiMass", "radiatedEnergy", "energyBalance", "flux"],
      ),
      ...series,
      sky: sky.series,
    },
    figures: [
      lineFigure("Bondi mass", "mass", {
        caption: "It falls to the energy of the final black hole. That is above its rest mass if the hole recoils.",
        x: { column: "u", label: "u" },
        y: { label: "M" },
        lines: curves({ bondiMass: "Bondi mass" }),
      }),
      modeFigure("Strain", "strain", "r h", strongest),
      modeFigure("News", "news", "News", strongest),
      sky.figure,
    ],
    conventions: CONVENTIONS,
    ...judged,
    notes: [...judged.notes, ...(typeof shape === "function" ? [unexaminedNote("shape")] : [])],
  });
}
