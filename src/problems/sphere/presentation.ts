import { listOver, mapValues } from "../../core/collections.ts";
import {
  curves,
  type Estimate,
  type FieldFigure,
  type LineFigure,
  lineFigure,
  modeColumns,
  type Row,
  type Series,
  type Solution,
  type SpinMode,
} from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { measurePeak, nameQuantities } from "../../methods/observation.ts";
import type { Studied } from "../../methods/refine/angles-and-rays.ts";
import type { Measured } from "../../methods/refine/observed.ts";
import { verdict } from "../../methods/refine/verdict.ts";
import { spinHarmonics } from "../../numerics/harmonics.ts";
import { describeGrid } from "../../numerics/sphere/backends.ts";

// What the problems on null cones show alike: values, modes at scri, and a map of the sphere.

export const STRAIN_CONVENTIONS: readonly string[] = [
  "Strain = r (h_plus - i h_cross) = sum of h_lm (-2)Y_lm, with (-2)Y_22 = sqrt(5/64 pi) (1 + cos theta)^2 exp(2 i phi).",
  "News = d Strain/dt, and Psi4 = -d^2 Strain/dt^2, as in SpECTRE. The Einstein Toolkit has the opposite sign.",
];

export const WAVE_DESCRIPTIONS: Readonly<Record<string, string>> = {
  field: "The modes of r phi, on the complex Y_lm.",
  strain: "The modes of r h.",
  news: "The modes of the news.",
  psi4: "The modes of r Psi4.",
};

/** The errors of a column, or of each mode of some waves. Null where they are not known. */
function selectErrors({ observation, errors }: Measured, wanted: string): (number | null)[] {
  const names = nameQuantities(observation);
  return Array.from(
    errors.filter((_, k) => names[k] === wanted),
    (error) => (Number.isFinite(error) ? error : null),
  );
}

/** A column on the last cone. Its error is the largest on any cone. */
export function readLast(studied: Measured, name: string): Estimate {
  return { value: Number(studied.observation.history[name].at(-1)), error: selectErrors(studied, name)[0] };
}

export function listBondiTimes(modes: readonly SpinMode[], outputStep: number): Float64Array {
  return modes[0].re.map((_, row) => row * outputStep);
}

export function findStrongest(modes: readonly SpinMode[]): SpinMode {
  const positive = modes.filter(({ m }) => m >= 0);
  const peaks = positive.map(measurePeak);
  return positive[peaks.indexOf(Math.max(...peaks))] ?? positive[0];
}

/** The series of every wave; the table of their modes; and, if there is a strain, its files. */
export function presentWaves(studied: Measured, outputStep: number): Pick<Solution, "series" | "tables" | "spinModes"> {
  const { waves } = studied.observation;
  const rows = new Map<string, Row>();
  for (const [name, modes] of Object.entries(waves)) {
    const errors = selectErrors(studied, name);
    for (const [n, mode] of modes.entries()) {
      const { l, m } = mode;
      const blank = Object.keys(waves).flatMap((each) => [`${each}Peak`, `${each}Error`].map((key) => [key, null]));
      const row = rows.get(`${l} ${m}`) ?? { l, m, ...Object.fromEntries(blank) };
      rows.set(`${l} ${m}`, { ...row, [`${name}Peak`]: measurePeak(mode), [`${name}Error`]: errors[n] });
    }
  }
  const { strain, psi4 } = waves;
  return {
    series: mapValues(waves, (modes, name) => ({
      description: WAVE_DESCRIPTIONS[name],
      columns: modeColumns(listBondiTimes(modes, outputStep), modes),
    })),
    tables: { modes: [...rows.values()] },
    spinModes: strain && { time: listBondiTimes(strain, outputStep), strain, psi4 },
  };
}

export function presentHistory({ observation }: Measured, description: string, names: readonly string[]): Series {
  const columns = names.map((name) => [name, observation.history[name]]);
  return { description, columns: { u: Float64Array.from(observation.cones), ...Object.fromEntries(columns) } };
}

