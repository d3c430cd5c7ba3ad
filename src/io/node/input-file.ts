import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { InputFile } from "../input-file.ts";
import { reasonFor } from "./files.ts";

/** Throws an error whose message is the reason. */
export function openPath(path: string): InputFile {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    const descriptor = openSync(path, "r");
    return {
      size: stats.size,
      read: (into, position) => readSync(descriptor, into, 0, into.length, position),
      close: () => closeSync(descriptor),
    };
  } catch (error) {
    throw new Error(reasonFor(error));
  }
}
