import { Context, type Task } from "../core/context.ts";
import { RunError } from "../core/errors.ts";

/** Every task that `context.map` may send elsewhere. */
const tasks: Readonly<Record<string, () => Promise<Task<never, unknown>>>> = {
  circularMode: async () => (await import("../solvers/circular/mode.ts")).circularMode,
  orbitMode: async () => (await import("../solvers/orbit/mode.ts")).orbitMode,
};

/** What comes back from elsewhere. An error would lose its class on the way, so a failed run is returned as text. */
export type Outcome = { readonly output: unknown } | { readonly failure: string };

export async function runTask(name: string, input: unknown): Promise<Outcome> {
  const task = await tasks[name]();
  try {
    return { output: await task.run(input as never, new Context()) };
  } catch (error) {
    if (error instanceof RunError) return { failure: error.message };
    throw error;
  }
}

export function outputOf(outcome: Outcome): unknown {
  if ("failure" in outcome) throw new RunError(outcome.failure);
  return outcome.output;
}
