import {
  addField,
  copyField,
  type Field,
  newField,
  type Sphere,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import { type Equations, Hierarchy, POLE_ORDERS, type Unknown } from "./hierarchy.ts";
import type { BondiData } from "./worldtube.ts";

const UNKNOWNS = Object.keys(POLE_ORDERS) as Unknown[];

/** J′, β′ and U′ are differentiated once more. */
export const CURVED_FIELDS = 3;

/**
 * The hierarchy at the middle of one radial cell after another, from the worldtube outwards, by the box scheme. It
 * needs J only as far as the cell's outer shell, so it can keep pace with the parallelogram.
 */
export class Station extends Hierarchy {
  /** The unknowns on the outer shell of the cell that was last solved. */
  readonly outer: Readonly<Record<Unknown, Field>>;
  private readonly spacing: number;
  private readonly tube: BondiData;
  private readonly curvatures: Field;
  /** Each field that is differentiated once more, in the two cells before this one. */
  private readonly trails: Map<Field, Field>;
  private cell = 0;

  /** `curvatures` is where the second derivatives in the second cell are left, to serve for the first on the next cone. */
  constructor(sphere: Sphere, spacing: number, tube: BondiData, curvatures: Field, equations: Equations) {
    const { R, Ru, J: tubeJ, Jr: tubeJr, Φ: tubeΦ } = tube;
    super(sphere, new Workspace(sphere, 1, { R, Ru, tubeJ, tubeJr, tubeΦ }), equations);
    this.outer = Object.fromEntries(UNKNOWNS.map((name) => [name, newField(sphere)])) as typeof this.outer;
    this.spacing = spacing;
    this.tube = tube;
    this.curvatures = curvatures;
    const { J1, β1, U1 } = this.fields;
    this.trails = new Map([J1, β1, U1].map((field) => [field, newField(sphere, 2)]));
  }

  /** The worldtube's data must have been written. */
  startCone(): void {
    const { sphere, tube } = this;
    for (const name of UNKNOWNS) copyField(sphere, this.outer[name], tube[name]);
    sphere.differentiate(tube.R, 0, this.fields.eR);
    this.cell = 0;
  }

  /** A cubic in z with the worldtube's J and ∂J/∂r. */
  guessFirstCone(J: Field, z: number): void {
    viewPart(this.sphere, this.fields.z).fill(z);
    this.volume.run("firstCone", { J });
  }

  /** Solves the next cell, from J on its two shells, and writes the source H of the wave equation at its middle. */
  solveCell(H: Field, innerJ: Field, outerJ: Field): void {
    const { sphere, volume, fields: f, spacing } = this;
    viewPart(sphere, f.z).fill(this.middle);
    volume.run("coneGeometry");
    this.mix(f.J, innerJ, 1 / 2, outerJ, 1 / 2);
    this.mix(f.J1, innerJ, 1 / spacing, outerJ, -1 / spacing);
    volume.run("byInverseRadius", { slope: f.J1 });
    this.slope(f.J2, f.J1);
    this.differentiate(f.J, 2, f.J1, f.eJ, f.bJ);
    this.differentiate(f.J1, 2, f.J2, f.eJ1, f.bJ1);
    if (this.cell === 0) this.correctWorldtubeΦ();
    this.solveHierarchy();
    volume.run("waveSource", { H });
    for (const name of UNKNOWNS) addField(sphere, this.outer[name], -1, f[name], 2);
    this.cell++;
  }

  /** From this cell and the two before it. The first cell has none, and a value from the last cone is good enough there. */
  protected override slope(out: Field, f: Field): Field {
    const { sphere, cell, spacing } = this;
    const trail = this.trails.get(f) as Field;
    const [earlier, last] = [cell % 2, 1 - (cell % 2)].map((shell) => selectShells(sphere, trail, shell));
    const kept = selectShells(sphere, this.curvatures, [...this.trails.keys()].indexOf(f));
    if (cell === 0) copyField(sphere, out, kept);
    else {
      if (cell === 1) this.mix(out, last, 1 / spacing, f, -1 / spacing);
      else {
        this.mix(out, last, 2 / spacing, f, -3 / (2 * spacing));
        addField(sphere, out, 1, earlier, -1 / (2 * spacing));
      }
      this.volume.run("byInverseRadius", { slope: out });
      if (cell === 1) copyField(sphere, kept, out);
    }
    copyField(sphere, earlier, f);
    return out;
  }

  /** `outer` still has the values on this cell's inner shell. */
  protected override integrate(unknown: Unknown, source: Field): void {
    const order = POLE_ORDERS[unknown];
    const pull = (2 * this.middle) / this.spacing;
    const weights = order === 0 ? [1, -this.spacing / 2] : [pull / (order + pull), 1 / (order + pull)];
    this.mix(this.fields[unknown], this.outer[unknown], weights[0], source, weights[1]);
  }

  private get middle(): number {
    return 1 - (this.cell + 1 / 2) * this.spacing;
  }

  private mix(out: Field, first: Field, firstWeight: number, second: Field, secondWeight: number): void {
    addField(this.sphere, out, 0, first, firstWeight);
    addField(this.sphere, out, 1, second, secondWeight);
  }

  private correctWorldtubeΦ(): void {
    const { volume, fields: f } = this;
    viewPart(this.sphere, f.dz).fill(this.spacing);
    volume.run("slopeOnWorldtube");
    volume.run("worldtubePhi", { J1: f.tubeSlope, innerΦ: this.outer.Φ });
  }
}
