import { InputError } from "../core/errors.ts";
import { suggestion } from "../core/suggest.ts";
import { alternatives, plainName, quoted } from "../core/text.ts";
import type { Problem } from "./problem.ts";

/** A problem's name and summary, which is all that `nullcone --help` needs, and the way to load the rest. */
export interface Entry {
  readonly name: string;
  readonly summary: string;
  /** Whether it divides its work by `context.map`. */
  readonly hasTasks?: boolean;
  /** The names of the data files that a page hands to it. */
  readonly reads?: RegExp;
  load(): Promise<{ problem: Problem }>;
}

const ENTRIES = [
  {
    name: "evolve",
    summary: "evolve one mode of a field, from a pulse or an orbiting charge",
    load: () => import("./evolve/problem.ts"),
  },
  {
    name: "flux",
    summary: "compute the energy and angular momentum that an orbiting particle radiates",
    hasTasks: true,
    load: () => import("./flux/problem.ts"),
  },
  {
    name: "self-force",
    summary: "compute the self-force on an orbiting scalar charge",
    hasTasks: true,
    load: () => import("./self-force/problem.ts"),
  },
  {
    name: "ringdown",
    summary: "ring a black hole, and measure its quasi-normal frequency and its tail",
    load: () => import("./ringdown/problem.ts"),
  },
  {
    name: "waveform",
    summary: "compute the gravitational waveform of a particle on any orbit",
    hasTasks: true,
    load: () => import("./waveform/problem.ts"),
  },
  {
    name: "collapse",
    summary: "evolve a self-gravitating scalar field, to dispersal or a black hole",
    load: () => import("./collapse/problem.ts"),
  },
  {
    name: "critical",
    summary: "find the threshold of collapse, its echoing period and its mass exponent",
    hasTasks: true,
    load: () => import("./critical/problem.ts"),
  },
  {
    name: "cauchy",
    summary: "evolve a wave, a fluid or BSSN on refined boxes, in one, two or three dimensions",
    load: () => import("./cauchy/problem.ts"),
  },
  {
    name: "initial-data",
    summary: "solve for black holes with momentum and spin, or a Brill wave, and their masses",
    load: () => import("./initial-data/problem.ts"),
  },
  {
    name: "elliptic",
    summary: "solve your own equation ∇²u + s(u, x) = 0, adaptively or around holes",
    load: () => import("./elliptic/problem.ts"),
  },
  {
    name: "extract",
    summary: "take a simulation's worldtube data to the waveform at null infinity",
    reads: /(h5|\.hdf5?)$/i,
    load: () => import("./extract/problem.ts"),
  },
  {
    name: "robinson-trautman",
    summary: "let a distorted black hole settle down, and find its waves and its loss of mass",
    load: () => import("./robinson-trautman/problem.ts"),
  },
  {
    name: "bondi",
    summary: "evolve strong axisymmetric gravitational waves from a vertex to null infinity",
    load: () => import("./bondi/problem.ts"),
  },
  {
    name: "scalar-cones",
    summary: "evolve a 3D scalar field on null cones: in flat space, about a hole, or with gravity",
    load: () => import("./scalar-cones/problem.ts"),
  },
  {
    name: "spectral",
    summary: "solve a Teukolsky field, a star or a free boundary spectrally in space and time",
    load: () => import("./spectral/problem.ts"),
  },
  {
    name: "converge",
    summary: "measure the order of an evolution by replaying it on finer grids",
    load: () => import("./converge/problem.ts"),
  },
] as const;

export const registry: readonly Entry[] = ENTRIES;

export type ProblemName = (typeof ENTRIES)[number]["name"];

/** The type of a problem, with those of its schema and its values. */
export type Registered<Name> = Awaited<
  ReturnType<Extract<(typeof ENTRIES)[number], { name: Name }>["load"]>
>["problem"];

export function findEntry(name: string): Entry {
  const entry = registry.find((each) => each.name === name);
  if (!entry) throw new Error(`No problem is named ${name}.`);
  return entry;
}

/** The problem that the file at `path` names, in any spelling. */
export function findEntryForFile(path: string, named: string | undefined): Entry {
  const entry = registry.find(({ name }) => plainName(name) === plainName(named ?? ""));
  if (entry) return entry;
  const names = registry.map(({ name }) => name);
  const found = named === undefined ? 'no line problem = "…"' : `problem = ${quoted(named)}`;
  throw new InputError(`${path} has ${found}: it must name ${alternatives(names)}.${suggestion(named ?? "", names)}`);
}
