import type { Progress } from "../core/context.ts";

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
