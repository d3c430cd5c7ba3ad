import { ONE } from "../../core/complex.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { Forcing, LinearSystem, TimeStepper } from "./system.ts";

/** Writes dU/dT at a state and a time. */
export type Slope = (out: Pointer, state: Pointer, time: number) => void;

/** The classical fourth-order Runge–Kutta method, for a state of `size` complex numbers. */
export class RungeKuttaStepper implements TimeStepper {
  private readonly arena: Arena;
  private readonly size: number;
  private readonly slopeAt: Slope;
  private readonly trial: Pointer;
  private readonly sum: Pointer;
  private readonly slope: Pointer;

  constructor(arena: Arena, size: number, slopeAt: Slope) {
    this.arena = arena;
    this.size = size;
    this.slopeAt = slopeAt;
    this.trial = arena.allocate(16 * size);
    this.sum = arena.allocate(16 * size);
    this.slope = arena.allocate(16 * size);
  }

  step(state: Pointer, from: number, to: number): void {
    const { trial, sum, slope, size } = this;
    for (let stage = 0; stage < 4; stage++) {
      const time = stage === 0 ? from : stage === 3 ? to : (from + to) / 2;
      this.slopeAt(slope, stage === 0 ? state : trial, time);
      this.arena.kernels.rungeKuttaStage(stage, state, trial, sum, slope, to - from, size);
    }
  }
}

/** A U + s. */
export function linearSlope(system: LinearSystem, forcing: Forcing | undefined): Slope {
  const { arena } = system;
  const source = arena.allocate(16 * system.driven);
  const one = arena.storeComplex([ONE]);
  return (out, state, time) => {
    system.apply(out, state);
    if (!forcing) return;
    forcing.write(source, time, 1);
    arena.kernels.combineVectors(out + 16 * forcing.first, 1, source, one, 1, forcing.count);
  };
}
