import { z } from "zod";
import { listOver, sumOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { fault, RunError, refusal } from "../../core/errors.ts";
import type { Estimate, Solution } from "../../core/result.ts";
import { richardson, truncationError } from "../../methods/refine/error-bar.ts";
import { MARGIN, RULES } from "../../methods/refine/rules.ts";
import { tightestSphere } from "../../physics/scalar-field.ts";
import { type Echoing, estimatePeriods, findEchoing, fitScaling } from "../../systems/collapse/scaling.ts";
import { coneEnergies, cutOffWarnings } from "../collapse/cut-off.ts";
import {
  CONVENTIONS,
  cellsParameter,
  chooseBaseGrid,
  DOUBLE_NULL_CONVENTION,
  describeFamily,
  doubleNullResolution,
  familyConflicts,
  familyShape,
  filledFamily,
  initialField,
  usualLte,
  usualOuterRadius,
} from "../collapse/family.ts";
import { zeroRows } from "../collapse/zeros.ts";
import { real } from "../parameters.ts";
import type { Problem } from "../problem.ts";
import { buildSolution } from "../solution.ts";
import { criticalOutput, type Scan } from "./presentation.ts";
import {
  collapseTrial,
  type Experiment,
  evolveMember,
  mapOver,
  type Threshold,
  type Trial,
  thresholdSearch,
} from "./threshold.ts";

export const criticalSchema = z.object({
  ...familyShape,
  low: real("an amplitude that disperses", { atLeast: 0, atMost: 1e12, otherwise: "found by halving" }).optional(),
  high: real("an amplitude that collapses", { above: 0, atMost: 1e12, otherwise: "found by doubling" }).optional(),
  cells: cellsParameter(256, "1024, or more for a narrow pulse").optional(),
  lte: real("refine where the local error exceeds this", {
    above: 0,
    otherwise: "2.5e-4 (1024/cells)²",
    advanced: true,
  }).optional(),
});

export const CRITICAL_VALUES = {
  criticalAmplitude: { meaning: "A*, extrapolated to zero spacing" },
  echoPeriod: { meaning: "Δ, the period of the echoes" },
  massExponent: { meaning: "γ, from the curvature below the threshold" },
  massExponentFromHoles: { meaning: "γ, from the masses with which holes form above it" },
} as const;

/** The grid asked for comes last. The coarser ones give the errors. */
const FACTORS = [1 / 4, 1 / 2, 1];

/** ln ε of the runs that measure γ: four periods of the wiggle, clear of both the first echo and the bisection's width. */
const SCAN = listOver(33, (k) => -24.8 + (18.6 * k) / 32);

export const problem: Problem<typeof criticalSchema, typeof CRITICAL_VALUES> = {
  name: "critical",
  schema: criticalSchema,
  values: CRITICAL_VALUES,

  conflicts(given) {
    const { low, high } = given;
    const faults = familyConflicts(given);
    if ((low === undefined) !== (high === undefined)) {
      faults.push(fault(low === undefined ? "high" : "low", "low and high are a bracket. Give both, or neither."));
    } else if (Number(low) >= Number(high)) faults.push(fault("low", `low = ${low} must be below high = ${high}.`));
    return faults;
  },

  plan(given) {
    const { fieldMass, low, high } = given;
    const family = filledFamily(given);
    const { outerRadius = usualOuterRadius(family) } = given;
    const guess = firstGuess({ family, fieldMass, outerRadius });
    const { cells, formerCells, sampling } = chooseBaseGrid(family, guess, outerRadius, given.cells, FACTORS[0]);
    const { lte = usualLte(cells) } = given;

    const experiments = FACTORS.map((factor) => ({
      family,
      fieldMass,
      outerRadius,
      resolution: doubleNullResolution(cells, lte, factor),
    }));
    const bracket = low === undefined || high === undefined ? [guess] : [low, high];
    const unseen = sampling.warnings(cells);
    return {
      parameters: { ...given, ...family, outerRadius, cells, lte },
      memory: 2 ** 13 * cells,
      formerDefaults: given.cells === undefined ? { cells: formerCells } : undefined,
      warnings: [
        ...cutOffWarnings(coneEnergies(initialField(family, guess), outerRadius), "outerRadius", outerRadius),
        ...unseen,
      ],
      async solve(context) {
        const solution = await solve(experiments, bracket, context);
        return { ...solution, converged: unseen.length === 0, notes: [...solution.notes, ...sampling.notes] };
      },
    };
  },
};

/** The least power of two at which 2M/r reaches 0.1 on the first cone. */
function firstGuess({ family, fieldMass, outerRadius }: Omit<Experiment, "resolution">): number {
  const isStrong = (power: number): boolean =>
    !(tightestSphere(initialField(family, 2 ** power), fieldMass, outerRadius).compactness < 0.1);
  const rising = !isStrong(0);
  for (let power = 0; Math.abs(power) <= 64; power += rising ? 1 : -1) {
    if (isStrong(power) === rising) return 2 ** (rising ? power : power + 1);
  }
  const message = `The data stay ${rising ? "weak" : "strong"} at any amplitude. Φ must grow with A, within outerRadius.`;
  throw refusal(family.profile === undefined ? "outerRadius" : "profile", message);
}

const midpoint = ({ dispersing, collapsing }: Threshold): number => (dispersing + collapsing) / 2;

function requireEchoes({ zeros }: Threshold, { resolution }: Experiment): Echoing {
  const echoing = findEchoing(zeros);
  if (echoing) return echoing;
  throw new RunError(
    `At the threshold on ${resolution.cells} cells, the central field shows no regular echoes in its ${zeros.length} zeros. ` +
      "Try more cells. A heavy field has a threshold of another kind, which is not measured here.",
  );
}

/** Δ on the finest of three grids. The coarsest may show no echoes. */
function estimateEchoPeriod(
  coarse: Echoing | undefined,
  middle: Echoing,
  fine: Echoing,
): { value: number; error: number } {
  const earlier = coarse ? Math.abs(middle.period - coarse.period) : 0;
  const ofGrid = truncationError(RULES.collapse, Math.abs(fine.period - middle.period), earlier);
  return { value: fine.period, error: MARGIN.threshold * (fine.spread + ofGrid) };
}

/** `trials` are those below the threshold, and then those above. */
function fitScan(trials: readonly Trial[], echoPeriod: number): Scan {
  const sides = [trials.slice(0, SCAN.length), trials.slice(SCAN.length)];
  if (sides.some((side, k) => side.some(({ outcome }) => outcome !== (k === 0 ? "dispersal" : "black hole")))) {
    throw new RunError("The threshold is not sharp: some runs near it have the other side's outcome. Try more cells.");
  }
  const [below, above] = [
    sides[0].map(({ maxCurvature }) => -Math.log(maxCurvature) / 2),
    sides[1].map(({ holeMass }) => Math.log(holeMass)),
  ].map((y) => ({ y, law: fitScaling(SCAN, y, echoPeriod) }));
  return { x: SCAN, below, above };
}

async function solve(experiments: readonly Experiment[], bracket: number[], context: Context): Promise<Solution> {
  const finest = experiments[2];
  const { family, outerRadius, resolution } = finest;
  const searches = experiments.map((experiment) => ({ experiment, bracket }));
  const thresholds = await mapOver(thresholdSearch, family, searches, context, "bisecting");
  const echoes = [1, 2].map((k) => requireEchoes(thresholds[k], experiments[k]));
  const nearest = await evolveMember(finest, thresholds[2].dispersing, context);

  // Each grid's ε is measured from its own threshold.
  const inputs = [1, 2].flatMap((k) => {
    const middle = midpoint(thresholds[k]);
    const upwards = Math.sign(thresholds[k].collapsing - thresholds[k].dispersing);
    return [-upwards, upwards].flatMap((side) =>
      SCAN.map((x) => ({ experiment: experiments[k], amplitude: middle * (1 + side * Math.exp(x)) })),
    );
  });
  const trials = await mapOver(collapseTrial, family, inputs, context, "measuring the scaling law");
  const scans = echoes.map(({ period }, k) =>
    fitScan(trials.slice(2 * k * SCAN.length, 2 * (k + 1) * SCAN.length), period),
  );

  const amplitudes = thresholds.map(midpoint);
  const [cruder, extrapolated] = [1, 2].map((k) => richardson(amplitudes[k - 1], amplitudes[k]));
  const correction = Math.abs(extrapolated - amplitudes[2]);
  const amplitudeError = Math.abs(extrapolated - cruder) + correction / MARGIN.extrapolation;
  const echoPeriod = estimateEchoPeriod(findEchoing(thresholds[0].zeros), echoes[0], echoes[1]);
  const exponent = (side: "below" | "above"): Estimate => {
    const [coarse, fine] = scans.map((scan) => scan[side].law);
    // γ is Δ over the fall of ln ε that brings one more echo, so it is no better known than Δ.
    const fromEchoes = (fine.exponent * echoPeriod.error) / echoPeriod.value;
    const change = Math.abs(fine.exponent - coarse.exponent);
    return { value: fine.exponent, error: MARGIN.threshold * (3 * fine.standardError + change) + fromEchoes };
  };
  const { zeros, dispersing } = thresholds[2];
  const periods = estimatePeriods(zeros);
  return buildSolution(CRITICAL_VALUES, {
    title: `The threshold of collapse for ${describeFamily(family)}`,
    values: {
      criticalAmplitude: { value: extrapolated, error: amplitudeError },
      echoPeriod,
      massExponent: exponent("below"),
      massExponentFromHoles: exponent("above"),
    },
    tables: {
      thresholds: thresholds.map((threshold, k) => ({
        cells: experiments[k].resolution.cells,
        amplitude: amplitudes[k],
        runs: threshold.runs,
      })),
      zeros: zeroRows(thresholds.map((threshold) => threshold.zeros)).map((row, k) => ({
        ...row,
        period: periods[k] ?? null,
      })),
    },
    ...criticalOutput(nearest, (2 * outerRadius) / resolution.cells, echoes[1].accumulation, scans[1]),
    conventions: [...CONVENTIONS, DOUBLE_NULL_CONVENTION],
    notes: [
      `Each grid has a threshold of its own. The echoes are those of amplitude ${dispersing} on ${resolution.cells} cells.`,
    ],
    cost: { cells: sumOver([...thresholds, ...trials, nearest], ({ cells }) => cells) },
  });
}
