import { type Outcome, runTask } from "../problems/tasks.ts";

export default function work({ task, input }: { task: string; input: unknown }): Promise<Outcome> {
  return runTask(task, input);
}
