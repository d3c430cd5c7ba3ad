import { add, COMPLEX, mul } from "../complex";

/**
 * Takes in the slope of stage 0, 1, 2 or 3 of the classical Runge–Kutta step. `sum` gathers k₁ + 2k₂ + 2k₃, and
 * `trial` becomes the state at which the next slope is wanted. The last stage advances `state` itself.
 */
export function rungeKuttaStage(
  stage: i32,
  state: usize,
  trial: usize,
  sum: usize,
  slope: usize,
  h: f64,
  count: i32,
): void {
  const end = <usize>count * COMPLEX;
  if (stage === 3) {
    const weight = f64x2.splat(h / 6);
    for (let at: usize = 0; at < end; at += COMPLEX) {
      const total = add(v128.load(sum + at), v128.load(slope + at));
      v128.store(state + at, add(v128.load(state + at), mul(weight, total)));
    }
    return;
  }
  const advance = f64x2.splat(stage === 2 ? h : h / 2);
  if (stage === 0) {
    memory.copy(sum, slope, end);
    for (let at: usize = 0; at < end; at += COMPLEX) {
      v128.store(trial + at, add(v128.load(state + at), mul(advance, v128.load(slope + at))));
    }
    return;
  }
  for (let at: usize = 0; at < end; at += COMPLEX) {
    const k = v128.load(slope + at);
    v128.store(trial + at, add(v128.load(state + at), mul(advance, k)));
    v128.store(sum + at, add(v128.load(sum + at), add(k, k)));
  }
}
