import { FORMAT, type Result } from "../core/result.ts";
import { tableCsv } from "./csv.ts";
import { gridsHdf5, SPECTRE_FILE, SXS_FILES, seriesHdf5, spectreHdf5, sxsHdf5 } from "./hdf5.ts";
import { resultJson, toJson } from "./json.ts";
import { seriesText } from "./series-text.ts";
import { VTK_FOLDER, vtkFiles } from "./vtk.ts";

// The files of a finished run, for an output folder and for downloads. The report is apart, since it needs a document.

export const RESULT = "result.json";
export const FIGURES = "figures.json";
export const REPORT = "report.html";
const HDF5 = "series.h5";
const GRIDS = "grids.h5";
const SWEEP = "sweep.csv";

export interface ResultFile {
  readonly name: string;
  content(): string | Uint8Array | Promise<Uint8Array>;
}

/** Whether a run might write a file of this name. */
export function isOutput(name: string): boolean {
  const fixed: string[] = [
    RESULT,
    FIGURES,
    HDF5,
    GRIDS,
    SPECTRE_FILE,
    REPORT,
    SWEEP,
    VTK_FOLDER,
    SXS_FILES.strain.name,
    SXS_FILES.psi4.name,
  ];
  return fixed.includes(name) || name.endsWith(".dat");
}

/** The most precious come first. */
export function resultFiles(result: Result): ResultFile[] {
  const { title, labels, conventions, figures, series, spinModes, grids, tables } = result;
  const extracted = spinModes?.extracted;
  const file = (name: string, content: ResultFile["content"]): ResultFile => ({ name, content });
  return [
    file(RESULT, () => resultJson(result)),
    ...(spinModes && extracted ? [file(SPECTRE_FILE, () => spectreHdf5(result, spinModes, extracted))] : []),
    ...(tables.sweep ? [file(SWEEP, () => tableCsv(tables.sweep, result.label))] : []),
    ...Object.entries(series).map(([name, each]) => file(`${name}.dat`, () => seriesText(result, each))),
    file(FIGURES, () => toJson({ format: FORMAT, title, labels, conventions, figures })),
    file(HDF5, () => seriesHdf5(result)),
    ...(["strain", "psi4"] as const).flatMap((which) =>
      spinModes ? [file(SXS_FILES[which].name, () => sxsHdf5(result, spinModes, which))] : [],
    ),
    ...(grids ? [file(GRIDS, () => gridsHdf5(result, grids)), ...vtkFiles(grids)] : []),
  ];
}

/** The name of the SVG file of a result's `index`-th figure. */
export function figureName(title: string, index: number): string {
  const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return `${[index + 1, ...words.slice(0, 6)].join("-")}.svg`;
}
