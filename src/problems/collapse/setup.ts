import { listOver } from "../../core/collections.ts";
import type { Context } from "../../core/context.ts";
import { fault, refusal, refuseAny } from "../../core/errors.ts";
import { WORK_LIMIT } from "../../core/limits.ts";
import { short } from "../../core/text.ts";
import { MARGIN } from "../../methods/refine/rules.ts";
import { coneMass, horizonRadius, massAround, massAroundChange, tightestSphere } from "../../physics/scalar-field.ts";
import { followAccretion } from "../../systems/collapse/accretion.ts";
import {
  collapseFromCentre,
  HOLE_COMPACTNESS,
  levelsForData,
  MOST_INITIAL_LEVELS,
} from "../../systems/collapse/double-null.ts";
import { coarsestCells, evolveIngoing, smallestHorizon } from "../../systems/collapse/ingoing.ts";
import { COURANT } from "../../systems/collapse/ingoing-scheme.ts";
import type { Collapse, Resolution } from "../../systems/collapse/outcome.ts";
import { examineLines } from "../formulas.ts";
import { coneEnergies, cutOffWarnings, type Energies, waveEnergies } from "./cut-off.ts";
import {
  cellsFor,
  chooseBaseGrid,
  doubleNullResolution,
  type Family,
  filledFamily,
  initialField,
  mostLevels,
  RUNAWAY,
  type Sampling,
  samplingFaults,
  samplingFor,
  usualLte,
  usualOuterRadius,
} from "./family.ts";
import { type FinalMass, finalMassOnIngoingCones, finalMassOnOutgoingCones } from "./final-mass.ts";
import { overshootOfProfile, overshootOfWave } from "./overshoot.ts";
import { doubleNullOutput, ingoingOutput, type Output } from "./presentation.ts";
import { type CollapseParameters, incomingWave } from "./schema.ts";

export interface Run {
  readonly resolution: Resolution;
  readonly collapse: Collapse;
  /** The mass at the outer end of the slices. */
  readonly spacetimeMass: number;
  /** Absent if there is no hole, or its mass is not known. */
  readonly finalMass?: FinalMass;
  /** Cell updates beyond those of the `collapse`. */
  readonly laterCells: number;
  /** How far 2M/r may peak above its largest value at the points, where a finer grid need not show that. */
  readonly missedCompactness?: number;
  /** What it could not measure, though its log has a number for it. */
  readonly unknown: readonly string[];
  /** Cells of its base level, and the finest level that it used beyond that. */
  readonly baseCells: number;
  readonly finestLevel: number;
  output(): Output;
}

/** Either method, ready to run at any resolution. */
export interface Setup {
  readonly family: Family;
  /** The parameters whose defaults were filled in. */
  readonly filled: Partial<CollapseParameters> & { readonly cells: number };
  readonly warnings: string[];
  /** Of the data, on each side of the domain's end. */
  readonly energies: Energies;
  readonly sampling: Sampling;
  /** Errors that all grids share, from a mass that was integrated once for them all. */
  sharedErrors(): { readonly spacetimeMass?: number; readonly blackHoleMass?: number };
  /** The share of the largest curvature that is uncertain on any grid, because the data's second derivative jumps. */
  readonly overshoot: number;
  /** The default of the first release, which did not examine formulas. */
  readonly formerCells: number;
  /** With every spacing divided by `factor`. */
  run(factor: number, context: Context): Promise<Run>;
}

/**
 * The fineness with which a hole is followed, times the cells across the pulse, of which at least FEWEST_ACROSS are
 * counted. By experiment, the error of following the hole is then about that of forming it.
 */
const FINENESS_BY_WIDTH = 2;
const FEWEST_ACROSS = 16;

