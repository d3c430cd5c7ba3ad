import { bicgstab } from "../../numerics/bicgstab.ts";
import type { Space } from "../../numerics/gmres.ts";
import { largestSize } from "../../numerics/linear.ts";
import { derivativeMatrices } from "../../numerics/spectral.ts";
import { taylorWeights } from "../../numerics/stencils.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { krylovSpace } from "../krylov-space.ts";
import { JET_PARTS } from "./equation.ts";
import type { LinearTerm, Rows } from "./rows.ts";
import { Sdirk, STAGES, StageMatrix } from "./sdirk.ts";

// The fully spectral method of Macedo and Ansorg (2014) on one interval of time. With s the time since its start,
//
//   X = X₀ + s Ẋ₀ + s² U,   or at first order   X = X₀ + s U,
//
// and the equations hold for U on Radau nodes. SDIRK gives Newton's method its first guess, and BiCGStab its preconditioner.

/** The linearised equations at one time, as the kernel reads them. */
interface Operator {
  readonly terms: readonly LinearTerm[];
  readonly table: Pointer;
  readonly coefficients: Pointer;
}

export interface Effort {
  readonly newtonSteps: number;
  readonly iterations: number;
}

const MOST_NEWTON_STEPS = 12;
const MOST_ITERATIONS = 300;

/** How far BiCGStab takes the residual of a linear equation. */
const LINEAR_REDUCTION = 1e-12;
/** How far it takes that of each of Newton's steps. */
const NEWTON_REDUCTION = 1e-7;

/** After a relative correction this small, the next would be round-off. */
const SETTLED = 1e-8;

/** Vectors of the Krylov space beyond those that BiCGStab uses. */
const CHANGE = 5;
const RESIDUAL = 6;

export class Slab {
  /** The value and the rate at its start. */
  readonly start: Pointer;
  private readonly rows: Rows;
  /** The nodes' shares of its length: eq. (18). */
  private readonly shares: Float64Array;
  /** U at each node, and then `start`. */
  private readonly unknowns: Pointer;
  private readonly jets: Pointer;
  /** From `unknowns` to the value, the rate and the acceleration; and from the nodes to the stages between them. */
  private readonly timeMatrices: readonly Pointer[];
  private readonly toStages: Pointer;
  private readonly stageRows: Pointer;
  private readonly sdirk: Sdirk;
  private readonly matrices: readonly StageMatrix[];
  private readonly space: Space<Pointer>;
  private operators: Operator[] = [];
  private length = 0;

  constructor(rows: Rows, degree: number) {
    const { arena } = rows;
    const count = degree + 1;
    this.rows = rows;
    this.shares = Float64Array.from(
      { length: count },
      (_, k) => Math.sin((Math.PI / 2) * ((2 * k + 1) / (2 * degree + 1))) ** 2,
    );
    this.unknowns = rows.allocate(count + 2);
    this.start = rows.at(this.unknowns, count);
    this.jets = rows.allocate(count * JET_PARTS.length);
    this.timeMatrices = [0, 1, 2].map(() => arena.allocate(8 * count * (count + 2)));
    const stageShares = [...this.shares.keys()].flatMap((k) =>
      STAGES.map((stage) => this.shares[k] - (1 - stage) * this.gap(k)),
    );
    this.toStages = arena.store(stageShares.flatMap((share) => [...taylorWeights(this.shares, share, 0)[0]]));
    this.stageRows = rows.allocate(3 * count);
    this.sdirk = new Sdirk(rows);
    this.matrices = Array.from(this.shares, () => new StageMatrix(rows));
    this.space = krylovSpace(rows.mover.arena, count * rows.size);
  }

