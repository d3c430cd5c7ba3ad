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
  /** Threads for work that can run side by side. By default, one for each core once a run has proved long. */
  readonly threads?: number;
}

/** A pure function of plain data, with a name by which another thread can find it. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input, context: Context): Promise<Output>;
}

/** Somewhere other than this thread to run tasks. */
export interface Executor {
  /** Milliseconds of tasks to run inline first, since starting it has a cost. */
  readonly patience: number;
  run(task: string, input: unknown, signal?: AbortSignal): Promise<unknown>;
  /** Stops whatever is still running. */
  close(): Promise<void>;
}

const REPORT_INTERVAL_MS = 100;

/** A solver's link to whoever runs it. A long loop calls `if (context.isDue()) await context.report(…)`. */
export class Context {
  private readonly options: RunOptions;
  private readonly executor: Executor | undefined;
  private nextReport = 0;
  private inlineTime = 0;
  /** While a task runs inline, the progress of the whole map is reported in place of its own. */
  private overall: Progress | undefined;

  constructor(options: RunOptions = {}, executor?: Executor) {
    this.options = options;
    this.executor = executor;
  }

  /** Runs a task on each input. The outputs are in order, and do not depend on where they were computed. */
  async map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[], stage: string): Promise<Output[]> {
    const { executor } = this;
    const outputs: Output[] = [];
    const staysInline = (): boolean => !executor || this.inlineTime < executor.patience || inputs.length === 1;
    while (outputs.length < inputs.length && staysInline()) {
      const start = performance.now();
      const fraction = outputs.length / inputs.length;
      this.overall = inputs.length > 1 ? { fraction, stage } : undefined;
      if (this.isDue()) await this.report(fraction, stage);
      outputs.push(await task.run(inputs[outputs.length], this));
      this.inlineTime += performance.now() - start;
    }
    this.overall = undefined;

    let done = outputs.length;
    const elsewhere = inputs.slice(done).map(async (input) => {
      const output = await executor?.run(task.name, input, this.options.signal);
      done++;
      if (this.isDue()) await this.report(done / inputs.length, stage);
      return output as Output;
    });
    return [...outputs, ...(await Promise.all(elsewhere))];
  }

  isDue(): boolean {
    return performance.now() >= this.nextReport;
  }

  /** Passes on the progress, lets the event loop run, and throws if the run has been cancelled. */
  async report(fraction: number, stage: string): Promise<void> {
    const { signal, onProgress } = this.options;
    onProgress?.(this.overall ?? { fraction, stage });
    // The first report comes before any work, and a short run should not wait on a timer.
    if (this.nextReport > 0) await new Promise((resolve) => setTimeout(resolve, 0));
    signal?.throwIfAborted();
    this.nextReport = performance.now() + REPORT_INTERVAL_MS;
  }
}