export function doubleNullSetup(given: CollapseParameters): Setup {
  const { amplitude, fieldMass, levels, maxCells } = given;
  const family = filledFamily(given);
  const { outerRadius = usualOuterRadius(family) } = given;
  const { cells, formerCells, fraction, sampling } = chooseBaseGrid(family, amplitude, outerRadius, given.cells);
  const { lte = usualLte(cells) } = given;
  const data = { Φ: initialField(family, amplitude), outerRadius, fieldMass };

  const tightest = tightestSphere(data.Φ, fieldMass, outerRadius);
  if (!(tightest.compactness < HOLE_COMPACTNESS)) {
    const message =
      `With amplitude = ${short(amplitude)} the data are already trapped: 2M/r passes ${HOLE_COMPACTNESS} on the first ` +
      `cone, by r = ${short(tightest.r)}. Use a smaller amplitude, or holeMass for a field about an existing hole.`;
    throw refusal("amplitude", message);
  }
  if (
    (levels ?? Infinity) > MOST_INITIAL_LEVELS &&
    levelsForData(data, cells, lte, MOST_INITIAL_LEVELS) > MOST_INITIAL_LEVELS
  ) {
    const message =
      `The refinement would run away: on the first cone, even ${MOST_INITIAL_LEVELS} finer levels leave the field's second ` +
      `differences above lte = ${short(lte)}. The data must be smooth. If they are, use more cells or a larger lte.`;
    throw refusal(given.lte === undefined ? "profile" : "lte", message);
  }

  const energies = coneEnergies(data.Φ, outerRadius);
  return {
    family,
    filled: { ...family, outerRadius, cells, lte, levels: Math.min(levels ?? 20, mostLevels(cells)) },
    energies,
    sampling,
    sharedErrors: () => ({}),
    overshoot: sampling.hasKinks ? overshootOfProfile(data.Φ, outerRadius) : 0,
    formerCells,
    warnings: cutOffWarnings(energies, "outerRadius", outerRadius),
    async run(factor, context) {
      const resolution = doubleNullResolution(cells, lte, factor, levels, maxCells);
      const collapse = await collapseFromCentre(data, resolution, context);
      const { formation, firstMass } = collapse.log;
      const fineness = FINENESS_BY_WIDTH / Math.max(FEWEST_ACROSS, Math.min(fraction, 1 / 16) * cells) / factor;
      const accretion =
        formation && (await followAccretion(formation, formation.coneMass, fieldMass, fineness, context));
      const surroundings = { fieldMass, outerRadius, firstMass, massBeyond: energies.beyond };
      return {
        resolution,
        collapse,
        finalMass: accretion && finalMassOnOutgoingCones(accretion, surroundings),
        laterCells: accretion?.cells ?? 0,
        spacetimeMass: collapse.log.firstMass,
        unknown: [],
        baseCells: collapse.slices * (resolution.cells - collapse.slices / 2),
        finestLevel: collapse.recording.finestLevel,
        output: () => doubleNullOutput(collapse, (2 * outerRadius) / resolution.cells, resolution.cells),
      };
    },
  };
}

/** Inside a field with e^(2β) below about 0.002, 1 − g/r is as small, and truncation error would decide its sign. */
const DEEPEST_BETA = -3;