  /** Solves from `start`, at the time t. Undefined if that does not converge. */
  solve(t: number, length: number): Effort | undefined {
    const { rows, space, unknowns, shares } = this;
    const { linear } = rows.equation;
    const isNew = length !== this.length;
    if (isNew) this.setLength(length);
    if (linear) space.add(unknowns, 0, unknowns, 0);
    else this.guess(t);

    const apply = this.apply.bind(this);
    const precondition = this.precondition.bind(this);
    const change = space.vector(CHANGE);
    const residual = space.vector(RESIDUAL);
    for (let newtonSteps = 1, iterations = 0; newtonSteps <= MOST_NEWTON_STEPS; newtonSteps++) {
      this.writeJets(unknowns, shares.length + 2);
      for (const [k, share] of shares.entries())
        rows.residual(rows.at(residual, k), this.jetsAt(k), t + share * length);
      if (isNew || !linear) this.linearise(t);
      const reduction = linear ? LINEAR_REDUCTION : NEWTON_REDUCTION;
      iterations += bicgstab(space, apply, precondition, change, residual, reduction, MOST_ITERATIONS);
      if (Number.isNaN(iterations)) return undefined;
      space.add(unknowns, 1, change, -1);
      const scale =
        space.dot(unknowns, unknowns) + (shares.length * this.squaredNorm(this.start)) / length ** (2 * rows.order);
      if (linear || space.dot(change, change) <= SETTLED ** 2 * scale) return { newtonSteps, iterations };
    }
    return undefined;
  }

  /** After a solve has failed: x of the first residual that is not finite, or else of the largest. */
  placeOfLargestResidual(): number {
    const { arena, size, width, nodes } = this.rows;
    const sizes = arena.read(this.space.vector(RESIDUAL), this.shares.length * size).map(Math.abs);
    const largest = largestSize(sizes);
    return nodes[Math.min(sizes.findIndex((each) => Object.is(each, largest)) % width, nodes.length - 1)];
  }

  /** Writes the value and the rate at a share of the solved slab, as two rows. */
  sample(out: Pointer, share: number): void {
    const { rows, shares } = this;
    const [weights, slopes] = taylorWeights(shares, share, 1);
    const matrix = rows.arena.store([0, 1].flatMap((part) => this.timeRow(part, share, [weights, slopes])));
    this.multiply(out, 1, matrix, shares.length + 2, this.unknowns, 2, shares.length + 2);
    rows.arena.free(matrix);
  }

  /** Sets U from SDIRK alone, which steps from node to node. */
  guess(t: number, length = this.length): void {
    const { rows, sdirk, shares, start } = this;
    const [matrix] = this.matrices;
    const change = this.stageRows;
    if (length !== this.length) this.setLength(length);
    rows.combine(sdirk.state, 0, [[start, 1]], 2);
    for (const [k, share] of shares.entries()) {
      const s = share * length;
      const h = this.gap(k) * length;
      sdirk.step(h, (stage) => {
        const time = t + s - (1 - STAGES[stage]) * h;
        for (let round = 0; round < MOST_NEWTON_STEPS; round++) {
          rows.differentiate(sdirk.jets);
          rows.residual(change, sdirk.jets, time);
          matrix.factor(rows.linearise(sdirk.jets, time), h);
          matrix.solve(change);
          sdirk.correct(change);
          if (!(this.squaredNorm(change) > 1e-8 * this.squaredNorm(rows.at(sdirk.jets, rows.order)) + 1e-20)) break;
        }
      });
      const weight = s ** -rows.order;
      rows.combine(rows.at(this.unknowns, k), 0, [
        [sdirk.state, weight],
        [start, -weight],
        [rows.at(start, 1), (1 - rows.order) * s * weight],
      ]);
    }
  }

  private gap(k: number): number {
    return this.shares[k] - (this.shares[k - 1] ?? 0);
  }

  private jetsAt(k: number): Pointer {
    return this.rows.at(this.jets, k * JET_PARTS.length);
  }

  private squaredNorm(row: Pointer): number {
    return this.rows.arena.kernels.sumProducts(row, row, this.rows.size, 1, 1, 0, 0);
  }

  /** The weights of `unknowns` in a time derivative of X, by Leibniz's rule from those of U in its own, by shares. */
  private timeRow(part: number, share: number, ofU: readonly ArrayLike<number>[]): number[] {
    const s = share * this.length;
    const isSecond = this.rows.order === 2;
    const factor = isSecond ? [s * s, 2 * s, 2] : [s, 1, 0];
    const term = (n: number, k: number): number =>
      ((part === 2 && n === 1 ? 2 : 1) * factor[part - n] * ofU[n][k]) / this.length ** n;
    const weights = Array.from(this.shares, (_, k) =>
      [0, 1, 2].reduce((sum, n) => (n <= part ? sum + term(n, k) : sum), 0),
    );
    return [...weights, Number(part === 0), isSecond ? [s, 1, 0][part] : 0];
  }

