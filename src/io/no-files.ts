import type { InputFile } from "./input-file.ts";

/** What stands in for node/input-file.ts outside Node. */
export function openPath(_path: string): InputFile {
  throw new Error("a page cannot open a file by its name, so drop the file on it");
}
