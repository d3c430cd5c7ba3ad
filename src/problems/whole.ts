import type { Task } from "../core/context.ts";
import type { Solution } from "../core/result.ts";
import { prepare } from "./prepare.ts";
import type { Plan } from "./problem.ts";
import { findEntry } from "./registry.ts";

export interface Posed {
  readonly problem: string;
  readonly parameters: Plan["parameters"];
  readonly revision?: number;
}

/** Where results have been corrected since the first release. A `revision` keeps its stored ones from serving. */
const CORRECTED: Readonly<Record<string, (parameters: Plan["parameters"]) => unknown>> = {
  cauchy: ({ centring, levels }) => centring === "cell" && levels !== 0,
  collapse: () => true,
  critical: () => true,
  elliptic: ({ cells }) => !cells,
  evolve: ({ tolerance, potential, source, initialData }) => tolerance && (potential ?? source ?? initialData),
  extract: ({ analytic }) => !analytic,
  ringdown: ({ potential, spin }) => potential ?? spin,
  "self-force": ({ radius, spin }) => spin || !(Number(radius) >= 6),
  spectral: ({ tolerance }) => tolerance,
  waveform: () => true,
};

export function pose(problem: string, parameters: Plan["parameters"]): Posed {
  return { problem, parameters, ...(CORRECTED[problem]?.(parameters) ? { revision: 1 } : {}) };
}

/** A problem as one task, for an executor that must take even work that cannot be divided. */
export const wholeProblem: Task<Posed, Solution> = {
  name: "wholeProblem",
  async run({ problem, parameters }, context) {
    const plan = prepare((await findEntry(problem).load()).problem, parameters);
    const solution = await plan.solve(context);
    return { ...solution, warnings: [...plan.warnings, ...solution.warnings] };
  },
};

export function asOneTask(problem: string, plan: Plan): Plan {
  const posed = pose(problem, plan.parameters);
  return { ...plan, warnings: [], solve: async (context) => (await context.map(wholeProblem, [posed], problem))[0] };
}
