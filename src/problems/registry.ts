import type { Problem } from "./problem.ts";
import type { Case } from "./verification.ts";

/** A problem's name and summary, which is all that `nullcone --help` needs, and the way to load the rest. */
export interface Entry {
  readonly name: string;
  readonly summary: string;
  load(): Promise<{ problem: Problem }>;
  loadCases(): Promise<{ cases: readonly Case[] }>;
}

export const registry: readonly Entry[] = [
  {
    name: "evolve",
    summary: "evolve one mode of a field, from a pulse or an orbiting charge",
    load: () => import("./evolve/problem.ts"),
    loadCases: () => import("./evolve/cases.ts"),
  },
  {
    name: "converge",
    summary: "measure the order of an evolution by replaying it on finer grids",
    load: () => import("./converge/problem.ts"),
    loadCases: () => import("./converge/cases.ts"),
  },
];
