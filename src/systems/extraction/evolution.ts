import { Breakdown, fieldAt, type Storable } from "../../methods/march.ts";
import type { SphereGrid } from "../../numerics/sphere/backends.ts";
import type { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { type Field, rootMeanSquare, type Sphere, selectShells } from "../../numerics/sphere/sphere.ts";
import { RungeKuttaStepper } from "../../numerics/stepping/runge-kutta.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { Cone } from "./cone.ts";
import type { AtScri, Equations } from "./hierarchy.ts";
import type { RadialScheme } from "./radial.ts";
import { GENERATOR_SHELLS, Scri } from "./scri.ts";
import { Spheres } from "./spheres.ts";
import type { WorldtubeOn } from "./worldtube.ts";

/** What every scheme is told. `lmax` is the degree of the cones, or with `patches` only of the worldtube and scri. */
export interface Angles {
  readonly lmax: number;
  readonly patches?: SphereGrid;
  readonly equations?: Equations;
}

export interface Grid extends Angles {
  readonly radial: RadialScheme;
}

/** A cone that has been solved, as scri sees it. */
export interface Cut {
  readonly u: number;
  readonly fields: AtScri;
  readonly generators: Field;
  /** The root mean square of the gap in R ∂J/∂r at the worldtube. */
  readonly mismatch: number;
}

/** A way to advance the cones and the generators of scri. */
export interface Scheme {
  /** The harmonic grid, on which scri is. */
  readonly sphere: SpectralSphere;
  readonly scri: Scri;
  readonly field: Storable;
  /** Called at the start of each step, once `scri` has the rates of the present state. */
  onSolved: ((cut: Cut) => void) | undefined;
  step(from: number, to: number): void;
  /** Calls `onSolved` for the present state, without a step. */
  solve(u: number): void;
  findBreakdown(u: number): Breakdown | undefined;
}

/** J is of order 1 in the strongest waves, so one this large is an instability or a caustic. */
const LARGEST_J = 1e3;

/** The time and place of the first value of J that is too large or NaN, on shells at `z`. */
export function findCaustic(sphere: Sphere, J: Field, z: readonly number[], u: number): Breakdown | undefined {
  if (rootMeanSquare(sphere, J) < LARGEST_J) return undefined;
  const sizes = sphere.arena.read(J.at, 2 * sphere.points * J.shells).map(Math.abs);
  const index = sizes.findIndex((size) => !(size < LARGEST_J));
  const point = index % sphere.points;
  return new Breakdown(
    "The evolution broke down",
    { u, "R/r": z[Math.floor(index / (2 * sphere.points))], θ: sphere.θ[point], φ: sphere.φ[point] },
    "Try a smaller step; or else the worldtube may be so close to the source that its light rays cross.",
  );
}

/** J on a cone and the generators of scri, advanced together by RK4. */
export class ConeEvolution implements Scheme {
  readonly sphere: SpectralSphere;
  readonly cone: Cone;
  readonly scri: Scri;
  /** J on the cone's grid. The generators follow it in memory. */
  readonly state: Field;
  readonly field: Storable;
  onSolved: Scheme["onSolved"];

  private readonly z: readonly number[];
  private readonly spheres: Spheres;
  /** Complex numbers in J and the generators. */
  private readonly size: number;
  private readonly stepper: RungeKuttaStepper;

  constructor(arena: Arena, { lmax, radial, patches, equations }: Grid, worldtube: WorldtubeOn, start: number) {
    const shells = radial.z.length;
    const spheres = new Spheres(arena, lmax, shells, patches);
    this.z = radial.z;
    this.spheres = spheres;
    this.sphere = spheres.harmonic;
    this.cone = new Cone(spheres.cone, radial, spheres.openWorldtube(worldtube), equations);
    this.scri = new Scri(this.sphere);
    this.size = spheres.cone.points * shells + this.sphere.points * GENERATOR_SHELLS;
    this.state = { at: arena.allocate(16 * this.size), shells };
    this.field = fieldAt(arena, this.state.at, 2 * this.size);
    this.stepper = new RungeKuttaStepper(arena, this.size, (...args) => this.slope(...args));
    const [J, generators] = this.splitState(this.state.at);
    this.cone.writeFirst(J, start);
    this.scri.writeFirst(generators, spheres.toHarmonic("J", this.cone.atScri(J), 2));
  }

  splitState(at: Pointer): [J: Field, generators: Field] {
    const J = { at, shells: this.z.length };
    return [J, selectShells(this.spheres.cone, J, J.shells, GENERATOR_SHELLS)];
  }

  step(from: number, to: number): void {
    this.stepper.step(this.state.at, from, to);
  }

  findBreakdown(u: number): Breakdown | undefined {
    return findCaustic(this.spheres.cone, this.state, this.z, u);
  }

  solve(u: number): void {
    const rates = this.sphere.arena.allocate(16 * this.size);
    this.slope(rates, this.state.at, u);
    this.sphere.arena.free(rates);
  }

  private slope(out: Pointer, state: Pointer, u: number): void {
    const { cone, spheres } = this;
    const [rate, generatorRates] = this.splitState(out);
    const [J, generators] = this.splitState(state);
    cone.solve(rate, J, u);
    const U = spheres.toHarmonic("U", cone.atScri(cone.fields.U), 1);
    this.scri.writeRates(generatorRates, generators, U, spheres.toHarmonic("β", cone.atScri(cone.fields.β), 0));
    if (state !== this.state.at || !this.onSolved) return;
    const mismatch = rootMeanSquare(spheres.cone, cone.mismatch);
    this.onSolved({ u, fields: spheres.cutToHarmonic(cone.readScri()), generators, mismatch });
  }
}
