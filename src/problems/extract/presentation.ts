import { listOver, mapValues } from "../../core/collections.ts";
import {
  curves,
  errorAsValue,
  type Figure,
  type LineFigure,
  modeColumns,
  type Row,
  type Solution,
  type SpinMode,
  seriesOfRows,
} from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { measurePeak } from "../../methods/observation.ts";
import { type Sampling, unpackWaves } from "../../methods/scri-recorder.ts";
import { largestSize } from "../../numerics/linear.ts";
import { MONITORS } from "../../systems/extraction/waveform.ts";
import { buildSolution } from "../solution.ts";
import { mapSphere, STRAIN_CONVENTIONS, WAVE_DESCRIPTIONS } from "../sphere/presentation.ts";
import { addErrors, compareRuns, estimateEnergy, type Runs } from "./errors.ts";
import { presentSecondRoute } from "./second-route.ts";
import type { Filled, Interval } from "./setup.ts";

export const EXTRACT_VALUES = {
  radiatedEnergy: { meaning: "energy radiated up to the Bondi time {of the last sample}" },
  energyAfterJunk: { meaning: "that after the junk", when: "for runs that go on beyond the junk" },
  junkEnd: {
    meaning: "time by which most of the junk has passed",
    when: "where the first cone is a guess, as for files",
  },
  peakStrain: { meaning: "largest mode in the rows of the strain, with the largest error of any" },
  shear: { meaning: "monitor: shear of the inertial sphere" },
  mismatch: { meaning: "monitor: gap in R ∂J/∂r at the worldtube" },
  newsGap: { meaning: "monitor: largest gap between the two routes to the news", when: "with the second route" },
  psi4Gap: { meaning: "monitor: the same for Ψ4", when: "with the second route" },
} as const;

/** Where the data came from. */
export interface Origin extends Interval {
  readonly title: string;
  /** Whether the first cone is a guess. */
  readonly hasJunk: boolean;
  /** For files: the highest degree of the waves that their harmonics determine. */
  readonly knownDegree?: number;
  readonly warnings: readonly string[];
}

/** By experiment, the news from a wrong quadrupole on the first cone falls to a hundredth of its peak in this many radii. */
const JUNK_RADII = 10;

const LARGE_SHEAR = 1e-4;

/** An error from the files' sampling is warned of if it leads, and is over this fraction of the peak strain. */
const LARGE_SAMPLING_ERROR = 1e-2;

/** Runs that differ by this fraction of the peak strain are too far from converged for that to measure their error. */
const UNRESOLVED = 0.1;

/** Rows that see less than this fraction of the peak power have missed the waves. */
const LEAST_POWER_SEEN = 0.25;

const CONVENTIONS = [
  "G = c = 1, in the units of the worldtube. Time is Bondi time, which is the worldtube's own on the first cone.",
  ...STRAIN_CONVENTIONS,
  "The BMS frame is that of the first cone.",
];

function waveFigures({ l, m }: SpinMode, byDegree: LineFigure["lines"], junkEnd: number | undefined): Figure[] {
  const base = {
    kind: "lines",
    x: { column: "u", label: "Bondi time" },
    marker: junkEnd === undefined ? undefined : { at: junkEnd, label: "end of the junk" },
  } as const;
  const lines = curves({ [`re_l${l}_m${m}`]: "Re", [`im_l${l}_m${m}`]: "Im" });
  const caption = `The strongest mode, (${l}, ${m}), at null infinity.`;
  return [
    { ...base, title: "Strain", caption, series: "strain", y: { label: "r h" }, lines },
    { ...base, title: "Ψ4", caption, series: "psi4", y: { label: "r Ψ4" }, lines },
    {
      ...base,
      title: "Amplitudes",
      caption: "The strain of the first few l, summed in squares over m. An error is that of all modes together.",
      series: "amplitudes",
      y: { label: "|r h|", log: true },
      lines: byDegree,
    },
    {
      ...base,
      x: { column: "u", label: "time on the worldtube" },
      title: "Error monitors",
      caption:
        "Both should stay near 0: the shear of the inertial sphere, and the gap between the cone's R ∂J/∂r and the worldtube's.",
      series: "monitors",
      y: { label: "root mean square", log: true },
      lines: ["shear", "mismatch"].map((column) => ({ column, label: column })),
    },
  ];
}

function describeErrors({ coarser, fromDegraded }: Runs): string {
  if (!coarser) return "With errors = none there is no estimate.";
  if (!fromDegraded) return "The errors are from a coarser run, and leave out those of the worldtube's own data.";
  return (
    "The errors count the grid, and the files' sampling in time and angle. They leave out the junk, " +
    "the simulation's own errors, and whatever passes between two rows without a trace in any."
  );
}

