import { COMPLEX, scale, sub } from "../complex";
import { addProduct } from "./series";

// The jump g solves the homogeneous equation
//
//   −Γ g_TT + ε g_Tz − ρ g_T + P g_zz + P′ g_z − W g = 0,
//
// whose coefficients are functions of z. Each power of z − Z(T) in it gives one more j_k from those before
// (Gomes Da Silva et al. 2023). All products are of truncated series in T, so nothing is ever differenced in time.

const GAMMA = 0;
const EPSILON = 1;
const RHO = 2;
const P = 3;
const P_PRIME = 4;
const W = 5;
const FUNCTIONS = 6;

/** The `index`-th series of a list. */
function nth(list: usize, index: i32, terms: i32): usize {
  return list + <usize>(index * terms) * COMPLEX;
}

/** out = d(series)/dT, to `count` terms. */
function differentiate(out: usize, series: usize, count: i32): void {
  for (let n = 0; n < count; n++) {
    v128.store(out + <usize>n * COMPLEX, scale(<f64>(n + 1), v128.load(series + <usize>(n + 1) * COMPLEX)));
  }
}

/** Entry k of the list for ∂/∂T at fixed z: dc_k/dT − (k + 1) Ż c_(k+1). */
function timeDerivative(out: usize, list: usize, k: i32, velocity: usize, terms: i32, count: i32): void {
  differentiate(nth(out, k, terms), nth(list, k, terms), count);
  addProduct(nth(out, k, terms), -(<f64>(k + 1)), velocity, nth(list, k + 1, terms), count);
}

/**
 * From a function's Taylor coefficients c_q at Z(0), the series in T of those at Z(T), by dc_q/dT = (q + 1) Ż c_(q+1).
 * Returns the highest q that is not zero, or −1.
 */
function followWorldline(out: usize, taylor: usize, velocity: usize, terms: i32): i32 {
  let degree = terms - 1;
  while (degree >= 0 && load<f64>(taylor + 8 * <usize>degree) === 0) degree--;
  for (let q = degree; q >= 0; q--) {
    const series = nth(out, q, terms);
    store<f64>(series, load<f64>(taylor + 8 * <usize>q));
    if (q === degree) continue;
    addProduct(series + COMPLEX, <f64>(q + 1), velocity, nth(out, q + 1, terms), terms - q - 1);
    for (let n = 2; n < terms - q; n++)
      store<f64>(series + <usize>n * COMPLEX, load<f64>(series + <usize>n * COMPLEX) / n);
  }
  return degree;
}

/** Complex numbers of scratch that `extendJumps` needs. */
export function recurrenceScratch(terms: i32): i32 {
  return ((FUNCTIONS + 2) * terms + 4) * terms + FUNCTIONS;
}

/**
 * Completes an expansion that holds Z, j_0 and j_1, and zeros after them, as far as j_order. `taylor` holds the
 * `terms` Taylor coefficients at Z(0) of Γ, ε, ρ, P, P′ and W in turn, as doubles.
 */
export function extendJumps(expansion: usize, terms: i32, order: i32, taylor: usize, scratch: usize): void {
  memory.fill(scratch, 0, <usize>recurrenceScratch(terms) * COMPLEX);
  const j = nth(expansion, 1, terms);
  // The lists for g_T and g_TT.
  const b = nth(scratch, FUNCTIONS * terms, terms);
  const a = nth(b, terms, terms);
  const velocity = nth(a, terms, terms);
  const drag = nth(velocity, 1, terms);
  const leading = nth(velocity, 2, terms);
  const sum = nth(velocity, 3, terms);
  const degrees = nth(velocity, 4, terms);

  differentiate(velocity, expansion, terms - 1);
  for (let f = 0; f < FUNCTIONS; f++) {
    const degree = followWorldline(nth(scratch, f * terms, terms), taylor + 8 * <usize>(f * terms), velocity, terms);
    store<i32>(degrees + 4 * <usize>f, degree);
  }

  // The factor of j_(k+2) is (k + 1)(k + 2)(P − εŻ − ΓŻ²).
  memory.copy(drag, nth(scratch, EPSILON * terms, terms), <usize>terms * COMPLEX);
  addProduct(drag, 1, velocity, nth(scratch, GAMMA * terms, terms), terms);
  memory.copy(leading, nth(scratch, P * terms, terms), <usize>terms * COMPLEX);
  addProduct(leading, -1, velocity, drag, terms);

  timeDerivative(b, j, 0, velocity, terms, terms - 1);
  for (let k = 0; k + 2 <= order; k++) {
    const count = terms - k - 2;
    // With j_(k+2) still zero.
    timeDerivative(b, j, k + 1, velocity, terms, count);
    timeDerivative(a, b, k, velocity, terms, count);
    memory.fill(sum, 0, <usize>count * COMPLEX);
    for (let f = 0; f < FUNCTIONS; f++) {
      for (let q = 0; q <= min(k, load<i32>(degrees + 4 * <usize>f)); q++) {
        const i = k - q;
        const c = nth(scratch, f * terms + q, terms);
        if (f === GAMMA) addProduct(sum, -1, c, nth(a, i, terms), count);
        else if (f === EPSILON) addProduct(sum, <f64>(i + 1), c, nth(b, i + 1, terms), count);
        else if (f === RHO) addProduct(sum, -1, c, nth(b, i, terms), count);
        else if (f === P) addProduct(sum, <f64>((i + 1) * (i + 2)), c, nth(j, i + 2, terms), count);
        else if (f === P_PRIME) addProduct(sum, <f64>(i + 1), c, nth(j, i + 1, terms), count);
        else if (f === W) addProduct(sum, -1, c, nth(j, i, terms), count);
      }
    }
    divide(nth(j, k + 2, terms), -1.0 / <f64>((k + 1) * (k + 2)), sum, leading, count);
    timeDerivative(b, j, k + 1, velocity, terms, count);
    timeDerivative(a, b, k, velocity, terms, count);
  }
}

/** out = factor · series / real. */
function divide(out: usize, factor: f64, series: usize, real: usize, count: i32): void {
  for (let n: usize = 0; n < <usize>count * COMPLEX; n += COMPLEX) {
    let rest = scale(factor, v128.load(series + n));
    for (let a = COMPLEX; a <= n; a += COMPLEX) rest = sub(rest, scale(load<f64>(real + a), v128.load(out + n - a)));
    v128.store(out + n, f64x2.div(rest, v128.load64_splat(real)));
  }
}
