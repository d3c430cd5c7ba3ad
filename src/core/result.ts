/** The version of the result object, of problem files and of output directories. */
export const FORMAT = 1;

export interface Estimate {
  readonly value: number;
  /** Absolute, or null where there is no estimate. */
  readonly error: number | null;
}

/** An estimate of an error, as a value of its own. */
export function errorAsValue(error: number): Estimate {
  return { value: Number(error.toPrecision(2)), error: null };
}

export type Row = Readonly<Record<string, number | string | null>>;

/** Columns of equal length. The first is the independent variable. */
export interface Series {
  readonly description: string;
  readonly columns: Readonly<Record<string, Float64Array>>;
}

export function seriesOfRows(
  description: string,
  names: readonly string[],
  rows: readonly (readonly number[])[],
): Series {
  const columns = names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]);
  return { description, columns: Object.fromEntries(columns) };
}

export interface Cost {
  readonly seconds: number;
  /** Cell updates on the hierarchy, repeats included. */
  readonly cells?: number;
  readonly reintegratedCells?: number;
  /** Cell updates on the auxiliary grids that make extended initial data. */
  readonly startupCells?: number;
  /** Cells of a uniform grid as fine as the finest level used. */
  readonly unigridCells?: number;
}

interface FigureBase {
  readonly title: string;
  readonly caption: string;
  /** The key of the series that it draws. */
  readonly series: string;
}

export interface LineFigure extends FigureBase {
  readonly kind: "lines";
  readonly x: {
    readonly column: string;
    readonly label: string;
    readonly log?: boolean;
    readonly range?: readonly [number, number];
  };
  readonly y: { readonly label: string; readonly log?: boolean; readonly range?: readonly [number, number] };
  readonly lines: readonly {
    readonly column: string;
    readonly label: string;
    readonly dots?: boolean;
    readonly dashed?: boolean;
  }[];
  /** A column of refinement levels, to shade the background by. */
  readonly levels?: string;
  /** The level that gets the darkest shade, if not the finest in that column. */
  readonly finest?: number;
  /** A place on the x axis to mark. */
  readonly marker?: { readonly at: number; readonly label: string };
}

export function lineFigure(
  title: string,
  series: string,
  rest: Omit<LineFigure, "kind" | "title" | "series">,
): LineFigure {
  return { kind: "lines", title, series, ...rest };
}

/** Lines in one style, from their labels by column. */
export function curves(labels: Readonly<Record<string, string>>, style?: { dots: true }): LineFigure["lines"] {
  return Object.entries(labels).map(([column, label]) => ({ column, label, ...style }));
}

/** Refinement levels over a square null domain, from the columns rvFrom, rvTo, ruFrom, ruTo and level. */
export interface NullMapFigure extends FigureBase {
  readonly kind: "nullMap";
  readonly size: number;
  /** x on the domain's diagonal. */
  readonly position: number;
  /** Events (x, t) along the worldline. */
  readonly worldline: readonly (readonly [number, number])[];
  /** rv of a slice to mark. */
  readonly slice: number;
}

export const MAP_COLUMNS: readonly string[] = ["xFrom", "xTo", "yFrom", "yTo", "level"];

/** Refinement levels over any plane, from rectangles in those columns. */
export interface LevelMapFigure extends FigureBase {
  readonly kind: "levelMap";
  readonly x: { readonly label: string; readonly range: readonly [number, number]; readonly log?: boolean };
  readonly y: { readonly label: string; readonly range: readonly [number, number] };
}

/** A column on a square of pixels, with x running fastest, and the outlines of some boxes. */
export interface FieldFigure extends FigureBase {
  readonly kind: "field";
  readonly column: string;
  readonly x: { readonly label: string; readonly range: readonly [number, number] };
  readonly y: FieldFigure["x"];
  /** Its width over its height, if that is not 1. */
  readonly aspect?: number;
  readonly outlines: readonly (readonly (readonly [number, number])[])[];
}

/** A path about the hole, from the columns x and y. */
export interface OrbitFigure extends FigureBase {
  readonly kind: "orbit";
}

/** What to draw, as data, so that one plotter serves every problem. */
export type Figure = LineFigure | NullMapFigure | LevelMapFigure | FieldFigure | OrbitFigure;

/** Every mode of a gravitational waveform, for the file layouts that other codes read. */
export interface SpinModes {
  readonly time: Float64Array;
  readonly strain: readonly SpinMode[];
  readonly psi4: readonly SpinMode[];
  /** Of waves that were extracted from a worldtube of this radius. */
  readonly extracted?: { readonly news: readonly SpinMode[]; readonly radius: number };
}

/** One mode of a field of spin weight −2, as a series in time. */
export interface SpinMode {
  readonly l: number;
  readonly m: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Modes as the columns of a series, such as re_l2_m-2. */
export function modeColumns(u: Float64Array, modes: readonly SpinMode[]): Series["columns"] {
  const pairs = modes.flatMap(({ l, m, re, im }) => [
    [`re_l${l}_m${m}`, re],
    [`im_l${l}_m${m}`, im],
  ]);
  return { u, ...Object.fromEntries(pairs) };
}

/** A box hierarchy at one time. A box runs over cells from `lo` up to `hi`, and holds field after field with x fastest. */
export interface Snapshot {
  readonly time: number;
  readonly levels: readonly {
    readonly spacing: number;
    readonly boxes: readonly {
      readonly lo: readonly number[];
      readonly hi: readonly number[];
      readonly values: Float64Array;
    }[];
  }[];
}

/** Grids to be looked at in other programs. */
export interface GridOutput {
  readonly dimensions: number;
  readonly centring: "cell" | "vertex";
  /** The corner of the cell (0, 0, 0). */
  readonly origin: readonly number[];
  readonly names: readonly string[];
  readonly snapshots: readonly Snapshot[];
}

/** What a problem computes. */
export interface Solution {
  /** One line that says what was solved. */
  readonly title: string;
  readonly values: Readonly<Record<string, Estimate>>;
  /** For people: what each of the values is. */
  readonly labels: Readonly<Record<string, string>>;
  readonly tables: Readonly<Record<string, readonly Row[]>>;
  readonly series: Readonly<Record<string, Series>>;
  readonly spinModes?: SpinModes;
  readonly grids?: GridOutput;
  readonly figures: readonly Figure[];
  /** Equations and conventions, for the head of each file. */
  readonly conventions: readonly string[];
  /** False if a tolerance was asked for and not reached. */
  readonly converged: boolean;
  /** How to read the numbers. */
  readonly notes: readonly string[];
  /** What may be wrong with them. */
  readonly warnings: readonly string[];
  readonly cost: Omit<Cost, "seconds">;
}

export interface Result<Values = Solution["values"]> extends Omit<Solution, "values"> {
  readonly values: Values;
  readonly format: number;
  readonly version: string;
  readonly problem: string;
  /** The user's own name for the run. */
  readonly label?: string;
  /** The input with every default filled in. Running it again gives the same result. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly cost: Cost;
}
