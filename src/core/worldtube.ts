// What a reader of worldtube files hands to the solver.

/** The datasets of metric data, without ".dat": ten components, their radial derivatives, and their time derivatives. */
export const METRIC_DATASETS: readonly string[] = ["", "Dr", "Dt"].flatMap((prefix) =>
  ["gxx", "gxy", "gxz", "gyy", "gyz", "gzz", "Shiftx", "Shifty", "Shiftz", "Lapse"].map((name) => prefix + name),
);

/** Those of Bondi data. The first five are complex. */
export const BONDI_DATASETS: readonly string[] = ["J", "DrJ", "H", "U", "Q", "Beta", "W", "R", "DuR"];

export const isComplexDataset = (name: string): boolean => BONDI_DATASETS.slice(0, 5).includes(name);

/** What a column holds of a mode: its real part, 0, or its imaginary part, 1. */
export interface ModalColumn {
  readonly l: number;
  readonly m: number;
  readonly part: number;
}

export interface WorldtubeLayout {
  readonly form: "metric" | "bondi";
  readonly lmax: number;
  /** For modal data: each dataset's columns after the time. A real field may have no negative m. */
  readonly columns?: readonly (readonly ModalColumn[])[];
}

export interface WorldtubeRecords extends WorldtubeLayout {
  /** Each dataset's columns after the time, interpolated. They last until the next call. */
  valuesAt(time: number): readonly Float64Array[];
}
