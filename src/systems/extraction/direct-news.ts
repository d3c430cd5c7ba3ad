import type { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import type { Field } from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import type { AtScri } from "./hierarchy.ts";
import type { Scri } from "./scri.ts";

/** The news and Ψ4 of assembly/extraction/direct-news.tensors. Each answer lasts until the next is asked for. */
export class DirectNews {
  private readonly sphere: SpectralSphere;
  private readonly scri: Scri;
  private readonly workspace: Workspace;

  constructor(sphere: SpectralSphere, scri: Scri) {
    const { p, k, ω, J0 } = scri.fields;
    this.sphere = sphere;
    this.scri = scri;
    this.workspace = new Workspace(sphere, 1, { p, k, ω, J0 });
  }

  /** Takes in a cut, which `scri` must have observed. */
  read(cut: AtScri): void {
    const { sphere, workspace } = this;
    const { fields } = workspace;
    sphere.differentiate(cut.J, 2, fields.eJ, fields.bJ);
    sphere.differentiate(cut.J1, 2, fields.eJ1, fields.bJ1);
    sphere.differentiate(cut.U, 1, fields.eU, fields.bU);
    workspace.run("scriScalars", cut);
    for (const [scalar, es, hessian] of [
      [fields.E, fields.eE, fields.hessianE],
      [fields.f, fields.ef, fields.hessianF],
    ]) {
      sphere.differentiate(scalar, 0, es);
      sphere.differentiate(es, 1, fields.ees, fields.bes);
      workspace.run("traceFreeHessian", { J: cut.J, es, hessian });
    }
    workspace.run("radiativeTensors", cut);
    sphere.differentiateTwice(fields.eeω, fields.ω, 0, 1, 1);
  }

  /** ð²ω on the inertial grid. */
  get bendOfScale(): Field {
    return this.workspace.fields.eeω;
  }

  computeNews(): Field {
    this.toInertialDyad(this.workspace.fields.newsTerm);
    this.workspace.run("inertialNews");
    return this.workspace.fields.news;
  }

  /** Ψ4 is the derivative of the primitive by Bondi time, plus the rest. */
  computePsi4(part: "primitive" | "rest"): Field {
    const { weylPrimitive, weylRest, psi4Part } = this.workspace.fields;
    this.toInertialDyad(part === "rest" ? weylRest : weylPrimitive);
    this.workspace.run(part === "rest" ? "inertialRest" : "inertialPrimitive");
    return psi4Part;
  }

  /** A trace-free tensor on the cut, along the generators and in their dyad. */
  toInertialDyad(tensor: Field): Field {
    const { fields } = this.workspace;
    this.scri.alongGenerators(fields.tensor, tensor, 2);
    this.workspace.run("toInertialDyad");
    return fields.inertial;
  }
}
