import type { TaskCall } from "../core/store.ts";
import { type Outcome, runTask } from "../problems/tasks.ts";
import { openStore, type StoreSettings } from "./store.ts";

export default function work({ call, store }: { call: TaskCall; store?: StoreSettings }): Promise<Outcome> {
  return runTask(call, store && openStore(store));
}
