import {
  addField,
  clearField,
  type Field,
  newField,
  type Sphere,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { Cone, type Operator } from "../extraction/cone.ts";
import type { Unknown } from "../extraction/hierarchy.ts";
import type { RadialScheme } from "../extraction/radial.ts";
import type { Worldtube } from "../extraction/worldtube.ts";

/** The past horizon of a hole of unit mass. It is an ingoing light ray, so that the data on it never change. */
export const HORIZON = 2;

const MATTER = { β: "matterBeta", Q: "matterQ", U: undefined, W: "matterW", Φ: "matterPhi" } as const;

function pastHorizon(sphere: Sphere): Worldtube {
  return {
    write(out) {
      viewPart(sphere, out.W).fill(-1 / HORIZON);
      viewPart(sphere, out.R).fill(HORIZON);
    },
  };
}

/** The extraction's cone, with the scalar field of assembly/scalar-cones/matter.tensors. */
export class MatterCone extends Cone {
  /** f/ρ, for an f that vanishes at scri. */
  private readonly byρ: Operator;
  /** A source, and then the value 0 on the horizon. */
  private readonly source: Field;
  private readonly aspect: Field;
  private readonly χRate: Field;

  constructor(sphere: Sphere, radial: RadialScheme) {
    super(sphere, radial, pastHorizon(sphere));
    const { z, first } = radial;
    const row = (at: number, shell: number): number[] =>
      first[shell].map((weight, k) => HORIZON * (at === 0 ? weight : Number(k === shell) / at));
    this.byρ = this.store(z.map(row));
    this.source = newField(sphere, z.length + 1);
    this.aspect = newField(sphere);
    this.χRate = newField(sphere, z.length);
  }

  /** Writes the rates of J and φ, and leaves the metric in `fields`. */
  solveWithMatter(rateOfJ: Field, rateOfφ: Field, J: Field, φ: Field, u: number): void {
    const { sphere, fields: f } = this;
    this.readData(u);
    this.slope(f.φ1, φ);
    sphere.differentiate(φ, 0, f.eφ);
    sphere.differentiate(f.eφ, 1, f.eeφ, f.beφ);
    this.slope(f.eφ1, f.eφ);
    this.solve(rateOfJ, J, u);

    this.volume.run("scalarEquation", { φ, scalarSource: this.source });
    this.apply(rateOfφ, this.solvers[1], this.source);
    this.volume.run("transportScalar", { φ, scalarRate: rateOfφ });
    this.stabilise(rateOfφ, φ, 0);
    this.slope(this.χRate, rateOfφ);
  }

  /** χ = rφ at scri and ∂χ/∂u there, for the cone that was last solved. */
  readScalar(): [χ: Field, rate: Field] {
    return [this.atScri(this.fields.φ1), this.atScri(this.χRate)];
  }

  /** The Hawking mass aspect at scri less 1, for the cone that was last solved. */
  computeAspect(): Field {
    const { sphere, volume, fields: f, source, aspect } = this;
    volume.run("massTerms");
    this.apply(f.y, this.byρ, f.Y);
    this.apply(f.gapByρ, this.byρ, f.gap);
    this.apply(f.ψ, this.byρ, f.eφ);
    this.slope(f.y1, f.y);
    sphere.differentiate(f.βByρ, 0, f.eβByρ);
    volume.run("massEquation");

    const integrand = selectShells(sphere, source, 0, f.flux.shells);
    sphere.differentiate(f.flux, 1, undefined, integrand);
    addField(sphere, integrand, 1 / 4, f.massSource, 1);
    this.apply(f.slope, this.solvers[0], source);
    addField(sphere, aspect, 0, this.atScri(f.slope), -1 / HORIZON);
    // The next source is real, and its kernel would leave these imaginary parts.
    clearField(sphere, source);
    return aspect;
  }

  protected override integrate(unknown: Unknown, source: Field): void {
    super.integrate(unknown, source);
    if (unknown === "Φ") this.volume.run("transportShear");
  }

  protected override writeSource(unknown: Unknown): void {
    super.writeSource(unknown);
    const kernel = MATTER[unknown];
    if (kernel) this.volume.run(kernel);
  }
}
