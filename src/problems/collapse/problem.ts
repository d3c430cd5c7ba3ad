import { fromKeys, mapValues, sumOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import type { Solution } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { type Climb, refine } from "../../methods/refine/refine.ts";
import { RULES } from "../../methods/refine/rules.ts";
import { NO_ESTIMATE, verdict } from "../../methods/refine/verdict.ts";
import { largestSize } from "../../numerics/linear.ts";
import { HOLE_COMPACTNESS } from "../../systems/collapse/double-null.ts";
import { centralZeros, peakCurvature } from "../../systems/collapse/outcome.ts";
import type { Problem } from "../problem.ts";
import { buildSolution } from "../solution.ts";
import { isCutOff } from "./cut-off.ts";
import { describeFamily, MOST_CELLS_ALONG } from "./family.ts";
import { judgeFinalMass } from "./final-mass.ts";
import { OVERSHOOT_ADVICE } from "./overshoot.ts";
import { type CollapseParameters, chooseMethod, collapseConflicts, collapseSchema } from "./schema.ts";
import { doubleNullSetup, ingoingSetup, type Run, type Setup } from "./setup.ts";
import { zeroRows } from "./zeros.ts";

const USUAL_TOLERANCE = 1e-3;

/** A tolerance chooses no run of more cell updates than this, which take about a minute. */
const MOST_CHOSEN_CELLS = 1e9;

/** Four times the cells, and a few more for the levels that a smaller lte brings. */
const WORK_PER_HALVING = 4.5;

/** Bytes for each base cell along a slice, with a few finer levels over the whole of it. */
const BYTES_PER_CELL = 2 ** 12;

export const COLLAPSE_VALUES = {
  blackHoleMass: {
    meaning: "mass of the black hole {at the end}",
    when: "once the outcome is known; 0 if the field disperses",
  },
  formationMass: {
    meaning: `mass of the black hole as it forms, where 2M/r first reaches ${HOLE_COMPACTNESS}`,
    when: "on outgoing cones, once the outcome is known; 0 if the field disperses",
  },
  maxCurvature: {
    meaning: "largest 8π (dΦ/dτ)² at the centre, until any hole forms",
    when: "if the centre is followed",
  },
  maxCompactness: { meaning: "largest 2M/r", when: "if no hole forms" },
  spacetimeMass: { meaning: "mass of all the data" },
} as const;

const NAMES = Object.keys(COLLAPSE_VALUES) as (keyof typeof COLLAPSE_VALUES)[];

export const problem: Problem<typeof collapseSchema, typeof COLLAPSE_VALUES> = {
  name: "collapse",
  schema: collapseSchema,
  values: COLLAPSE_VALUES,
  conflicts: collapseConflicts,

  plan(given) {
    const method = chooseMethod(given);
    const setup = method === "ingoing" ? ingoingSetup(given) : doubleNullSetup(given);
    const { tolerance = given.cells === undefined ? USUAL_TOLERANCE : undefined, maxCells = MOST_CHOSEN_CELLS } = given;
    const subject = `${describeFamily(setup.family)}, at amplitude ${given.amplitude}`;
    return {
      parameters: { ...given, ...setup.filled, method, tolerance },
      memory: BYTES_PER_CELL * setup.filled.cells * (tolerance === undefined ? 1 : 4),
      formerDefaults: given.cells === undefined ? { cells: setup.formerCells, tolerance } : undefined,
      // A tolerance goes on to finer grids by itself.
      warnings: [...setup.warnings, ...(tolerance === undefined ? setup.sampling.warnings(setup.filled.cells) : [])],
      solve: async (context) =>
        present(await refineGrid(setup, tolerance, maxCells, context), method, setup, subject, tolerance),
    };
  },
};

/** NaN where a run has no such value. */
function measured({
  collapse: { log },
  spacetimeMass,
  finalMass,
  unknown,
}: Run): Record<(typeof NAMES)[number], number> {
  const { outcome, holeMass, centre, compactness } = log;
  const values = {
    blackHoleMass: outcome === "dispersal" ? 0 : (finalMass?.mass ?? Number.NaN),
    formationMass: outcome === "undecided" ? Number.NaN : holeMass,
    maxCurvature: centre.τ.length > 0 ? peakCurvature(centre) : Number.NaN,
    maxCompactness: outcome === "black hole" ? Number.NaN : compactness,
    spacetimeMass,
  };
  return fromKeys(NAMES, (name) => (unknown.includes(name) ? Number.NaN : values[name]));
}

/** A hole ends the run on a whole slice of some level, so the curvature is uncertain by its rise over the last base slice. */
function lastRise({ collapse: { log } }: Run): number {
  if (log.outcome !== "black hole") return 0;
  const { slice, curvature } = log.centre;
  const earlier = curvature.filter((_, k) => slice[k] <= slice[slice.length - 1] - 1);
  return largestSize(curvature) - largestSize(earlier);
}

/** The share of the hole's mass that may yet fall in. No finer grid lessens it. */
function unsettledShare({ finalMass }: Run): number {
  return finalMass ? finalMass.unsettled / finalMass.mass : 0;
}

/** Of the values that the tolerance is held to. Infinite until three runs agree on the outcome. */
function relativeError(errors: Float64Array, run: Run, runs: readonly Run[]): number {
  const { outcome } = run.collapse.log;
  if (runs.slice(-3).some(({ collapse }) => collapse.log.outcome !== outcome)) return Infinity;
  const values = measured(run);
  const ofDispersal = Number.isNaN(values.maxCurvature) ? "maxCompactness" : "maxCurvature";
  const relative = (name: (typeof NAMES)[number]): number => {
    const error = errors[NAMES.indexOf(name)];
    return Number.isNaN(error) ? Infinity : error && error / values[name];
  };
  if (outcome !== "black hole") return relative(ofDispersal);
  return Math.max(relative("blackHoleMass"), Number.isNaN(values.formationMass) ? 0 : relative("formationMass"));
}

/** Whether the tolerance is held to a curvature that no grid gives so well. */
function overshootsBeyond(tolerance: number | undefined, overshoot: number, { collapse: { log } }: Run): boolean {
  return tolerance !== undefined && overshoot > tolerance && log.outcome !== "black hole" && log.centre.τ.length > 0;
}

function refineGrid(
  setup: Setup,
  tolerance: number | undefined,
  maxCells: number,
  context: Context,
): Promise<Climb<Run>> {
  const shared = tolerance === undefined ? {} : setup.sharedErrors();
  return refine<Run>({
    rule: RULES.collapse,
    next(runs, latest) {
      const { collapse, resolution } = latest?.rung ?? {};
      if (latest && latest.error < Infinity && overshootsBeyond(tolerance, setup.overshoot, latest.rung))
        return "last rung";
      if (collapse && WORK_PER_HALVING * collapse.cells > maxCells) return "work";
      if (resolution && 2 * resolution.cells > MOST_CELLS_ALONG) return "last rung";
      return setup.run(2 ** runs.length, context);
    },
    compare(run, before) {
      const [fine, coarse] = [run, before].map(measured);
      const residuals: Partial<typeof fine> = {
        spacetimeMass: shared.spacetimeMass,
        blackHoleMass: run.finalMass && shared.blackHoleMass,
        maxCurvature: lastRise(run) + setup.overshoot * fine.maxCurvature,
        maxCompactness: run.missedCompactness,
      };
      return {
        changes: NAMES.map((name) => Math.abs(fine[name] - coarse[name])),
        residuals: NAMES.map((name) => residuals[name] ?? 0),
      };
    },
    isBlind: (runs) => runs[runs.length - 3].resolution.cells < setup.sampling.fewest,
    norm: relativeError,
    // The grid leaves room for what may yet fall in, unless that takes over half of the tolerance.
    allowed:
      tolerance === undefined
        ? undefined
        : (run) =>
            unsettledShare(run) < tolerance ? Math.max(tolerance - unsettledShare(run), tolerance / 2) : tolerance,
  });
}

function present(
  { rungs: runs, judged }: Climb<Run>,
  method: CollapseParameters["method"],
  { energies, sampling, overshoot }: Setup,
  subject: string,
  tolerance: number | undefined,
): Solution {
  const finest = runs[runs.length - 1];
  const { collapse, resolution, finestLevel, finalMass } = finest;
  const { outcome } = collapse.log;
  const output = finest.output();
  const orNull = (value: number | undefined): number | null =>
    value === undefined || Number.isNaN(value) ? null : value;
  const values = mapValues(measured(finest), (value, _, k) =>
    Number.isNaN(value) ? undefined : { value, error: orNull(judged?.errors[k]) },
  );

  const { estimate: blackHoleMass, isSettled } = finalMass
    ? judgeFinalMass(finalMass, values.blackHoleMass?.error ?? null, tolerance ?? USUAL_TOLERANCE)
    : { estimate: values.blackHoleMass, isSettled: true };
  const massError = values.spacetimeMass?.error ?? null;
  const spacetimeMass = { value: finest.spacetimeMass, error: massError === null ? null : massError + energies.beyond };
  // Data that are left out may make a hole where those within the domain disperse.
  const isComplete = tolerance === undefined || (isSettled && !isCutOff(energies, tolerance));

  const advice = "A finer grid would be a long run: raise maxCells to allow it.";
  const unresolved = `The outcome or the hole is not yet resolved, as happens very near the threshold. ${advice}`;
  const unseen = sampling.warnings((runs.at(-3) ?? finest).resolution.cells);
  const remedy = overshootsBeyond(tolerance, overshoot, finest) ? OVERSHOOT_ADVICE : advice;
  const { converged, warnings } = verdict(judged?.error ?? 0, tolerance, remedy);
  const notes = [...output.notes, ...sampling.notes, ...(finalMass?.notes ?? []), ...(judged ? [] : [NO_ESTIMATE])];
  if (finestLevel > 0 && finestLevel === resolution.levels) {
    notes.push(`The refinement reached its limit of ${finestLevel} levels, so the local error may be above lte.`);
  }

  const resolutions = runs.map((run) => ({
    cells: run.resolution.cells,
    outcome: run.collapse.log.outcome,
    blackHoleMass: orNull(measured(run).blackHoleMass),
    formationMass: orNull(measured(run).formationMass),
    maxCurvature: orNull(measured(run).maxCurvature),
  }));
  const zerosByGrid = runs.map((run) => centralZeros(run.collapse.log.centre));
  const total = (count: "cells" | "reintegratedCells"): number => sumOver(runs, (run) => run.collapse[count]);
  return buildSolution(COLLAPSE_VALUES, {
    ...output,
    title: `${outcome[0].toUpperCase()}${outcome.slice(1)}: ${subject}`,
    values: { ...values, blackHoleMass, spacetimeMass },
    terms: finalMass?.time === undefined ? {} : { "at the end": `at v = ${short(finalMass.time)}` },
    tables: { resolutions, ...(method === "double-null" && { zeros: zeroRows(zerosByGrid) }) },
    converged: converged && blackHoleMass !== undefined && isComplete,
    notes,
    warnings: [
      ...output.warnings,
      ...(isSettled || !finalMass ? [] : [finalMass.shortfall]),
      ...(judged?.error === Infinity ? [unseen.length > 0 ? `${unseen[0]} ${advice}` : unresolved] : warnings),
    ],
    cost: {
      cells: total("cells") + sumOver(runs, (run) => run.laterCells),
      reintegratedCells: total("reintegratedCells"),
      unigridCells: Math.round(finest.baseCells * 4 ** finestLevel),
    },
  });
}
