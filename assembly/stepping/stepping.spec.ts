import { doubles, get, set } from "../testing";
import { combineVectors } from "./combine";
import { rungeKuttaStage } from "./runge-kutta";

describe("rungeKuttaStage", () => {
  it("steps ẏ = y by the exponential's series to fourth order", () => {
    const state = doubles(2);
    const trial = doubles(2);
    const sum = doubles(2);
    set(state, 0, 1);
    set(state, 1, -3);
    for (let stage = 0; stage < 4; stage++)
      rungeKuttaStage(stage, state, trial, sum, stage === 0 ? state : trial, 0.5, 1);
    const series = 1 + 0.5 + 0.125 + 0.125 / 6 + 0.0625 / 24;
    expect(get(state, 0)).toBeCloseTo(series, 14);
    expect(get(state, 1)).toBeCloseTo(-3 * series, 14);
  });
});

describe("combineVectors", () => {
  it("adds complex multiples, and ignores what it is told not to keep", () => {
    const inputs = doubles(4);
    const weights = doubles(4);
    for (let k = 0; k < 4; k++) {
      set(inputs, k, <f64>(k + 1));
      set(weights, k, <f64>(k + 5));
    }
    // (5 + 6i)(1 + 2i) + (7 + 8i)(3 + 4i) = −18 + 68i.
    const out = doubles(2);
    set(out, 0, Math.sqrt(-1));
    combineVectors(out, 0, inputs, weights, 2, 1);
    combineVectors(out, 2, inputs, weights, 2, 1);
    expect(get(out, 0)).toBe(-54);
    expect(get(out, 1)).toBe(204);
  });
});
