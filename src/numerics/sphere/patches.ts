import { type Complex, polar } from "../../core/complex.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { Atlas } from "./atlas.ts";
import { Interpolator } from "./interpolator.ts";
import type { Modes } from "./modes.ts";
import { type Cell, type GhostKind, PatchGrid } from "./patch-grid.ts";
import {
  differenceWeights,
  dissipationWeights,
  estimateStiffness,
  firstDerivative,
  secondDerivative,
} from "./patch-operators.ts";
import { weighCells } from "./patch-quadrature.ts";
import { PatchReadings } from "./patch-readings.ts";
import { SpectralSphere } from "./spectral.ts";
import { type Field, newField, type Sphere, type Step, selectShells } from "./sphere.ts";

/** A sawtooth is damped by this many e-foldings while a signal crosses one cell. */
const DISSIPATION = 0.3;

/**
 * Two first derivatives across a cube's corner have complex eigenvalues as large as the stiffness, and on null cones their
 * waves grow in proportion. So the damping there goes as the stiffness too. This much is within RK4's limit.
 */
const SEAM_DAMPING = 0.3;

/** A Gauss grid by way of which fields go to and from their harmonics. */
interface Link<Transfer> {
  readonly sphere: SpectralSphere;
  readonly field: Field;
  readonly transfer: Transfer;
}

function remember<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

/** Centred differences on the patches of an atlas. Each patch takes its ghosts from the others by interpolation. */
export class PatchSphere implements Sphere {
  readonly arena: Arena;
  readonly grid: PatchGrid;
  readonly points: number;
  readonly θ: Float64Array;
  readonly φ: Float64Array;
  readonly weights: Float64Array;
  readonly stiffness: number;
  readonly seamDamping: number;
  /** One shell of a field in the dyads of the patches, with its ghosts. */
  readonly padded: Pointer;

  /** What every stencil kernel is told of the grid: the plane, the padded patches, their row, and their runs. */
  private readonly layout: readonly [number, Pointer, number, Pointer, number];
  private readonly stencils: readonly [first: Pointer, second: Pointer, dissipation: Pointer];
  private readonly ghosts: PatchReadings;
  private readonly tables = new Map<string, Pointer>();
  private readonly analysers = new Map<string, Link<PatchReadings>>();
  private readonly synthesisers = new Map<number, Link<Interpolator>>();

  constructor(arena: Arena, atlas: Atlas, order: number) {
    const grid = new PatchGrid(atlas, order);
    this.arena = arena;
    this.grid = grid;
    this.points = grid.cells.length;
    this.θ = Float64Array.from(grid.cells, ({ θ }) => θ);
    this.φ = Float64Array.from(grid.cells, ({ φ }) => φ);
    this.weights = weighCells(grid);
    this.stiffness = estimateStiffness(grid);
    this.seamDamping = atlas.isTiling ? SEAM_DAMPING * Math.sqrt(this.stiffness) : 1;
    this.padded = arena.allocate(16 * grid.size);

    const runs = arena.allocate(8 * grid.runs.length);
    const bytesAndCounts = grid.runs.flatMap(([first, count]) => [16 * first, count]);
    arena.integers.set(bytesAndCounts, runs / 4);
    this.layout = [8 * this.points, this.padded, 16 * grid.row, runs, grid.runs.length];
    const inBothLanes = (weights: number[]): Pointer => arena.store(weights.flatMap((weight) => [weight, weight]));
    this.stencils = [
      inBothLanes(differenceWeights(grid, 1)),
      inBothLanes(differenceWeights(grid, 2)),
      inBothLanes(dissipationWeights(grid)),
    ];
    const targets = grid.ghosts.map((ghost) => ({ ...ghost, byte: 16 * ghost.index }));
    this.ghosts = new PatchReadings(arena, grid, targets, false);
  }

  differentiate(f: Field, spin: number, eth: Field | undefined, ethBar?: Field): void {
    const { atlas } = this.grid;
    const factorsFor = (step: Step): Pointer =>
      this.table(`${spin} ${step}`, (cell) => firstDerivative(atlas, cell, spin, step));
    const raising = eth ? factorsFor(1) : 0;
    const lowering = ethBar ? factorsFor(-1) : 0;
    this.eachShell(f, spin, "first", (offset) => {
      if (eth) this.applyFirstOrder(eth.at + offset, raising);
      if (ethBar) this.applyFirstOrder(ethBar.at + offset, lowering);
    });
  }

