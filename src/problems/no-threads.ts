import type { Executor } from "../core/context.ts";

/** What the library uses outside Node in place of run/threads.ts: every task runs inline. */
export function threadPool(_threads?: number): Executor | undefined {
  return undefined;
}
