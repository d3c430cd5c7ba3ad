import type { Progress } from "../core/context.ts";

const CLEAR_LINE = "\r\u001b[K";

/** A run shorter than this shows nothing. */
const PATIENCE_MS = 500;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Turns reports into lines of text. Refinement changes the pace of a run, so the time left goes by the recent pace. */
export class ProgressLine {
  private history: (Progress & { readonly time: number })[] = [];

  /** `time` is in milliseconds. */
  text(progress: Progress, time: number): string {
    const { stage, fraction } = progress;
    this.history = [...this.history.filter((earlier) => earlier.stage === stage).slice(-30), { ...progress, time }];
    const [oldest] = this.history;
    const pace = (time - oldest.time) / 1000 / (fraction - oldest.fraction);
    const left = pace > 0 && Number.isFinite(pace) ? `, about ${duration(pace * (1 - fraction))} left` : "";
    return `${stage}: ${Math.floor(100 * fraction)}%${left}`;
  }
}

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
