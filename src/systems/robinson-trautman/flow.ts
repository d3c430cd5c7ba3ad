import { sumOver } from "../../core/collections.ts";
import { krylovSpace } from "../../methods/krylov-space.ts";
import { Breakdown } from "../../methods/march.ts";
import { gmres, type Space } from "../../numerics/gmres.ts";
import {
  addField,
  copyField,
  type Field,
  integrateField,
  newField,
  type Sphere,
  sampleField,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import { taylorWeights } from "../../numerics/stencils.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { type StiffTerm, stiffTermOn } from "./stiff-term.ts";

/** The order of the backward differences in time. */
export const FLOW_ORDER = 5;

/** At order 5 their spurious roots stay within the unit circle if each step is less than 1.127 times the one before. */
const FASTEST_GROWTH = 1.12;

/** Steps go on growing once this many time scales have passed, when the slowest mode has fallen by e⁻⁸. */
const SETTLING = 8;

/** The linear solve corrects a prediction of one order more than the method's own, so it needs few digits. */
const SOLVE_TOLERANCE = 2e-3;
const MOST_ITERATIONS = 120;

/** How the steps are graded. Modes decay at rates that go as l⁴, so a step is in proportion to the time that has passed. */
export interface Pace {
  /** The time in which the slowest mode decays by e, and that for the fastest that matters. */
  readonly slowest: number;
  readonly fastest: number;
  /** The step over the time scale of the moment. It is at most 0.1. */
  readonly fineness: number;
  /** What the linear solves may leave of w in all, relative to it. Spheres are compared at steps that err by far more. */
  readonly accuracy: number;
}

export function usualStep({ slowest, fastest, fineness }: Pace, u: number): number {
  return (fineness * (1 + u / (SETTLING * slowest))) / (1 / (u + fastest) + 1 / slowest);
}

/** The step from u. The first is of first order, and so short that this does not show. */
export function nextStep(pace: Pace, u: number, previous: number | undefined): number {
  const usual = usualStep(pace, u);
  return previous === undefined ? usual * pace.fineness ** 2 : Math.min(usual, FASTEST_GROWTH * previous);
}

/** The state at one time: w and the delay of Bondi time, as two shells, and the energy that has left. */
interface Level {
  readonly u: number;
  readonly fields: Field;
  readonly radiated: number;
}

export type SavedLevel = Omit<Level, "fields"> & { readonly fields: Float64Array };

/** The function w(u, θ, φ) of assembly/robinson-trautman, by backward differences, with one Newton step in each. */
export class Flow {
  readonly sphere: Sphere;
  readonly workspace: Workspace;
  private readonly pace: Pace;
  private readonly stiffTerm: StiffTerm;
  private readonly space: Space<Pointer>;
  /** The latest first. */
  private readonly levels: Level[];
  private readonly past: Field;
  private readonly correction: Field;
  private spare: Field;

  /** The delay is counted from a clock that runs at the rate `settled`. If that is near w, it keeps its digits. */
  constructor(sphere: Sphere, shape: (θ: number, φ: number) => number, pace: Pace, settled = 1) {
    this.sphere = sphere;
    this.pace = pace;
    this.workspace = new Workspace(sphere, 1);
    viewPart(sphere, this.workspace.fields.settled).fill(settled);
    this.stiffTerm = stiffTermOn(sphere);
    this.space = krylovSpace(sphere.arena, 2 * sphere.points);
    this.past = newField(sphere, 2);
    this.correction = newField(sphere);
    this.spare = newField(sphere, 2);
    const fields = newField(sphere, 2);
    sampleField(sphere, fields, shape);
    this.stiffTerm.invert(selectShells(sphere, fields, 0), 0);
    this.levels = [{ u: 0, fields, radiated: 0 }];
  }

  get time(): number {
    return this.levels[0].u;
  }

  /** u_B − settled·u on the latest cut. */
  get delay(): Field {
    return selectShells(this.sphere, this.levels[0].fields, 1);
  }

  step(): void {
    const { sphere, levels, past, workspace, spare: fields } = this;
    const u = this.time + nextStep(this.pace, this.time, levels[1] && this.time - levels[1].u);
    const used = levels.slice(0, FLOW_ORDER);
    // ∂y/∂u = α y + past, at the new time.
    const [α, ...weights] = taylorWeights([u, ...used.map((level) => level.u)], u, 1)[1];
    this.combine(past, used, weights);
    this.interpolate(fields, u);

    const [w, delay] = [0, 1].map((shell) => selectShells(sphere, fields, shell));
    // Round-off for which the grid has no equation would be extrapolated without end.
    this.stiffTerm.invert(w, 0);
    this.correct(w, α);
    const { flux } = this.measure(w);
    addField(sphere, delay, 0, workspace.fields.delayRate, 1 / α);
    addField(sphere, delay, 1, selectShells(sphere, past, 1), -1 / α);
    const radiated = (flux - sumOver(used, (level, k) => weights[k] * level.radiated)) / α;
    levels.unshift({ u, fields, radiated });
    this.spare = levels.length > FLOW_ORDER + 1 ? levels.splice(-1)[0].fields : newField(sphere, 2);
  }

  /** Writes w and the delay at a time near the latest steps, and returns the energy that has left by then. */
  interpolate(out: Field, u: number): number {
    const times = this.levels.map((level) => level.u);
    const [weights] = taylorWeights(times, u, 0);
    this.combine(out, this.levels, weights);
    return sumOver(this.levels, (level, k) => weights[k] * level.radiated);
  }

  /** The Bondi mass, the rate at which it falls, and ⟨w⁻²⟩. */
  measure(w: Field): Record<"mass" | "flux" | "area", number> {
    const { sphere, workspace } = this;
    const { eew, aspect, flux, area } = workspace.fields;
    sphere.differentiateTwice(eew, w, 0, 1, 1);
    workspace.run("robinsonTrautmanDensities", { w });
    const mean = (f: Field): number => integrateField(sphere, f) / (4 * Math.PI);
    return { mass: mean(aspect), flux: mean(flux), area: mean(area) };
  }

  findBreakdown(): Breakdown | undefined {
    const { sphere, levels } = this;
    const point = viewPart(sphere, levels[0].fields).findIndex((w) => !(w > 0 && w < Infinity));
    if (point < 0) return undefined;
    const event = { u: this.time, θ: sphere.θ[point], φ: sphere.φ[point] };
    return new Breakdown("W ceased to be positive", event, "The grid does not resolve the shape.");
  }

  save(): SavedLevel[] {
    const { arena, points } = this.sphere;
    return this.levels.map((level) => ({ ...level, fields: arena.read(level.fields.at, 4 * points) }));
  }

  restore(saved: readonly SavedLevel[]): void {
    const { arena } = this.sphere;
    const levels = saved.map((level) => ({ ...level, fields: { at: arena.store(level.fields), shells: 2 } }));
    this.levels.splice(0, Infinity, ...levels);
  }

  private combine(out: Field, levels: readonly Level[], weights: ArrayLike<number>): void {
    for (const [k, { fields }] of levels.entries()) addField(this.sphere, out, k === 0 ? 0 : 1, fields, weights[k]);
  }

  /** One step of Newton's method on α w + past = rate(w), by GMRES. The preconditioner takes w⁴ to be constant. */
  private correct(w: Field, α: number): void {
    const { sphere, workspace, stiffTerm, correction } = this;
    const { eew, bbeew, eev, bbeev, rate } = workspace.fields;
    let least = Infinity;
    let most = 0;
    for (const value of viewPart(sphere, w)) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    const τ = (least * most) ** 2 / (12 * α);

    stiffTerm.differentiate(w, eew, bbeew);
    workspace.run("robinsonTrautmanRate", { w });
    addField(sphere, correction, 0, selectShells(sphere, this.past, 0), -1 / α);
    addField(sphere, correction, 1, w, -1);
    addField(sphere, correction, 1, rate, 1 / α);
    stiffTerm.invert(correction, τ);

    function applyJacobian(to: Pointer, from: Pointer): void {
      const [out, v] = [to, from].map((at) => ({ at, shells: 1 }));
      stiffTerm.differentiate(v, eev, bbeev);
      workspace.run("robinsonTrautmanVariation", { w, v });
      copyField(sphere, out, v);
      addField(sphere, out, 1, rate, -1 / α);
      stiffTerm.invert(out, τ);
    }
    const size = Math.sqrt(this.space.dot(correction.at, correction.at));
    const allowed =
      Math.max(this.pace.accuracy * this.pace.fineness, Number.EPSILON) * least * Math.sqrt(sphere.points);
    const target = Math.min(SOLVE_TOLERANCE * size, allowed);
    if (size > 0) gmres(this.space, applyJacobian, correction.at, target, MOST_ITERATIONS);
    addField(sphere, w, 1, correction, 1);
  }
}