export function modeFigure(title: string, series: string, label: string, { l, m }: SpinMode): LineFigure {
  return lineFigure(title, series, {
    caption: `The strongest mode, (${l}, ${m}), at null infinity.`,
    x: { column: "u", label: "Bondi time" },
    y: { label: `${label}, mode (${l}, ${m})` },
    lines: curves({ [`re_l${l}_m${m}`]: "Re", [`im_l${l}_m${m}`]: "Im" }),
  });
}

const PIXELS = 120;

/** A field at scri over the whole sphere, when it is strongest: its modulus, or for spin 0 its value. */
export function mapSphere(
  modes: readonly SpinMode[],
  spin: number,
  timeAt: (row: number) => number,
  name: string,
): { series: Series; figure: FieldFigure } {
  const power = modes[0].re.map((_, row) => modes.reduce((sum, { re, im }) => sum + re[row] ** 2 + im[row] ** 2, 0));
  const row = power.reduce((best, each, k) => (each > power[best] ? k : best), 0);
  const lmax = modes[modes.length - 1].l;
  const [longitude, latitude, value] = [0, 1, 2].map(() => new Float64Array(PIXELS ** 2));
  for (let ring = 0; ring < PIXELS; ring++) {
    const θ = Math.PI * (1 - (ring + 0.5) / PIXELS);
    const orders = listOver(2 * lmax + 1, (k) => ({ m: k - lmax, re: 0, im: 0 }));
    const harmonics = orders.map(({ m }) => spinHarmonics(spin, m, lmax, θ));
    for (const { l, m, re, im } of modes) {
      orders[m + lmax].re += harmonics[m + lmax][l] * re[row];
      orders[m + lmax].im += harmonics[m + lmax][l] * im[row];
    }
    for (let meridian = 0, pixel = ring * PIXELS; meridian < PIXELS; meridian++, pixel++) {
      const φ = (2 * Math.PI * (meridian + 0.5)) / PIXELS;
      const real = orders.reduce((sum, { m, re, im }) => sum + re * Math.cos(m * φ) - im * Math.sin(m * φ), 0);
      const imaginary = orders.reduce((sum, { m, re, im }) => sum + im * Math.cos(m * φ) + re * Math.sin(m * φ), 0);
      longitude[pixel] = (180 * φ) / Math.PI;
      latitude[pixel] = 90 - (180 * θ) / Math.PI;
      value[pixel] = spin === 0 ? real : Math.hypot(real, imaginary);
    }
  }
  const what = `${spin === 0 ? "The" : "The modulus of the"} ${name} at Bondi time ${short(timeAt(row))}`;
  return {
    series: { description: `${what}, over the sphere, in degrees.`, columns: { longitude, latitude, value } },
    figure: {
      kind: "field",
      title: `The ${name} on the sky`,
      caption: `${what}, when it is strongest, from its modes up to l = ${lmax}.`,
      series: "sky",
      column: "value",
      x: { label: "φ, in degrees", range: [0, 360] },
      y: { label: "latitude, in degrees", range: [-90, 90] },
      aspect: 2,
      outlines: [],
    },
  };
}

type Judgement = Pick<Solution, "converged" | "warnings" | "notes" | "cost">;

/** Whether the tolerance was met; why not, after a sentence on the `cause`; and the `grid` that was used. */
export function judgeMeasured(measured: Measured, tolerance: number, grid: string, cause = ""): Judgement {
  const { observation, error, isWorkLimited, cells } = measured;
  const remedy = isWorkLimited
    ? "A finer run would be long: raise maxCells to allow it."
    : "No finer run would lessen it.";
  const { converged, warnings } = verdict(error, tolerance, `${cause}${remedy}`);
  const end = `The results go up to u = ${short(Number(observation.cones.at(-1)))}.`;
  return {
    converged: converged && observation.stop === undefined,
    warnings: observation.stop === undefined ? warnings : [`${observation.stop} ${end}`],
    notes: [`The run used ${grid}. Each error is the largest at any time.`],
    cost: { cells },
  };
}

export function judgeStudy(studied: Studied, tolerance: number): Judgement {
  const { error, angularError, sphere } = studied;
  const cause = 2 * angularError > error ? "the grid on the sphere" : "the steps along the rays and in time";
  return judgeMeasured(studied, tolerance, describeGrid(sphere), `Most of it is from ${cause}. `);
}
