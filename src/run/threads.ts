import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import type { Executor } from "../core/context.ts";
import { outputOf } from "../problems/tasks.ts";
import type { StoreSettings } from "./store.ts";

/** About what it costs to start the threads and warm them up. */
const PATIENCE_MS = 700;

/** Worker threads, started when first needed. Without a count, there is one for each core, for long runs only. */
export function threadPool(threads?: number, store?: StoreSettings): Executor | undefined {
  const count = threads ?? availableParallelism();
  if (count === 1) return undefined;
  let starting: Promise<Piscina> | undefined;
  const filename = new URL("./worker.js", import.meta.url).href;
  return {
    patience: threads === undefined ? PATIENCE_MS : 0,
    async run(call, signal) {
      // The parent's flags, such as --input-type, need not suit a worker.
      starting ??= import("piscina").then(
        ({ Piscina }) => new Piscina({ filename, minThreads: count, maxThreads: count, execArgv: [] }),
      );
      const pool = await starting;
      try {
        signal?.throwIfAborted();
        return outputOf(await pool.run({ call, store }, { signal: signal && AbortSignal.any([signal]) }));
      } catch (error) {
        throw signal?.aborted ? signal.reason : error;
      }
    },
    async close() {
      await (await starting)?.destroy();
    },
  };
}
