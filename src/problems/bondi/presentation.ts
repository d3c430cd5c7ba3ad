import { listOver } from "../../core/collections.ts";
import { curves, lineFigure, type Solution, type SpinMode } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import type { Measured } from "../../methods/refine/observed.ts";
import type { Grid } from "../../systems/bondi/cones.ts";
import { unexaminedNote } from "../formulas.ts";
import { buildSolution } from "../solution.ts";
import {
  findStrongest,
  judgeMeasured,
  listBondiTimes,
  mapSphere,
  modeFigure,
  presentHistory,
  presentWaves,
  readLast,
  STRAIN_CONVENTIONS,
} from "../sphere/presentation.ts";

export const BONDI_VALUES = {
  initialBondiMass: { meaning: "Bondi mass on the first cone" },
  bondiMass: { meaning: "Bondi mass at u = {duration}" },
  radiatedEnergy: { meaning: "energy radiated by then, from the news" },
  energyBalance: { meaning: "the first less the other two, which should be 0" },
  radiatedMomentum: { meaning: "momentum radiated along θ = 0" },
} as const;

const CONVENTIONS = [
  "G = c = 1. x = r/(1 + r), y = -cos theta, and the data are gamma/sin^2 theta in Bondi's metric.",
  "Masses are on the cones u = const, where u is the proper time at the vertex. Waves are against Bondi time.",
  "The Bondi frame has its time 0 on the first cone, and its equator at y = 0 there.",
  ...STRAIN_CONVENTIONS,
];

/** Files of waveforms have every m, and those that are not 0 vanish here. */
function withAllOrders(modes: readonly SpinMode[]): SpinMode[] {
  return modes.flatMap((mode) =>
    listOver(2 * mode.l + 1, (k) => (k === mode.l ? mode : { l: mode.l, m: k - mode.l, re: mode.im, im: mode.im })),
  );
}

export function presentBondi(
  measured: Measured & { grid: Grid },
  { gamma, tolerance, outputStep }: { gamma: unknown; tolerance: number; outputStep: number },
): Solution {
  const { cones, waves } = measured.observation;
  const { series, tables } = presentWaves(measured, outputStep);
  const strongest = findStrongest(waves.news);
  const sky = mapSphere(waves.news, -2, (row) => row * outputStep, "news");
  const judged = judgeMeasured(measured, tolerance, `up to ${measured.grid.nx} × ${2 * measured.grid.ny} cells`);
  return buildSolution(BONDI_VALUES, {
    title: "Axisymmetric gravitational waves, from a vertex to null infinity",
    values: {
      initialBondiMass: readLast(measured, "initialBondiMass"),
      bondiMass: readLast(measured, "bondiMass"),
      radiatedEnergy: readLast(measured, "radiatedEnergy"),
      energyBalance: readLast(measured, "energyBalance"),
      radiatedMomentum: readLast(measured, "radiatedMomentum"),
    },
    terms: { duration: short(Number(cones.at(-1))) },
    tables,
    series: {
      mass: presentHistory(
        measured,
        "The Bondi mass on each cone, what has left, and the rate at which energy leaves.",
        ["bondiMass", "radiatedEnergy", "energyBalance", "radiatedMomentum", "flux"],
      ),
      equator: presentHistory(measured, "At scri and y = 0: the limits of gamma and beta, and the news function.", [
        "K",
        "H",
        "N",
      ]),
      ...series,
      sky: sky.series,
    },
    spinModes: {
      time: listBondiTimes(waves.strain, outputStep),
      strain: withAllOrders(waves.strain),
      psi4: withAllOrders(waves.psi4),
    },
    figures: [
      lineFigure("Bondi mass", "mass", {
        caption: "The mass on each cone and the energy that has left add up to the first mass.",
        x: { column: "u", label: "u" },
        y: { label: "energy" },
        lines: curves({ bondiMass: "Bondi mass", radiatedEnergy: "radiated", energyBalance: "balance" }),
      }),
      modeFigure("Strain", "strain", "r h", strongest),
      modeFigure("News", "news", "News", strongest),
      sky.figure,
    ],
    conventions: CONVENTIONS,
    ...judged,
    notes: [...judged.notes, ...(typeof gamma === "function" ? [unexaminedNote("gamma")] : [])],
  });
}