  differentiateTwice(out: Field, f: Field, spin: number, first: Step, second: Step): void {
    const { atlas, reach } = this.grid;
    const [lower, leading] = [0, 1].map((k) =>
      this.table(`${spin} ${first} ${second} ${k}`, (cell) => secondDerivative(atlas, cell, spin, first, second)[k]),
    );
    this.eachShell(f, spin, "second", (offset) => {
      this.applyFirstOrder(out.at + offset, lower);
      this.arena.kernels.addSecondOrderOnPatches(out.at + offset, ...this.layout, leading, this.stencils[1], reach);
    });
  }

  stabilise(rate: Field, f: Field, spin: number, speed: number): void {
    const damping = [this.phases(-spin), this.stencils[2], this.grid.reach + 1, DISSIPATION * speed] as const;
    this.eachShell(f, spin, "dissipation", (offset) =>
      this.arena.kernels.addDissipationOnPatches(rate.at + offset, ...this.layout, ...damping),
    );
  }

  /** The Gauss grid has about as many rings as there are cells from pole to equator, so only unresolved waves alias. */
  analyse(f: Field, spin: number, out: Modes): Modes {
    const { arena, grid } = this;
    const degree = out.lmax + Math.ceil(1.5 / grid.atlas.spacing);
    const { sphere, field, transfer } = remember(this.analysers, `${degree} ${f.shells}`, () => {
      const sphere = new SpectralSphere(arena, degree, f.shells);
      const targets = Array.from(sphere.θ, (θ, n) => ({ byte: 8 * n, θ, φ: sphere.φ[n], γ: 0 }));
      return { sphere, field: newField(sphere, f.shells), transfer: new PatchReadings(arena, grid, targets, true) };
    });
    this.eachShell(f, spin, "interpolation", (_, shell) =>
      transfer.apply(selectShells(sphere, field, shell).at, 8 * sphere.points, this.padded, spin),
    );
    return sphere.analyse(field, spin, out);
  }

  /** For one shell. It is exact. */
  synthesise(out: Field, modes: Modes, spin: number): void {
    const { sphere, field, transfer } = remember(this.synthesisers, modes.lmax, () => {
      const sphere = new SpectralSphere(this.arena, modes.lmax);
      const transfer = new Interpolator(sphere, this);
      transfer.aim(this.θ, this.φ);
      return { sphere, field: newField(sphere), transfer };
    });
    sphere.synthesise(field, modes, spin);
    transfer.interpolate(out, field, spin);
  }

  /** Puts each shell into `padded` in turn, with the ghosts of some kind. `use` is given its offset in bytes. */
  eachShell(f: Field, spin: number, kind: GhostKind, use: (offset: number, shell: number) => void): void {
    const [plane, padded, , runs, count] = this.layout;
    const phases = this.phases(spin);
    for (let shell = 0; shell < f.shells; shell++) {
      this.arena.kernels.turnOntoPatches(padded, f.at + 2 * plane * shell, plane, phases, runs, count);
      this.ghosts.apply(padded, 8, padded, spin, this.grid.ghostCounts[kind]);
      use(2 * plane * shell, shell);
    }
  }

  private applyFirstOrder(out: Pointer, factors: Pointer): void {
    const [plane, padded, row, runs, count] = this.layout;
    const { kernels } = this.arena;
    kernels.firstOrderOnPatches(out, plane, padded, row, runs, count, factors, this.stencils[0], this.grid.reach);
  }

  private phases(spin: number): Pointer {
    return this.table(`${spin}`, ({ γ }) => [polar(1, spin * γ)]);
  }

  /** Some complex factors for each cell, laid out as the kernels take them. */
  private table(key: string, factorsAt: (cell: Cell) => readonly Complex[]): Pointer {
    return remember(this.tables, key, () => {
      const { cells } = this.grid;
      const entries: number[] = [];
      for (let n = 0; n < cells.length; n += 2) {
        const next = factorsAt(cells[n + 1]);
        for (const [k, { re, im }] of factorsAt(cells[n]).entries()) entries.push(re, next[k].re, im, next[k].im);
      }
      return this.arena.store(entries);
    });
  }
}
