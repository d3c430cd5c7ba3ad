import { Interpolator } from "../../numerics/sphere/interpolator.ts";
import { ladder } from "../../numerics/sphere/modes.ts";
import type { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import {
  type Field,
  newField,
  rootMeanSquare,
  selectShells,
  viewPart,
  writeFrame,
} from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";

/** The state of the generators is a field of four shells: the components of n, and the delay u_B − u. */
export const GENERATOR_SHELLS = 4;

export function selectDelay(sphere: SpectralSphere, generators: Field): Field {
  return selectShells(sphere, generators, GENERATOR_SHELLS - 1);
}

const MOST_MOVES = 100;

/** The inertial frame of assembly/extraction/scri.tensors. It is given the cone's fields at scri. */
export class Scri {
  readonly fields: Workspace["fields"];
  private readonly sphere: SpectralSphere;
  private readonly workspace: Workspace;
  private readonly interpolator: Interpolator;
  private readonly θ: Float64Array;
  private readonly φ: Float64Array;
  private readonly spare: Field;

  constructor(sphere: SpectralSphere) {
    this.sphere = sphere;
    this.workspace = new Workspace(sphere, 1);
    this.fields = this.workspace.fields;
    this.interpolator = new Interpolator(sphere);
    this.θ = sphere.θ.slice();
    this.φ = sphere.φ.slice();
    this.spare = newField(sphere);
  }

  private splitComponents(state: Field): Field[] {
    return [0, 1, 2, 3].map((shell) => selectShells(this.sphere, state, shell));
  }

  /** Starts with no delay, and at angles in which the sphere is round. */
  writeFirst(state: Field, J0: Field): void {
    const { sphere, workspace, fields } = this;
    const [n_0, n_1, n_2] = this.splitComponents(state);
    writeFrame(sphere, sphere.θ, sphere.φ, workspace.vector("q"), [n_0, n_1, n_2]);
    const rates = newField(sphere, GENERATOR_SHELLS);
    let shear = Infinity;
    for (let move = 0; move < MOST_MOVES; move++) {
      this.writeRates(rates, state, this.spare, this.spare);
      this.observe(state, J0, J0);
      const before = shear;
      shear = rootMeanSquare(sphere, fields.shear);
      if (!(shear < before) || shear < 1e-14) break;
      const modes = sphere.analyse(fields.shear, 2);
      modes.scale((l) => (l < 2 ? 0 : 1 / ladder(l, 1, 1)));
      sphere.synthesise(fields.ξ, modes, 1);
      workspace.run("scriMove", { n_0, n_1, n_2 });
    }
  }

  writeRates(rates: Field, state: Field, U: Field, β: Field): void {
    const { sphere, workspace, fields, θ, φ, interpolator } = this;
    const n = this.splitComponents(state).slice(0, 3);
    const [x, y, z] = n.map((each) => viewPart(sphere, each));
    for (let k = 0; k < sphere.points; k++) {
      θ[k] = Math.atan2(Math.sqrt(x[k] * x[k] + y[k] * y[k]), z[k]);
      φ[k] = Math.atan2(y[k], x[k]);
    }
    writeFrame(sphere, θ, φ, workspace.vector("q"));
    for (const [axis, en] of workspace.vector("en").entries()) sphere.differentiate(n[axis], 0, en);
    interpolator.aim(θ, φ);
    interpolator.interpolate(fields.U, U, 1);
    interpolator.interpolate(fields.β, β, 0);
    const [nRate_0, nRate_1, nRate_2, delayRate] = this.splitComponents(rates);
    workspace.run("scriRates", { nRate_0, nRate_1, nRate_2, delayRate });
  }

  /** A field of the cut at the place of each generator, for the state whose rates were last written. */
  alongGenerators(out: Field, f: Field, spin: number): void {
    this.interpolator.interpolate(out, f, spin);
  }

  /** Leaves the strain and the shear in `fields`, for the state whose rates were last written. */
  observe(state: Field, J0: Field, J1: Field): void {
    const { sphere, fields } = this;
    this.interpolator.interpolate(fields.J0, J0, 2);
    this.interpolator.interpolate(fields.J1, J1, 2);
    const modes = sphere.analyse(this.splitComponents(state)[3], 0);
    modes.scale((l) => ladder(l, 0, 1));
    sphere.synthesise(fields.eeDelay, modes, 1, 1);
    this.workspace.run("scriStrain");
  }
}
