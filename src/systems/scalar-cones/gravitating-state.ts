import { Breakdown, fieldAt, type Storable } from "../../methods/march.ts";
import type { SphereGrid } from "../../numerics/sphere/backends.ts";
import {
  copyField,
  type Field,
  integrateField,
  sampleField,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import { RungeKuttaStepper } from "../../numerics/stepping/runge-kutta.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { DirectNews } from "../extraction/direct-news.ts";
import type { RadialScheme } from "../extraction/radial.ts";
import { GENERATOR_SHELLS, Scri } from "../extraction/scri.ts";
import { Spheres } from "../extraction/spheres.ts";
import type { Profile } from "./diamonds.ts";
import { HORIZON, MatterCone } from "./matter-cone.ts";

/** `lmax` is the degree of the harmonics at scri, and of the cones too unless they are on `patches`. */
export interface GravitatingGrid {
  readonly lmax: number;
  readonly patches?: SphereGrid;
  readonly radial: RadialScheme;
}

/** Beyond this β the cones are all but on the event horizon: a unit of u takes e^(2β), about 12, of Bondi time. */
const LARGEST_BETA = 1.25;

/** Beyond this |J| the spheres are 10 times as long as they are wide, and the rays are about to cross. */
const LARGEST_J = 5;

/** The parts of a state, or of its rate. `energies` is the address of those radiated as scalar and gravitational waves. */
interface Parts extends Record<"J" | "φ" | "generators", Field> {
  readonly energies: Pointer;
}

/** J, φ, the generators of scri and the radiated energy, advanced together by RK4. */
export class GravitatingState {
  readonly spheres: Spheres;
  readonly cone: MatterCone;
  readonly scri: Scri;
  readonly parts: Parts;
  readonly field: Storable;
  /** Called at the start of each step, once the equations have been solved for the state itself. */
  onSolved: (() => void) | undefined;

  private readonly z: readonly number[];
  private readonly directNews: DirectNews;
  private readonly radiation: Workspace;
  private readonly stepper: RungeKuttaStepper;
  private readonly spareRates: Pointer;

  constructor(arena: Arena, { lmax, patches, radial }: GravitatingGrid, profile: Profile) {
    this.z = radial.z;
    this.spheres = new Spheres(arena, lmax, radial.z.length, patches);
    const { cone: sphere, harmonic } = this.spheres;
    this.cone = new MatterCone(sphere, radial);
    this.scri = new Scri(harmonic);
    this.directNews = new DirectNews(harmonic, this.scri);
    this.radiation = new Workspace(harmonic, 1, { ω: this.scri.fields.ω, eeω: this.directNews.bendOfScale });

    const size = 2 * radial.z.length * sphere.points + GENERATOR_SHELLS * harmonic.points + 1;
    const state = arena.allocate(16 * size);
    this.parts = this.split(state);
    this.field = fieldAt(arena, state, 2 * size);
    this.spareRates = arena.allocate(16 * size);
    this.stepper = new RungeKuttaStepper(arena, size, (...args) => this.slope(...args));

    const { J, φ, generators } = this.parts;
    for (const [shell, z] of radial.z.entries())
      sampleField(
        sphere,
        selectShells(sphere, φ, shell),
        (...angles) => (z / HORIZON) * profile(HORIZON / z, ...angles),
      );
    sphere.stabilise(φ, φ, 0, 0);
    this.scri.writeFirst(generators, this.spheres.toHarmonic("J", this.cone.atScri(J), 2));
  }

  /** χ in the inertial frame, on the cut that was last solved. */
  get inertialχ(): Field {
    return this.radiation.fields.inertialχ;
  }

  step(from: number, to: number): void {
    this.stepper.step(this.parts.J.at, from, to);
  }

  /** Solves the equations at the present state, without a step. */
  solve(u: number): void {
    this.slope(this.spareRates, this.parts.J.at, u);
  }

  /** The largest β on the cut that was last solved. It rises outwards along each ray. */
  get largestβ(): number {
    return viewPart(this.spheres.cone, this.cone.atScri(this.cone.fields.β)).reduce((most, β) => Math.max(most, β));
  }

  /** Whether the cone that was last solved is about to meet a caustic or the event horizon. */
  findBreakdown(u: number): Breakdown | undefined {
    const { cone: sphere, harmonic } = this.spheres;
    const limits = [
      ["β", LARGEST_BETA, "β ran away", "The cones are reaching the event horizon of the hole, which has grown."],
      ["J", LARGEST_J, "J ran away", "The light rays are about to cross, at a caustic."],
    ] as const;
    for (const [name, limit, what, cause] of limits) {
      const values = sphere.arena.read(this.cone.fields[name].at, 2 * sphere.points * this.z.length);
      const index = values.findIndex((value) => !(Math.abs(value) < limit));
      if (index < 0) continue;
      const r = HORIZON / this.z[Math.floor(index / (2 * sphere.points))];
      const point = index % sphere.points;
      const event = { u, r, θ: sphere.θ[point], φ: sphere.φ[point] };
      if (Number.isFinite(values[index])) return new Breakdown(what, event, cause);
      return new Breakdown(`${name} ceased to be finite`, event, "The grid may not resolve so strong a field.");
    }
    const point = harmonic.arena.firstNonFinite(this.scri.fields.ω.at, harmonic.points);
    if (point < 0) return undefined;
    const event = { u, θ: harmonic.θ[point], φ: harmonic.φ[point] };
    return new Breakdown("The generators of scri crossed", event, "The angles are too distorted to follow.");
  }

  /** The Bondi mass less that of the hole at the start, on the cut that was last solved. */
  measureEnergy(): number {
    const { spheres, cone, radiation } = this;
    this.scri.alongGenerators(radiation.fields.aspect, spheres.toHarmonic("aspect", cone.computeAspect(), 0), 0);
    const inertial = this.directNews.toInertialDyad(spheres.toHarmonic("J1", cone.atScri(cone.fields.J1), 2));
    radiation.run("bondiMassDensity", { inertial });
    return this.mean(radiation.fields.massDensity);
  }

  private mean(f: Field): number {
    return integrateField(this.spheres.harmonic, f) / (4 * Math.PI);
  }

  private split(at: Pointer): Parts {
    const { cone: sphere, harmonic } = this.spheres;
    const J = { at, shells: this.z.length };
    const generators = selectShells(sphere, J, 2 * J.shells, GENERATOR_SHELLS);
    const energies = selectShells(harmonic, generators, GENERATOR_SHELLS).at;
    return { J, φ: selectShells(sphere, J, J.shells, J.shells), generators, energies };
  }

  private slope(out: Pointer, state: Pointer, u: number): void {
    const { spheres, cone, scri, radiation, directNews } = this;
    const { harmonic } = spheres;
    const rates = this.split(out);
    const { J, φ, generators } = this.split(state);
    cone.solveWithMatter(rates.J, rates.φ, J, φ, u);
    const cut = spheres.cutToHarmonic(cone.readScri());
    scri.writeRates(rates.generators, generators, cut.U, cut.β);
    scri.observe(generators, cut.J, cut.J1);
    directNews.read(cut);

    const { χ, χRate, eχ, bU, slope: drifting, scalarPower, wavePower } = radiation.fields;
    const [onCut, rateOnCut] = cone.readScalar().map((each, k) => spheres.toHarmonic(`χ${k}`, each, 0));
    copyField(harmonic, drifting, rateOnCut);
    harmonic.differentiate(onCut, 0, eχ);
    harmonic.differentiate(cut.U, 1, undefined, bU);
    radiation.run("scalarDrift", { χ: onCut, χRate: drifting, U: cut.U });
    scri.alongGenerators(χ, onCut, 0);
    scri.alongGenerators(χRate, drifting, 0);
    const delayRate = selectShells(harmonic, rates.generators, GENERATOR_SHELLS - 1);
    radiation.run("radiatedPower", { delayRate, news: directNews.computeNews() });
    harmonic.arena.doubles.set([this.mean(scalarPower), this.mean(wavePower)], rates.energies / 8);
    if (state === this.parts.J.at) this.onSolved?.();
  }
}