  private setLength(length: number): void {
    const { shares, rows } = this;
    const [first, second] = derivativeMatrices(shares);
    this.length = length;
    for (let part = 0; part <= rows.order; part++) {
      const entries = [...shares].flatMap((share, k) =>
        this.timeRow(part, share, [shares.map((_, j) => Number(j === k)), first[k], second[k]]),
      );
      rows.arena.doubles.set(entries, this.timeMatrices[part] / 8);
    }
  }

  /** A matrix with rows of `columns`, times the first `inner` rows of `input`. The results are `stride` rows apart. */
  private multiply(
    out: Pointer,
    stride: number,
    matrix: Pointer,
    columns: number,
    input: Pointer,
    count: number,
    inner: number,
  ): void {
    const { arena, size } = this.rows;
    arena.kernels.multiplyMatrices(out, 8 * size * stride, matrix, 8 * columns, input, 8 * size, count, inner, size);
  }

  private writeJets(input: Pointer, inner: number): void {
    const { rows, shares } = this;
    for (const [part, matrix] of this.timeMatrices.slice(0, rows.order + 1).entries())
      this.multiply(rows.at(this.jets, part), JET_PARTS.length, matrix, shares.length + 2, input, shares.length, inner);
    for (let k = 0; k < shares.length; k++) rows.differentiate(this.jetsAt(k));
  }

  private linearise(t: number): void {
    const { rows, shares, length } = this;
    const { arena, size, width, equation } = rows;
    for (const { table, coefficients } of new Set(this.operators))
      for (const block of [table, coefficients]) arena.free(block);
    const operatorAt = (k: number): Operator => {
      const terms = rows.linearise(this.jetsAt(k), t + shares[k] * length);
      const table = arena.allocate(8 * terms.length);
      const offsets = terms.flatMap((term) => [8 * term.equation * width, 8 * (term.part * size + term.field * width)]);
      arena.integers.set(offsets, table / 4);
      return { terms, table, coefficients: arena.store(terms.flatMap(({ coefficients }) => [...coefficients])) };
    };
    const constant = equation.linear ? operatorAt(0) : undefined;
    this.operators = Array.from(shares, (_, k) => constant ?? operatorAt(k));
    for (const [k, matrix] of this.matrices.entries()) matrix.factor(this.operators[k].terms, this.gap(k) * length);
  }

  private addTerms(out: Pointer, jets: Pointer, k: number): void {
    const { terms, table, coefficients } = this.operators[k];
    this.rows.arena.kernels.addTerms(out, jets, coefficients, table, terms.length, 8 * this.rows.width);
  }

  /** The Jacobian, eq. (21). */
  private apply(out: Pointer, x: Pointer): void {
    this.writeJets(x, this.shares.length);
    this.space.add(out, 0, out, 0);
    for (let k = 0; k < this.shares.length; k++) this.addTerms(this.rows.at(out, k), this.jetsAt(k), k);
  }

  /** Steps the linearised equations from zero data, with −`x` for their source, and takes the U of minus the result. */
  private precondition(out: Pointer, x: Pointer): void {
    const { rows, sdirk, shares, length } = this;
    this.multiply(this.stageRows, 1, this.toStages, shares.length, x, 3 * shares.length, shares.length);
    rows.combine(sdirk.state, 0, [], 2);
    for (const [k, share] of shares.entries()) {
      sdirk.step(this.gap(k) * length, (stage) => {
        const residual = rows.at(this.stageRows, 3 * k + stage);
        rows.differentiate(sdirk.jets);
        this.addTerms(residual, sdirk.jets, k);
        this.matrices[k].solve(residual);
        sdirk.correct(residual);
      });
      rows.combine(rows.at(out, k), 0, [[sdirk.state, -((share * length) ** -rows.order)]]);
    }
  }
}
