import type { File } from "h5wasm";
import type { Result, SpinModes } from "../core/result.ts";

let filesMade = 0;

/** The bytes of an HDF5 file that holds the result's input and conventions, and whatever `fill` adds. */
async function hdf5File(result: Result, fill: (file: File) => void): Promise<Uint8Array> {
  const h5 = await import("h5wasm");
  // This build of the library writes to a file system in memory, in Node as in browsers.
  const { FS } = await h5.ready;
  const path = `file-${filesMade++}.h5`;
  const file = new h5.File(path, "w");
  file.create_attribute("format", result.format, [], "<i");
  file.create_attribute("version", result.version);
  file.create_attribute("problem", result.problem);
  file.create_attribute("parameters", JSON.stringify(result.parameters));
  file.create_attribute("conventions", result.conventions.join("\n"));
  fill(file);
  file.close();
  const bytes = FS.readFile(path);
  FS.unlink(path);
  return bytes;
}

/** A group for each series, and in it a dataset for each column. */
export function seriesHdf5(result: Result): Promise<Uint8Array> {
  return hdf5File(result, (file) => {
    for (const [name, { description, columns }] of Object.entries(result.series)) {
      const group = file.create_group(name);
      group.create_attribute("description", description);
      for (const [column, data] of Object.entries(columns)) group.create_dataset({ name: column, data });
    }
  });
}

/** The `sxs` package infers a file's contents from these prefixes, and from DataType. */
export const SXS_FILES = {
  strain: { name: "rhOverM_nullcone.h5", dataType: 1 },
  psi4: { name: "rMPsi4_nullcone.h5", dataType: 3 },
} as const;

/** The SXS/NRAR layout. The group has the name that readers look for, though these modes need no extrapolation. */
export function sxsHdf5(
  result: Result,
  { time, ...sets }: SpinModes,
  which: keyof typeof SXS_FILES,
): Promise<Uint8Array> {
  return hdf5File(result, (file) => {
    const group = file.create_group("Extrapolated_N2.dir");
    const flags = { FrameType: 1, DataType: SXS_FILES[which].dataType, RIsScaledOut: 1, MIsScaledOut: 1 };
    for (const [name, value] of Object.entries(flags)) group.create_attribute(name, value, [], "<i");
    for (const { l, m, re, im } of sets[which]) {
      const data = new Float64Array(3 * time.length).map((_, at) => [time, re, im][at % 3][Math.floor(at / 3)]);
      const dataset = group.create_dataset({ name: `Y_l${l}_m${m}.dat`, data, shape: [time.length, 3] });
      dataset.create_attribute("ell", l, [], "<i");
      dataset.create_attribute("m", m, [], "<i");
    }
  });
}
