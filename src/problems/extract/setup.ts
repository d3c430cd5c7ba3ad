import { fault, refusal, refuseAny } from "../../core/errors.ts";
import { memoryFaults } from "../../core/limits.ts";
import { short } from "../../core/text.ts";
import { BLOCK_BYTES } from "../../io/worldtube/reader.ts";
import { LEAST_CUTS } from "../../methods/scri-recorder.ts";
import { measureGrid, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { differenceScheme, spectralScheme } from "../../systems/extraction/radial.ts";
import { type ExtractionSetup, memoryForExtraction } from "../../systems/extraction/waveform.ts";
import { fillPatches, toSphereGrid } from "../sphere/schema.ts";
import { chooseSphere, type ExtractParameters, radiiInNames, USUAL_ORDER } from "./schema.ts";
import { ANALYTIC } from "./solutions.ts";

export type Filled = ExtractParameters &
  Record<"radius" | "lmax" | "radialPoints" | "step" | "outputStep" | "outputLmax", number>;

export interface Interval {
  readonly start: number;
  readonly end: number;
}

const MOST_STEPS = 1e7;

type Grid = Pick<Filled, "radius" | "lmax" | "radialPoints" | "scheme" | "sphere" | "cells" | "order" | "patches">;

function toPatches(grid: Omit<Grid, "radius">): SphereGrid | undefined {
  return grid.cells === undefined ? undefined : toSphereGrid(grid, grid.cells);
}

/** The largest eigenvalue of two first derivatives on the sphere. On patches it is a third of the Laplacian's own. */
function measureStiffness(grid: Grid): number {
  const patches = toPatches(grid);
  return patches ? measureGrid(patches).stiffness / 3 : grid.lmax ** 2;
}

/**
 * The parallelogram's longest stable step, outside a worldtube in flat space. A light ray may not cross more than a cell,
 * and the angular terms of a cell may not outweigh the field itself.
 */
function limitParallelogram(grid: Grid): number {
  const cells = grid.radialPoints - 1;
  return grid.radius * Math.min(2 / cells, (2 * cells) / measureStiffness(grid));
}

/**
 * The parallelogram's waves of high degree grow slowly if it has fewer radial cells than their degree over `ratio`. By
 * experiment they stay below its error while the excess, times the run's length in radii, is less than `allowance`.
 */
const SLOW_GROWTH = { ratio: 1.25, allowance: 15 };

function countStableShells(grid: Grid, length: number): number {
  const ratio = SLOW_GROWTH.ratio + (SLOW_GROWTH.allowance * grid.radius) / length;
  return 1 + Math.ceil(Math.sqrt(measureStiffness(grid)) / ratio);
}

/** By experiment, RK4 is stable up to 30 R/N² and 30 R/L², and with differences to 0.9 R/N. This keeps well inside. */
function safeStep(grid: Grid): number {
  const { radius, radialPoints: points, scheme } = grid;
  const radial = scheme === "spectral" ? 20 / points ** 2 : 0.5 / points;
  const step =
    scheme === "parallelogram" ? limitParallelogram(grid) / 2 : radius * Math.min(10 / measureStiffness(grid), radial);
  const decade = 10 ** Math.floor(Math.log10(step));
  return Number((decade * ([5, 2.5, 2].find((digit) => digit * decade <= step * (1 + 1e-9)) ?? 1)).toPrecision(2));
}

/** Where nothing has changed since the first release, its parameters are stored as they were, with no `sphere`. */
function fillSphere(given: ExtractParameters, lmax: number): Partial<ExtractParameters> {
  const sphere = chooseSphere(given);
  if (sphere === "spectral") return { sphere: given.sphere ?? (given.scheme === "parallelogram" ? sphere : undefined) };
  const { order = USUAL_ORDER, patches } = fillPatches({ ...given, sphere }, USUAL_ORDER);
  return { sphere, order, patches, cells: given.cells ?? Math.max(2 * (order + 2), 2 * Math.ceil(lmax / 2)) };
}

export function filled(given: ExtractParameters): Filled {
  const usual = given.analytic && ANALYTIC[given.analytic].usual;
  const { scheme } = given;
  const {
    radius = usual?.radius ?? Number(radiiInNames(given)[0]),
    lmax = usual?.lmax ?? 20,
    radialPoints = { spectral: usual?.radialPoints ?? 15, differences: 36, parallelogram: 65 }[scheme],
  } = given;
  const grid = { ...given, radius, lmax, radialPoints, ...fillSphere(given, lmax) };
  const {
    step = Math.min(usual?.step ?? 0.25, safeStep(grid)),
    outputStep = usual ? step : 2 * step,
    outputLmax = Math.min(8, lmax - 2),
    amplitude = usual?.amplitude,
    endTime = usual?.endTime,
    dissipation = scheme === "differences" ? 0.2 : undefined,
    secondRoute = scheme === "parallelogram" ? "on" : undefined,
  } = given;
  if (scheme === "parallelogram" && step > limitParallelogram(grid)) {
    const limit = short(Number(limitParallelogram(grid).toPrecision(2)));
    throw refusal(
      "step",
      `step = ${step} is past the stability limit of this grid, which is ${limit}. Lower it, or leave it out.`,
    );
  }
  if (outputLmax > lmax - 2)
    throw refusal("outputLmax", `outputLmax = ${outputLmax}: it must be at most lmax − 2, which is ${lmax - 2}.`);
  return { ...grid, step, outputStep, outputLmax, amplitude, endTime, dissipation, secondRoute };
}

/** The runs' rows, the result's columns, and a file made of them. Nothing else grows with the length of a run. */
export function estimateMemory(parameters: Filled, length: number): number {
  const { lmax, radialPoints, outputLmax, outputStep, worldtube, scheme, secondRoute } = parameters;
  const waveform = 48 * (outputLmax + 1) ** 2 * (length / outputStep);
  const cones = memoryForExtraction({ lmax, patches: toPatches(parameters) }, radialPoints, scheme === "parallelogram");
  return cones + (worldtube ? BLOCK_BYTES : 0) + ((worldtube ? 6 : 5) + (secondRoute === "on" ? 5 : 0)) * waveform;
}

export function checkLength(parameters: Filled, { start, end }: Interval): void {
  const { step, outputStep, scheme, radialPoints } = parameters;
  const span = `from ${short(start)} to ${short(end)}`;
  if (!(end > start)) throw refusal("endTime", `The run would go ${span}. It must end after it starts.`);
  const wayOut = "Use a larger outputStep, or a smaller lmax.";
  const faults = memoryFaults(`A run ${span}`, estimateMemory(parameters, end - start), wayOut);
  if ((end - start) / step > MOST_STEPS)
    faults.push(fault("step", `A run ${span} would take more than ${short(MOST_STEPS)} steps of ${step}.`));
  const fewest = countStableShells(parameters, end - start);
  if (scheme === "parallelogram" && radialPoints < fewest) {
    const cause = `radialPoints = ${radialPoints} is too few for this sphere: in a run ${span} its shortest waves would grow.`;
    faults.push(fault("radialPoints", `${cause} Use ${fewest} or more.`));
  }
  if (outputStep > end - start)
    faults.push(fault("outputStep", `outputStep = ${outputStep} is longer than the run, ${span}.`));
  refuseAny(faults);
}

/** The run that is asked for; and then, for the errors, one that is coarser in angle, radius and time. */
export function chooseGrids(parameters: Filled, { start, end }: Interval): ExtractionSetup[] {
  const { lmax, radialPoints, step, outputStep, outputLmax, dissipation, errors, scheme, equations } = parameters;
  // The parallelogram's other run has half the steps.
  const fewest = (scheme === "parallelogram" ? 4 : 2) * LEAST_CUTS;
  const steps = Math.max(fewest, Math.ceil((end - start) / step - 1e-9));
  const perRow = Math.ceil((outputStep * steps) / (end - start) - 1e-6);
  const sampling = { start, outputStep, perRow, lmax: outputLmax };
  function toSetup(degree: number, points: number, count: number, cells: number | undefined): ExtractionSetup {
    const common = {
      lmax: degree,
      patches: toPatches({ ...parameters, cells }),
      equations,
      steps: count,
      end,
      sampling,
    };
    if (scheme === "parallelogram") return { ...common, shells: points };
    return {
      ...common,
      radial: dissipation === undefined ? spectralScheme(points) : differenceScheme(points, dissipation),
    };
  }
  const run = { ...toSetup(lmax, radialPoints, steps, parameters.cells), isChecked: parameters.secondRoute === "on" };
  if (errors === "none") return [run];

  // Nothing works below 4, so the smallest grids are compared with finer ones.
  const another = (size: number): number => (size >= 6 ? size - 2 : size + 2);
  const otherCells = chooseOtherCells(parameters);
  if (scheme === "parallelogram")
    return [run, toSetup(another(lmax), Math.ceil(radialPoints / 2), Math.ceil(steps / 2), otherCells)];
  const otherPoints = dissipation === undefined ? another(radialPoints) : Math.ceil(0.75 * radialPoints);
  return [run, toSetup(another(lmax), otherPoints, Math.floor(0.75 * steps), otherCells)];
}

/** Half the cells, or as few as the order allows. Those of a grid that is already near the fewest are doubled instead. */
function chooseOtherCells({ cells, order = USUAL_ORDER }: Filled): number | undefined {
  if (cells === undefined) return undefined;
  const fewer = Math.max(order + 2, 2 * Math.floor(cells / 4));
  return 3 * fewer <= 2 * cells ? fewer : 2 * cells;
}