export function ingoingSetup(given: CollapseParameters): Setup {
  const { amplitude, fieldMass, holeMass = 0, duration = 8, dissipation = 0, maxCells } = given;
  const isEmpty = given.incoming !== undefined && (given.center ?? given.width ?? given.profile) === undefined;
  const family = isEmpty ? {} : filledFamily(given);
  const Φ = initialField(family, amplitude);
  const incoming = incomingWave(given.incoming, amplitude);
  const Ψ = (x: number): number => (x === 1 ? incoming(0) : x && (x / (1 - x)) * Φ(x / (1 - x)));

  const cone = coneMass(Ψ, fieldMass);
  const ownMass = massAround(cone, 0);
  const { totalMass = massAround(cone, holeMass) } = given;
  const radius = (given.holeMass ?? given.totalMass) === undefined ? 0 : horizonRadius(cone, totalMass);
  const horizon = radius / (1 + radius);

  const { levels = given.lte === undefined ? 0 : 5 } = given;
  const fraction = family.width === undefined ? 1 : family.width / (1 + (family.center ?? 0)) ** 2;
  const needed = horizon > 0 ? horizon / smallestHorizon({ cells: 1, levels }) : 1;
  const structure = examineLines([
    {
      parameter: "profile",
      given: given.profile,
      variable: "x",
      range: [0, 1],
      names: { r: "x/(1 - x)", A: amplitude },
    },
    { parameter: "incoming", given: given.incoming, variable: "v", range: [0, duration], names: { A: amplitude } },
  ]);
  // A wave that takes a time w to come in is w/2 wide as it leaves the centre, where x = r.
  const sampling = samplingFor(structure, 2);
  const formerCells = Math.max(cellsFor(fraction, 16), cellsFor(16 * needed, 16));
  const { cells = Math.max(formerCells, sampling.usual), lte = 1e-8 * (512 / cells) ** 4 } = given;
  const countBaseCells = (along: number): number => (along ** 2 * duration) / COURANT;

  const faults = samplingFaults(fraction, coarsestCells({ cells, levels }));
  const key = given.totalMass === undefined ? "holeMass" : "totalMass";
  const peak = Math.max(...listOver(1000, (k) => Math.abs(incoming((k * duration) / 1000)) + Math.abs(Ψ(k / 1000))));
  if (!(Math.abs(Ψ(1 - 2 ** -30) - Ψ(1)) <= 1e-6 * peak)) {
    const [onCone, incoming] = [1 - 2 ** -30, 1].map((x) => short(Ψ(x)));
    const message = `The data do not meet: far out on the first cone rΦ is ${onCone}, and the incoming wave starts from ${incoming}.`;
    faults.push(fault(isEmpty ? "incoming" : "profile", `${message} Let both die away there.`));
  } else if (
    !(cone.β > DEEPEST_BETA) ||
    (given.totalMass === undefined && horizonRadius(cone, totalMass) > 2.1 * holeMass + 1e-3)
  ) {
    const message = `With amplitude = ${short(amplitude)} the field is already trapped, or all but.`;
    faults.push(fault("amplitude", `${message} Use a smaller one.`));
  } else if (totalMass < (1 - 1e-6) * ownMass) {
    const message = `totalMass = ${short(totalMass)} is below the field's own, ${short(ownMass)}, which leaves a naked singularity.`;
    faults.push(fault(key, `${message} Raise it, or give holeMass.`));
  } else if (totalMass > (1 + 1e-6) * ownMass && horizon < smallestHorizon({ cells, levels })) {
    faults.push(fault(key, `The hole is too small for ${cells} cells. Use more, or a larger ${key}.`));
  }
  if (countBaseCells(cells) > WORK_LIMIT) {
    const request = `duration = ${short(duration)} on ${cells} cells`;
    faults.push(fault("duration", `${request} is beyond the limit of ${short(WORK_LIMIT)} updates.`));
  }
  if (levels + 1 > mostLevels(cells / 2))
    faults.push(fault("levels", `${cells} cells allow ${mostLevels(cells / 2) - 1} levels at most.`));
  refuseAny(faults);

  const energies = waveEnergies(incoming, duration);
  return {
    family,
    filled: { ...family, duration, dissipation, cells, levels, lte: levels > 0 ? lte : given.lte },
    energies,
    sampling,
    overshoot: isEmpty ? overshootOfWave(incoming, duration, structure.hasKinks) : 0,
    sharedErrors() {
      if (given.totalMass !== undefined) return {};
      const error = MARGIN.coneMass * massAroundChange(cone, Ψ, fieldMass, holeMass);
      // The horizon is the root of g = r, where 1 − g_r is about e^(2β), and β is least at the centre.
      return { spacetimeMass: error, blackHoleMass: error * Math.exp(-2 * cone.β) };
    },
    formerCells,
    warnings: cutOffWarnings(energies, "duration", duration),
    async run(factor, context) {
      const baseCells = countBaseCells(cells * factor);
      const resolution = {
        cells: cells * factor,
        levels,
        lte: lte / factor ** 4,
        maxCells: maxCells ?? RUNAWAY * baseCells,
      };
      // All resolutions end on the same cone.
      const dv = COURANT / coarsestCells({ cells, levels });
      const end = Math.max(1, Math.round(duration / dv)) * dv;
      const setup = { ...resolution, duration: end, kept: [0], dissipation, followsCentre: isEmpty };
      const collapse = await evolveIngoing({ Ψ, incoming, totalMass, fieldMass }, setup, context);
      const { outcome, isHoleTiny } = collapse.log;
      return {
        resolution,
        collapse,
        spacetimeMass: collapse.log.masses.total.at(-1) ?? totalMass,
        finalMass:
          outcome === "black hole" && !isHoleTiny ? finalMassOnIngoingCones(collapse.log, fieldMass) : undefined,
        laterCells: 0,
        // The point nearest to a kink may be the same on several grids, which then err alike.
        missedCompactness: structure.hasKinks ? collapse.log.missedAtKinks : undefined,
        // These cones reach the singularity as the horizon forms, at r = 0.
        unknown: ["formationMass", ...(outcome === "black hole" ? ["maxCurvature"] : [])],
        baseCells,
        finestLevel: Math.max(0, collapse.recording.finestLevel - 1),
        output: () => ingoingOutput(collapse, resolution),
      };
    },
  };
}
