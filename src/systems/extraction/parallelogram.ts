import { fromKeys, listOver } from "../../core/collections.ts";
import { type Breakdown, fieldAt, type Storable } from "../../methods/march.ts";
import type { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import {
  addField,
  copyField,
  dampOver,
  type Field,
  newField,
  rootMeanSquare,
  selectShells,
  viewPart,
} from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import type { Arena } from "../../wasm/arena.ts";
import { type Angles, findCaustic, type Scheme } from "./evolution.ts";
import type { AtScri } from "./hierarchy.ts";
import { GENERATOR_SHELLS, Scri } from "./scri.ts";
import { Spheres } from "./spheres.ts";
import { CURVED_FIELDS, Station } from "./station.ts";
import { type BondiData, newBondiData, type Worldtube, type WorldtubeOn } from "./worldtube.ts";

export interface ParallelogramGrid extends Angles {
  /** Evenly spaced in z = R/r, from the worldtube to scri. */
  readonly shells: number;
}

/** What a step needs of a cone. J and W are on the shells, and H is between them. */
type Stored = Readonly<Record<"J" | "W" | "H" | "R" | "curvatures" | "mismatch" | "J1" | "Φ1" | "U" | "β", Field>>;

/** Weights of the last four shells in ∂f/∂z at scri, times the spacing; and of the last four cells in one beyond. */
const END_SLOPE = [1 / 3, -3 / 2, 3, -11 / 6];
const ONE_BEYOND = [0, 1, -3, 3];

/** The second-order march of assembly/extraction/parallelogram.tensors. The generators of scri follow by Heun's method. */
export class ParallelogramEvolution implements Scheme {
  readonly sphere: SpectralSphere;
  readonly scri: Scri;
  readonly field: Storable;
  readonly spheres: Spheres;
  readonly cone: Stored;
  onSolved: Scheme["onSolved"];

  private readonly z: readonly number[];
  private readonly spacing: number;
  private readonly worldtube: Worldtube;
  private readonly tube: BondiData;
  private readonly station: Station;
  private readonly rays: Workspace;
  /** The cone before, during a step. */
  private readonly old: Pick<Stored, "J" | "W" | "H" | "R">;
  private readonly generators: Field;
  private readonly rates: Field;
  private readonly trial: Field;

  constructor(arena: Arena, grid: ParallelogramGrid, worldtube: WorldtubeOn, start: number) {
    const { lmax, shells, patches, equations = "full" } = grid;
    this.spheres = new Spheres(arena, lmax, GENERATOR_SHELLS, patches);
    const { cone: sphere, harmonic } = this.spheres;
    this.sphere = harmonic;
    this.spacing = 1 / (shells - 1);
    this.z = listOver(shells, (shell) => (shells - 1 - shell) / (shells - 1));

    // All that a checkpoint needs is one block.
    const sizes = { J: shells, W: shells, H: shells, curvatures: CURVED_FIELDS };
    const names = ["J", "W", "H", "R", "curvatures", "mismatch", "J1", "Φ1", "U", "β"] as const;
    const size = (3 * shells + CURVED_FIELDS + 6) * sphere.points + GENERATOR_SHELLS * harmonic.points;
    let next = arena.allocate(16 * size);
    this.field = fieldAt(arena, next, 2 * size);
    this.cone = fromKeys(names, (name) => {
      const field = { at: next, shells: (sizes as Partial<Record<string, number>>)[name] ?? 1 };
      next += 16 * sphere.points * field.shells;
      return field;
    });
    this.generators = { at: next, shells: GENERATOR_SHELLS };
    this.old = fromKeys(["J", "W", "H", "R"], (name) => newField(sphere, this.cone[name].shells));
    this.rates = newField(harmonic, GENERATOR_SHELLS);
    this.trial = newField(harmonic, GENERATOR_SHELLS);

    this.worldtube = this.spheres.openWorldtube(worldtube);
    this.tube = { ...newBondiData(sphere), R: this.cone.R };
    this.station = new Station(sphere, this.spacing, this.tube, this.cone.curvatures, equations);
    this.rays = new Workspace(sphere, 1, { R: this.cone.R, oldR: this.old.R });
    viewPart(sphere, this.rays.fields.dz).fill(this.spacing);
    this.scri = new Scri(harmonic);
    this.writeFirst(start);
  }

  step(from: number, to: number): void {
    const { sphere, generators, rates, trial } = this;
    const du = to - from;
    this.solve(from);
    copyField(sphere, trial, generators);
    addField(sphere, trial, 1, rates, du);
    addField(sphere, generators, 1, rates, du / 2);
    this.advanceCone(to, du);
    const { U, β } = this.readScri();
    this.scri.writeRates(rates, trial, U, β);
    addField(sphere, generators, 1, rates, du / 2);
  }

  solve(u: number): void {
    const { generators } = this;
    const fields = this.readScri();
    this.scri.writeRates(this.rates, generators, fields.U, fields.β);
    this.onSolved?.({ u, fields, generators, mismatch: rootMeanSquare(this.spheres.cone, this.cone.mismatch) });
  }

  findBreakdown(u: number): Breakdown | undefined {
    return findCaustic(this.spheres.cone, this.cone.J, this.z, u);
  }

  private shell(field: Field, index: number): Field {
    return selectShells(this.spheres.cone, field, index);
  }

  private readScri(): AtScri {
    const { J, J1, Φ1, U, β } = this.cone;
    return this.spheres.cutToHarmonic({ J: this.shell(J, J.shells - 1), J1, Φ1, U, β });
  }

  private writeFirst(u: number): void {
    const { worldtube, station, cone } = this;
    worldtube.write(this.tube, u, 1);
    for (const [index, z] of this.z.entries()) {
      const J = this.shell(cone.J, index);
      if (worldtube.firstCone) worldtube.firstCone(J, u, z);
      else station.guessFirstCone(J, z);
      this.spheres.cone.stabilise(J, J, 2, 0);
    }
    // The first sweep finds the second derivatives that the first cell takes from an earlier one.
    for (let sweep = 0; sweep < 2; sweep++) this.sweep(() => {});
    this.scri.writeFirst(this.generators, this.readScri().J);
  }

  private advanceCone(u: number, du: number): void {
    const { cone, old, rays, tube } = this;
    const sphere = this.spheres.cone;
    const at = (field: Field, index: number): Field => this.shell(field, Math.min(index, field.shells - 1));
    for (const name of ["J", "W", "H", "R"] as const) copyField(sphere, old[name], cone[name]);
    this.worldtube.write(tube, u, 1);
    viewPart(sphere, rays.fields.du).fill(du);
    const damping = (sphere.seamDamping * du) / viewPart(sphere, tube.R)[0];

    const first = at(cone.J, 0);
    copyField(sphere, first, tube.J);
    sphere.stabilise(first, first, 2, 0);
    const feet = { oldJ: at(old.J, 0), oldOuterJ: at(old.J, 1), oldFarJ: at(old.J, 2) };
    rays.run("firstRay", { J: first, ...feet, innerW: tube.W, oldInnerW: at(old.W, 0), oldW: at(old.W, 1) });

    this.sweep((index) => {
      // The middle of the parallelogram lies between the cell within it on the new cone and the one beyond it on the old.
      const { H, z } = rays.fields;
      const sides = index === 1 ? [at(old.H, 0), at(old.H, 0)] : [at(cone.H, index - 2), at(old.H, index)];
      for (const [keep, side] of sides.entries()) addField(sphere, H, keep, side, 1 / 2);
      viewPart(sphere, z).fill(this.z[index]);
      const J = at(cone.J, index);
      const onNew = { J, innerJ: at(cone.J, index - 1), innerW: at(cone.W, index - 1) };
      const onOld = { oldJ: at(old.J, index), oldOuterJ: at(old.J, index + 1), oldW: at(old.W, index) };
      rays.run("nextRay", { ...onNew, ...onOld, oldInnerW: at(old.W, index - 1) });
      dampOver(sphere, J, 2, damping);
    });
  }

  /** Solves the hierarchy outwards. `writeJ` is called for each shell once everything within it is known. */
  private sweep(writeJ: (index: number) => void): void {
    const { cone, station } = this;
    const sphere = this.spheres.cone;
    const last = this.z.length - 1;
    const addTo = (out: Field, term: number, f: Field, weight: number): void => {
      if (term >= 0) addField(sphere, out, Math.sign(term), f, weight);
    };
    station.startCone();
    copyField(sphere, cone.W, station.outer.W);
    for (let index = 1; index <= last; index++) {
      writeJ(index);
      const [J, H] = [this.shell(cone.J, index), this.shell(cone.H, index - 1)];
      station.solveCell(H, this.shell(cone.J, index - 1), J);
      copyField(sphere, this.shell(cone.W, index), station.outer.W);
      const term = index + END_SLOPE.length - 1 - last;
      addTo(cone.J1, term, J, END_SLOPE[term] / this.spacing);
      addTo(cone.Φ1, term, station.outer.Φ, END_SLOPE[term] / this.spacing);
      addTo(this.shell(cone.H, last), term, H, ONE_BEYOND[term]);
    }
    for (const slope of [cone.J1, cone.Φ1]) this.rays.run("byInverseRadius", { slope });
    for (const name of ["U", "β"] as const) copyField(sphere, cone[name], station.outer[name]);
    copyField(sphere, cone.mismatch, station.fields.mismatch);
  }
}
