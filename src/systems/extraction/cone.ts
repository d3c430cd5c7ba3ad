import { copyField, type Field, newField, type Sphere, selectShells, viewPart } from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { DOUBLES_IN_LINE } from "../../wasm/team.ts";
import { type AtScri, type Equations, Hierarchy, POLE_ORDERS, type Unknown } from "./hierarchy.ts";
import type { Matrix, RadialScheme } from "./radial.ts";
import { type BondiData, dataOnShell, newBondiData, type Worldtube } from "./worldtube.ts";

/** A matrix that acts across the shells. */
export interface Operator {
  readonly at: Pointer;
  readonly columns: number;
}

/** A source is followed by the given values of its solution. */
const SOURCES = ["betaSource", "qSource", "uSource", "wSource", "iteratedSource"];

/** The hierarchy on all shells of a cone at once: from J and the worldtube's data, to ∂J/∂u. */
export class Cone extends Hierarchy {
  /** The gap between the cone's R ∂J/∂r and the worldtube's. Nothing imposes it, so it shows junk and error. */
  readonly mismatch: Field;

  /** By the order of their pole. */
  protected readonly solvers: readonly Operator[];
  private readonly first: Operator;
  private readonly second: Operator;
  private readonly radial: RadialScheme;
  private readonly worldtube: Worldtube;
  private readonly surface: Workspace;
  private readonly inner: BondiData;
  private readonly dissipation: Operator | undefined;
  private dataTime = Number.NaN;

  constructor(sphere: Sphere, radial: RadialScheme, worldtube: Worldtube, equations: Equations = "full") {
    const { z, given, first, second, dissipation, solver } = radial;
    const inner = newBondiData(sphere, given);
    const { R, Ru, J: tubeJ, Jr: tubeJr, Φ: tubeΦ } = dataOnShell(sphere, inner, 0);
    const onTube = { R, Ru, tubeJ, tubeJr, tubeΦ, eR: newField(sphere) };
    const sources = Object.fromEntries(SOURCES.map((name) => [name, newField(sphere, z.length + given)]));
    super(sphere, new Workspace(sphere, z.length, { ...onTube, ...sources }), equations);
    this.radial = radial;
    this.worldtube = worldtube;
    this.inner = inner;
    this.surface = new Workspace(sphere, 1, { ...onTube, J1: this.fields.J1 });
    this.mismatch = this.surface.fields.mismatch;
    for (const [shell, value] of z.entries()) viewPart(sphere, selectShells(sphere, this.fields.z, shell)).fill(value);

    this.dissipation = dissipation && this.store(dissipation);
    this.first = this.store(first);
    this.second = this.store(second);
    this.solvers = [0, 1, 2].map((order) => this.store(solver(order, (at) => (order === 0 ? 1 : -at))));
  }

  /** The last shell of a field. */
  atScri(field: Field): Field {
    return selectShells(this.sphere, field, this.radial.z.length - 1);
  }

  /** The fields at scri, for the cone that was last solved. */
  readScri(): AtScri {
    const { J, J1, U, β, Φ, Φ1 } = this.fields;
    this.slope(Φ1, Φ);
    return { J: this.atScri(J), J1: this.atScri(J1), Φ1: this.atScri(Φ1), U: this.atScri(U), β: this.atScri(β) };
  }

  writeFirst(J: Field, u: number): void {
    const { sphere, worldtube } = this;
    this.readData(u);
    if (worldtube.firstCone)
      for (const [shell, z] of this.radial.z.entries()) worldtube.firstCone(selectShells(sphere, J, shell), u, z);
    else this.volume.run("firstCone", { J });
    sphere.stabilise(J, J, 2, 0);
  }

  /** Writes ∂J/∂u at fixed z, and leaves the rest of the metric in `fields`. */
  solve(rate: Field, J: Field, u: number): void {
    const { volume, fields: f, sphere } = this;
    this.readData(u);
    copyField(sphere, f.J, J);
    this.slope(f.J1, f.J);
    this.slope(f.J2, f.J, this.second);
    volume.run("byInverseRadius", { slope: f.J2 });
    this.differentiate(f.J, 2, f.J1, f.eJ, f.bJ);
    this.slope(f.eJ1, f.eJ);
    this.slope(f.bJ1, f.bJ);
    this.solveHierarchy();

    volume.run("coneRate", { rate });
    if (this.dissipation) {
      this.apply(f.damping, this.dissipation, f.J);
      volume.run("addDamping", { rate });
    }
    this.stabilise(rate, J, 2);
  }

  /** Light crosses the spheres fastest at the worldtube. */
  protected stabilise(rate: Field, f: Field, spin: number): void {
    this.sphere.stabilise(rate, f, spin, this.sphere.seamDamping / viewPart(this.sphere, this.fields.R)[0]);
  }

  /** f′ = R ∂f/∂z. */
  protected override slope(out: Field, f: Field, operator = this.first): Field {
    this.apply(out, operator, f);
    this.volume.run("byInverseRadius", { slope: out });
    return out;
  }

  protected override integrate(unknown: Unknown, source: Field): void {
    const out = this.fields[unknown];
    const given = selectShells(this.sphere, source, out.shells, this.radial.given);
    copyField(this.sphere, given, this.inner[unknown]);
    if (unknown === "Φ") this.surface.run("worldtubePhi", { innerΦ: given });
    this.apply(out, this.solvers[POLE_ORDERS[unknown]], source);
  }

  protected store(matrix: Matrix): Operator {
    return { at: this.sphere.arena.store(matrix.flat()), columns: matrix[0].length };
  }

  /** A radial operator acts on each generator alone, so the team shares out the doubles of a shell. */
  protected apply(out: Field, { at, columns }: Operator, f: Field): void {
    const { arena, points } = this.sphere;
    const shell = 16 * points;
    // biome-ignore format: the arguments go in groups.
    const ranges = arena.team.split(2 * points, DOUBLES_IN_LINE).map(([first, end]) => [
      out.at + 8 * first, shell,
      at, 8 * columns,
      f.at + 8 * first, shell,
      out.shells, columns, end - first,
    ] as const);
    arena.team.each("multiplyMatrices", ranges);
  }

  protected readData(u: number): void {
    if (u === this.dataTime) return;
    const { sphere, radial } = this;
    for (let shell = 0; shell < radial.given; shell++)
      this.worldtube.write(dataOnShell(sphere, this.inner, shell), u, radial.z[shell]);
    sphere.differentiate(this.fields.R, 0, this.fields.eR);
    this.volume.run("coneGeometry");
    this.dataTime = u;
  }
}
