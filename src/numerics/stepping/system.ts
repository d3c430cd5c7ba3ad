import { type Complex, divide, ONE } from "../../core/complex.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { type Span, SpanMatrix } from "../spans.ts";

/** The source of a system: a few consecutive entries of Ẋ. */
export interface Forcing {
  /** The entries that it drives. They stay the same throughout a step. */
  readonly first: number;
  readonly count: number;
  /** Changes whenever the source is redefined between two steps. */
  readonly revision: number;
  /** Writes its first `terms` Taylor coefficients about `time`, each as a vector of `count` complex numbers. */
  write(out: Pointer, time: number, terms: number): void;
}

/** Advances a state in steps of one size. */
export interface TimeStepper {
  /** Takes the state from time `from` to `to`, which is one step later. */
  step(state: Pointer, from: number, to: number): void;
}

/**
 * A linear system with constant real coefficients, for a complex state U = (X, Y) stored in that order:
 *
 *   Ẋ = E X + C Y + s(T),   Ẏ = B X.
 *
 * Since Y does not drive itself, an implicit solve can eliminate it, which leaves a narrow system for X alone.
 */
export class LinearSystem {
  readonly arena: Arena;
  readonly E: SpanMatrix;
  readonly C: SpanMatrix;
  readonly B: SpanMatrix;
  /** The lengths of X and of U. */
  readonly driven: number;
  readonly size: number;
  /** E and C B over common spans, wide enough to be factored in place. Made when first needed. */
  private envelope: { E: SpanMatrix; CB: SpanMatrix } | undefined;

  constructor(arena: Arena, E: SpanMatrix, C: SpanMatrix, B: SpanMatrix) {
    this.arena = arena;
    this.E = E;
    this.C = C;
    this.B = B;
    this.driven = E.spans.length;
    this.size = E.spans.length + B.spans.length;
  }

  /** Where Y starts in a state. */
  secondPart(state: Pointer): Pointer {
    return state + 16 * this.driven;
  }

  /** out = A U, without the source. */
  apply(out: Pointer, state: Pointer): void {
    this.E.multiply(out, state);
    this.C.multiplyAdd(out, this.secondPart(state));
    this.B.multiply(this.secondPart(out), state);
  }

  /**
   * Factors λ − E − C B/λ for each λ. Returns the function that solves them all, in place, for as many vectors of the
   * length of X, one after another.
   */
  factor(shifts: readonly Complex[]): (vectors: Pointer) => void {
    const { arena, driven } = this;
    this.envelope ??= this.makeEnvelope();
    const { E, CB } = this.envelope;
    const bytes = 16 * E.size;
    const factors = arena.allocate(shifts.length * bytes);
    shifts.forEach(({ re, im }, k) => {
      arena.kernels.factorShifted(factors + k * bytes, E.table, driven, E.values, CB.values, re, im);
    });
    return (vectors) => arena.kernels.solveFactored(vectors, E.table, driven, factors, bytes, shifts.length);
  }

  /** Sets `state` to the solution that goes as e^(−iωT), for a forcing that does, at `time`. */
  setPeriodic(state: Pointer, forcing: Forcing, ω: number, time: number): void {
    const { arena, driven } = this;
    const λ = { re: 0, im: -ω };
    arena.doubles.fill(0, state / 8, state / 8 + 2 * driven);
    forcing.write(state + 16 * forcing.first, time, 1);
    this.factor([λ])(state);
    const integral = arena.allocate(16 * driven);
    arena.kernels.combineVectors(integral, 0, state, arena.storeComplex([divide(ONE, λ)]), 1, driven);
    this.B.multiply(this.secondPart(state), integral);
  }

  private makeEnvelope(): { E: SpanMatrix; CB: SpanMatrix } {
    const { arena, C, B } = this;
    let end = 0;
    const spans = this.E.spans.map((own, row): Span => {
      let first = Math.min(row, own[0]);
      end = Math.max(end, row + 1, own[1]);
      for (let k = C.spans[row][0]; k < C.spans[row][1]; k++) {
        first = Math.min(first, B.spans[k][0]);
        end = Math.max(end, B.spans[k][1]);
      }
      return [first, end];
    });
    const [E, CB] = [new SpanMatrix(arena, spans), new SpanMatrix(arena, spans)];
    for (let row = 0; row < spans.length; row++) {
      E.addRow(row, 1, this.E, row);
      for (let k = C.spans[row][0]; k < C.spans[row][1]; k++) {
        const factor = C.entry(row, k);
        if (factor !== 0) CB.addRow(row, factor, B, k);
      }
    }
    return { E, CB };
  }
}
