import { listOver, sumOver } from "../../core/collections.ts";
import { add, type Complex, distance, multiply, polar, ZERO } from "../../core/complex.ts";
import type { Result } from "../../core/result.ts";
import { dot } from "../../numerics/linear.ts";
import { toDirection } from "../../numerics/sphere/atlas.ts";
import { atMost, type Check, inTurn } from "../checks.ts";
import { harmonic } from "./fields.ts";

// Comparisons between runs of one command, in units of their errors.

/** A rotation about no special axis, by its rows. */
export const ROTATION = [
  [2 / 7, 3 / 7, 6 / 7],
  [-6 / 7, -2 / 7, 3 / 7],
  [3 / 7, -6 / 7, 2 / 7],
];

/** The formula in x, y and z of the same data, once they have been turned by that rotation. */
function rotateFormula(formula: string): string {
  const turnedBack = (axis: number): string => ROTATION.map((row, k) => `(${row[axis]})*${"xyz"[k]}`).join(" + ");
  return formula.replace(/\b[xyz]\b/g, (name) => `(${turnedBack("xyz".indexOf(name))})`);
}

interface Mode {
  readonly l: number;
  readonly m: number;
  readonly error: number;
  at(row: number): Complex;
}

function readModes({ series, tables }: Result, wave: string): Mode[] {
  const { columns } = series[wave];
  return tables.modes.flatMap(({ l, m, [`${wave}Error`]: error }) => {
    const [re, im] = [`re_l${l}_m${m}`, `im_l${l}_m${m}`].map((name) => columns[name]);
    const at = (row: number): Complex => ({ re: re[row], im: im[row] });
    return re ? [{ l: Number(l), m: Number(m), error: Number(error), at }] : [];
  });
}

const countRows = (wave: string, ...results: Result[]): number =>
  Math.min(...results.map(({ series }) => series[wave].columns.u.length));

/** Modes below this share of the largest error are round-off, and have no error of their own that means much. */
const ROUND_OFF = 1e-6;

/** The values and every mode of a wave on another backend are those of a `reference`, within the errors of the two. */
export function checkAgreement(name: string, other: Result, reference: Result, wave: string): Check[] {
  const values = Object.entries(other.values).flatMap(([key, { value, error }]) => {
    const own = reference.values[key];
    return error === null || !own ? [] : [Math.abs(value - own.value) / (error + Number(own.error))];
  });
  const [modes, own] = [other, reference].map((result) => readModes(result, wave));
  const floor = ROUND_OFF * Math.max(...modes.map(({ error }) => error));
  const gaps = modes.map(({ at, error }, n) => {
    const largest = Math.max(
      ...listOver(countRows(wave, other, reference), (row) => distance(at(row), own[n].at(row))),
    );
    return largest / (error + own[n].error + floor);
  });
  return [
    atMost(`${name}: largest gap of a value, over the errors`, Math.max(...values), 0, 1),
    atMost(`  of a mode of the ${wave}`, Math.max(...gaps), 0, 1),
  ];
}

/** The wave of the rotated data, in some directions, is that of the first in the directions that they came from. */
export function checkRotation(name: string, rotated: Result, reference: Result, wave: string, spin: number): Check {
  const rotate = (vector: readonly number[]): number[] => ROTATION.map((row) => dot(row, vector));
  const gaps = listOver(12, (k) => {
    const [θ, φ] = [0.2 + 0.24 * k, 2.4 * k];
    const [x, y, z] = rotate(toDirection(θ, φ));
    const [toθ, toφ] = [Math.acos(z), Math.atan2(y, x)];
    // The rotation carries e_θ to a vector at this angle from the e_θ of the new place.
    const carried = rotate(toDirection(θ + Math.PI / 2, φ));
    const turn = Math.atan2(
      dot(carried, [-Math.sin(toφ), Math.cos(toφ), 0]),
      dot(carried, toDirection(toθ + Math.PI / 2, toφ)),
    );
    const sides = [
      { modes: readModes(reference, wave), place: [θ, φ] as const, phase: polar(1, spin * turn) },
      { modes: readModes(rotated, wave), place: [toθ, toφ] as const, phase: polar(1, 0) },
    ].map(({ modes, place, phase }) => {
      const weights = modes.map(({ l, m }) => multiply(phase, harmonic(spin, l, m)(...place)));
      return {
        at: (row: number) => modes.reduce((sum, mode, n) => add(sum, multiply(weights[n], mode.at(row))), ZERO),
        error: sumOver(modes, ({ error }, n) => error * distance(weights[n], ZERO)),
      };
    });
    const rows = listOver(countRows(wave, rotated, reference), (row) => distance(sides[0].at(row), sides[1].at(row)));
    return Math.max(...rows) / (sides[0].error + sides[1].error);
  });
  return atMost(`${name}: gap of the rotated ${wave}, over the errors`, Math.max(...gaps), 0, 1);
}

/**
 * Solves for the `formula` of a parameter on harmonics, then rotated, and then on both kinds of patches at order 4 and a
 * `tolerance`. `spins` names the waves that are compared.
 */
export async function checkSpheres(
  solve: (parameters: object) => Promise<Result>,
  [parameter, formula]: readonly [string, string],
  tolerance: number,
  spins: Readonly<Record<string, number>>,
): Promise<Check[]> {
  const reference = await solve({ [parameter]: formula });
  const rotated = await solve({ [parameter]: rotateFormula(formula) });
  const onPatches = await inTurn(["cubed", "stereographic"], async (sphere) => {
    const result = await solve({ [parameter]: formula, sphere, order: 4, tolerance });
    return Object.keys(spins).flatMap((wave) => checkAgreement(sphere, result, reference, wave));
  });
  const turned = Object.entries(spins).map(([wave, spin]) => checkRotation("spectral", rotated, reference, wave, spin));
  return [...onPatches, ...turned];
}
