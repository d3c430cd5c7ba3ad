import type { Fault } from "./errors.ts";
import { quoted } from "./text.ts";

/** Bytes that one run's grids may take. */
export const MEMORY_LIMIT: number = 2 ** 31;

/** Cell updates that one evolution may be asked for: several hours on one core. */
export const WORK_LIMIT: number = 1e13;

/** Bytes: far above any problem file, and few enough that a data file given by mistake is refused at once. */
export const LARGEST_PROBLEM_FILE: number = 2 ** 24;

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 30) return `${Math.max(1, Math.round(bytes / 2 ** 20))} MiB`;
  return `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
}

/** The fault, if any, of a `request` that needs `bytes`. */
export function memoryFaults(request: string, bytes: number, wayOut: string): Fault[] {
  if (bytes <= MEMORY_LIMIT) return [];
  const limit = formatBytes(MEMORY_LIMIT);
  return [{ message: `${request} needs about ${formatBytes(bytes)}, beyond the memory limit of ${limit}. ${wayOut}` }];
}

const MOST_THREADS = 1024;

/** The fault, if any, of asking for `count` threads, which the user wrote as `given`. */
export function threadFaults(count: number | undefined, given: unknown = count): Fault[] {
  if (count === undefined || (Number.isInteger(count) && count >= 1 && count <= MOST_THREADS)) return [];
  const message = `threads = ${quoted(given)}: it must be a whole number from 1 to ${MOST_THREADS}.`;
  return [{ parameter: "threads", message }];
}