export function extractionOutput(parameters: Filled, origin: Origin, sampling: Sampling, runs: Runs): Solution {
  const { run, coarser, fromDegraded } = runs;
  const { start, outputStep, perRow, lmax } = sampling;
  const time = Float64Array.from(run.rows, (_, k) => start + k * outputStep);
  const { strain, news, psi4 } = unpackWaves(run.rows, lmax);
  const gridErrors = coarser && compareRuns(run, coarser);
  const samplingErrors = coarser && fromDegraded && compareRuns(coarser, fromDegraded);
  const gaps = gridErrors && samplingErrors ? addErrors(gridErrors, samplingErrors) : gridErrors;
  // A mode whose source the files lack may be wrong by its whole size. So may one that patches make of their own errors, if
  // the other run has too few harmonics to show how it changes.
  const knownDegree = Math.min(
    origin.knownDegree ?? Infinity,
    parameters.cells ? Math.max(2, parameters.lmax - 4) : Infinity,
  );
  for (const [n, mode] of strain.entries()) if (gaps && mode.l > knownDegree) gaps.byMode[n] += measurePeak(mode);
  const modes = strain.map(
    (mode, n): Row => ({ l: mode.l, m: mode.m, peak: measurePeak(mode), strainError: gaps ? gaps.byMode[n] : null }),
  );

  const spacing = outputStep / perRow;
  const junkEnd = origin.hasJunk ? start + JUNK_RADII * parameters.radius : undefined;
  const isAllJunk = junkEnd !== undefined && junkEnd + 8 * spacing > time[time.length - 1];
  const description = "The error monitors, and the spread of Bondi time over each cone.";
  const monitors = seriesOfRows(description, MONITORS, run.monitors);
  const secondRoute = presentSecondRoute(run, time, { news, psi4 });
  const values = {
    radiatedEnergy: estimateEnergy(runs, sampling, 0),
    energyAfterJunk:
      junkEnd === undefined || isAllJunk
        ? undefined
        : estimateEnergy(runs, sampling, Math.ceil((junkEnd - start) / spacing)),
    junkEnd,
    peakStrain: {
      value: Math.max(...modes.map(({ peak }) => Number(peak))),
      error: gaps ? largestSize(gaps.byMode) : null,
    },
    shear: errorAsValue(largestSize(monitors.columns.shear)),
    mismatch: errorAsValue(largestSize(monitors.columns.mismatch)),
    ...secondRoute.values,
  };

  const degrees = listOver(lmax - 1, (k) => k + 2);
  const amplitudes = seriesOfRows(
    "The strain of each l, summed in squares over m; and the error of all modes together.",
    ["u", ...degrees.map((l) => `l${l}`), ...(gaps ? ["error"] : [])],
    run.rows.map((row, k) => [
      time[k],
      ...degrees.map((l) => Math.hypot(...row.subarray(2 * (l * l - 4), 2 * ((l + 1) ** 2 - 4)))),
      Number(gaps?.byTime[k]),
    ]),
  );
  const strongest = news
    .filter(({ m }) => m >= 0)
    .reduce((best, mode) => (measurePeak(mode) > measurePeak(best) ? mode : best));
  const byDegree = [
    ...degrees.slice(0, 5).map((l) => ({ column: `l${l}`, label: `l = ${l}` })),
    ...(gaps ? [{ column: "error", label: "error", dashed: true }] : []),
  ];
  const sky = mapSphere(news, -2, (row) => time[row], "news");
  const stop = run.stop ?? coarser?.stop ?? fromDegraded?.stop;
  const warnings = [...origin.warnings];
  if (run.stop) warnings.push(`${run.stop} The waveform goes up to the Bondi time ${short(time[time.length - 1])}.`);
  else if (stop) warnings.push(`In a run for the errors: ${stop} From there on the errors are not known.`);
  if (parameters.equations === "quasi-spherical")
    warnings.push("The equations are truncated. The errors leave out the terms that are quadratic in the asymmetry.");
  if (values.shear.value > LARGE_SHEAR) {
    const shear = short(values.shear.value);
    warnings.push(`The shear monitor reaches ${shear}: the angles at scri are poorly resolved. Try a larger lmax.`);
  }
  if (gridErrors && samplingErrors) {
    const error = largestSize(samplingErrors.byMode);
    if (error > Math.max(largestSize(gridErrors.byMode), LARGE_SAMPLING_ERROR * values.peakStrain.value)) {
      warnings.push(
        `The files' own sampling gives the strain an error of up to ${short(error)}, which no finer grid will lessen. ` +
          "They need rows closer in time, more harmonics or more digits.",
      );
    }
  }
  if (gridErrors && largestSize(gridErrors.byMode) > UNRESOLVED * values.peakStrain.value) {
    warnings.push(
      "The strain changes by much of its peak on a coarser grid. Either there are no waves, or they are not resolved " +
        "and may be wrong by more than their errors. Try a smaller step, and a larger lmax and radialPoints.",
    );
  }
  if (largestSize(run.power.filter((_, k) => k % perRow === 0)) < LEAST_POWER_SEEN * largestSize(run.power))
    warnings.push("The strongest waves pass between the rows, so peakStrain misses them. Use a smaller outputStep.");
  if (isAllJunk) warnings.push(`The waveform ends before the junk has passed, at about ${short(junkEnd)}.`);
  return buildSolution(EXTRACT_VALUES, {
    title: `Waves at null infinity, from ${origin.title}`,
    values,
    terms: { "of the last sample": short(start + (run.power.length - 1) * spacing) },
    tables: { modes },
    series: {
      ...mapValues({ strain, news, psi4 }, (modes, name) => ({
        description: WAVE_DESCRIPTIONS[name],
        columns: modeColumns(time, modes),
      })),
      amplitudes,
      monitors,
      ...secondRoute.series,
      sky: sky.series,
    },
    spinModes: { time, strain, psi4, extracted: { news, radius: parameters.radius } },
    figures: [...waveFigures(strongest, byDegree, isAllJunk ? undefined : junkEnd), sky.figure],
    converged: stop === undefined,
    conventions: CONVENTIONS,
    notes: [
      ...(junkEnd === undefined
        ? []
        : ["The first cone is a guess. It sends out junk radiation, and leaves an offset in the strain."]),
      describeErrors(runs),
    ],
    warnings,
  });
}
