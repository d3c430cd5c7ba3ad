import type { Progress } from "../core/context.ts";
import { ProgressLine } from "../io/progress-line.ts";

const CLEAR_LINE = "\r\u001b[K";

/** A run shorter than this shows nothing. */
const PATIENCE_MS = 500;

/** Runs `work` with its progress on standard error, if that is wanted and is a terminal. */
export async function withProgress<T>(
  wanted: boolean,
  work: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (!wanted || !process.stderr.isTTY) return work();
  const line = new ProgressLine();
  const start = performance.now();
  try {
    return await work((progress) => {
      const now = performance.now();
      const text = line.text(progress, now);
      if (now - start > PATIENCE_MS) process.stderr.write(CLEAR_LINE + text);
    });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
