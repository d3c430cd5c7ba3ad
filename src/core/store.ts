/** Outputs of finished tasks, and the states of evolutions under way. */
export type Shelf = "tasks" | "checkpoints";

/** Where a run keeps its work, so that it can be resumed. Keys and values are plain data, with Float64Arrays. */
export interface Store {
  /** Seconds between the checkpoints of an evolution. */
  readonly interval: number;
  /** Undefined if nothing is kept under the key. */
  read(shelf: Shelf, key: unknown): unknown;
  write(shelf: Shelf, key: unknown, value: unknown): void;
}

/** The key of a task's output. */
export interface TaskCall {
  readonly task: string;
  readonly input: unknown;
}

/** The saved state of one long computation. Without a store it does nothing. */
export class Checkpoint<State> {
  private readonly store: Store | undefined;
  private readonly key: unknown;
  private readonly signal: AbortSignal | undefined;
  private savedAt = performance.now();
  private exists = false;

  constructor(store: Store | undefined, key: unknown, signal?: AbortSignal) {
    this.store = store;
    this.key = key;
    this.signal = signal;
  }

  restore(): State | undefined {
    const state = this.store?.read("checkpoints", this.key) as State | undefined;
    this.exists = state !== undefined;
    return state;
  }

  /** Saves if the interval has passed, or the run is being stopped. */
  offer(state: () => State): void {
    if (!this.store) return;
    if (this.signal?.aborted || performance.now() - this.savedAt >= 1000 * this.store.interval) this.save(state);
  }

  /** Saves the end of a computation that was long enough to be saved before, so that none of it is done again. */
  finish(state: () => State): void {
    if (this.exists) this.save(state);
  }

  private save(state: () => State): void {
    this.store?.write("checkpoints", this.key, state());
    this.savedAt = performance.now();
    this.exists = true;
  }
}
