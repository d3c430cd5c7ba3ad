import type { Result } from "../core/result.ts";

let filesMade = 0;

/** The bytes of an HDF5 file with a group for each series, and in it a dataset for each column. */
export async function seriesHdf5(result: Result): Promise<Uint8Array> {
  const { ready, File } = await import("h5wasm");
  // This build of the library writes to a file system in memory, in Node as in browsers.
  const { FS } = await ready;
  const path = `series-${filesMade++}.h5`;
  const file = new File(path, "w");
  file.create_attribute("format", result.format, [], "<i");
  file.create_attribute("version", result.version);
  file.create_attribute("problem", result.problem);
  file.create_attribute("parameters", JSON.stringify(result.parameters));
  file.create_attribute("conventions", result.conventions.join("\n"));
  for (const [name, { description, columns }] of Object.entries(result.series)) {
    const group = file.create_group(name);
    group.create_attribute("description", description);
    for (const [column, data] of Object.entries(columns)) group.create_dataset({ name: column, data });
  }
  file.close();
  const bytes = FS.readFile(path);
  FS.unlink(path);
  return bytes;
}
