import { Checkpoint, type Store, type TaskCall } from "./store.ts";
import type { Viewer } from "./viewer.ts";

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
  /** Whether even a lone task goes to it. */
  readonly takesAll?: boolean;
  run(call: TaskCall, signal?: AbortSignal): Promise<unknown>;
  /** Stops whatever is still running. */
  close(): Promise<void>;
}

/** What a front end lends to a run. */
export interface Resources {
  readonly executor?: Executor;
  readonly store?: Store;
  readonly viewer?: Viewer;
}

const REPORT_INTERVAL_MS = 100;

/** A solver's link to whoever runs it. A long loop calls `if (context.isDue()) await context.report(…)`. */
export class Context {
  private readonly options: RunOptions;
  private readonly resources: Resources;
  /** The task that this context serves, if it is not the whole run. */
  private readonly scope: TaskCall | undefined;
  /** When the next report is due. Tasks that run inline share it. */
  private clock = { nextReport: 0 };
  private inlineTime = 0;
  private checkpoints = 0;

  constructor(options: RunOptions = {}, resources: Resources = {}, scope?: TaskCall) {
    this.options = options;
    this.resources = resources;
    this.scope = scope;
  }

  /**
   * Runs a task on each input, unless the store has its output. The outputs are in order, and do not depend on where or
   * when they were computed.
   */
  async map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[], stage: string): Promise<Output[]> {
    const { executor, store } = this.resources;
    const calls = inputs.map((input): TaskCall => ({ task: task.name, input }));
    const outputs = calls.map((call) => store?.read("tasks", call) as Output);
    const missing = [...outputs.keys()].filter((k) => outputs[k] === undefined);
    let done = inputs.length - missing.length;
    const keep = (k: number, output: Output): void => {
      store?.write("tasks", calls[k], output);
      outputs[k] = output;
      done++;
    };

    const staysInline = (): boolean =>
      !executor || this.inlineTime < executor.patience || (missing.length === 1 && !executor.takesAll);
    let next = 0;
    for (; next < missing.length && staysInline(); next++) {
      const start = performance.now();
      const k = missing[next];
      const fraction = done / inputs.length;
      if (this.isDue()) await this.report(fraction, stage);
      keep(k, await task.run(inputs[k], this.within(calls[k], inputs.length > 1 ? { fraction, stage } : undefined)));
      this.inlineTime += performance.now() - start;
    }

    const elsewhere = missing.slice(next).map(async (k) => {
      keep(k, (await executor?.run(calls[k], this.options.signal)) as Output);
      if (this.isDue()) await this.report(done / inputs.length, stage);
    });
    await Promise.all(elsewhere);
    return outputs;
  }

  /** The context of a task that runs inline. If there is an `overall` progress, that is reported in place of its own. */
  private within(call: TaskCall, overall: Progress | undefined): Context {
    const { signal, onProgress } = this.options;
    const options = { signal, onProgress: overall ? () => onProgress?.(overall) : onProgress };
    const context = new Context(options, { store: this.resources.store }, call);
    context.clock = this.clock;
    return context;
  }

  /**
   * The checkpoint of the next long computation. A run makes the same ones in the same order each time, so their count
   * names them. `outline` is plain data that describes it, as a guard against a change of that order.
   */
  checkpoint<State>(outline: unknown): Checkpoint<State> {
    const key = { scope: this.scope, count: this.checkpoints++, outline };
    return new Checkpoint(this.resources.store, key, this.options.signal);
  }

  /** Whoever watches evolutions as they run. A task has no viewer, since it may run anywhere. */
  get viewer(): Viewer | undefined {
    return this.resources.viewer;
  }

  isDue(): boolean {
    return performance.now() >= this.clock.nextReport;
  }

  /** Passes on the progress, lets the event loop run, and throws if the run has been cancelled. */
  async report(fraction: number, stage: string): Promise<void> {
    const { clock } = this;
    const { signal, onProgress } = this.options;
    onProgress?.({ fraction, stage });
    // The first report comes before any work, and a short run should not wait on a timer.
    const waits = clock.nextReport > 0;
    clock.nextReport = performance.now() + REPORT_INTERVAL_MS;
    if (waits) await new Promise((resolve) => setTimeout(resolve, 0));
    signal?.throwIfAborted();
  }
}
