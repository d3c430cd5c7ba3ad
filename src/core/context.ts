export interface Progress {
  /** From 0 to 1 within the stage. */
  readonly fraction: number;
  /** What is being done, in a few words. */
  readonly stage: string;
}

export interface RunOptions {
  /** Aborting it stops the run, which rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

const REPORT_INTERVAL_MS = 100;

/** A solver's link to whoever runs it. A long loop calls `if (context.isDue()) await context.report(…)`. */
export class Context {
  private readonly options: RunOptions;
  private nextReport = 0;

  constructor(options: RunOptions = {}) {
    this.options = options;
  }

  isDue(): boolean {
    return performance.now() >= this.nextReport;
  }

  /** Passes on the progress, lets the event loop run, and throws if the run has been cancelled. */
  async report(fraction: number, stage: string): Promise<void> {
    const { signal, onProgress } = this.options;
    onProgress?.({ fraction, stage });
    // The first report comes before any work, and a short run should not wait on a timer.
    if (this.nextReport > 0) await new Promise((resolve) => setTimeout(resolve, 0));
    signal?.throwIfAborted();
    this.nextReport = performance.now() + REPORT_INTERVAL_MS;
  }
}
