import { add, COMPLEX, mul, scale, sub, times } from "../complex";

// Differences on patches that cover the sphere. A field is copied into `padded`, where each patch is a square of complex
// numbers with a border of ghosts, and `row` bytes lead from one of its rows to the next.
//
// `runs` has two i32 for each row of each patch: its first byte in `padded`, and its number of points, which is even. A
// field's own planes hold those points one after another. A table of complex factors has, for each two points, the
// real parts of a factor and then the imaginary parts.

function reals(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

function imaginaries(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** The real parts of a table's factor times a number, at two points. */
function productRe(factor: usize, re: v128, im: v128): v128 {
  return sub(mul(v128.load(factor), re), mul(v128.load(factor, 16), im));
}

function productIm(factor: usize, re: v128, im: v128): v128 {
  return add(mul(v128.load(factor), im), mul(v128.load(factor, 16), re));
}

/** Copies one shell of a field into `padded`, times the `phases` that turn it to the dyad of each patch. */
export function turnOntoPatches(padded: usize, f: usize, plane: usize, phases: usize, runs: usize, count: i32): void {
  for (; count > 0; count--, runs += 8) {
    let at = padded + load<usize>(runs);
    for (const end = at + COMPLEX * load<usize>(runs, 4); at < end; at += 2 * COMPLEX, f += 16, phases += 32) {
      const re = productRe(phases, v128.load(f), v128.load(f + plane));
      const im = productIm(phases, v128.load(f), v128.load(f + plane));
      v128.store(at, reals(re, im));
      v128.store(at, imaginaries(re, im), COMPLEX);
    }
  }
}

function weightedLine(at: usize, stride: usize, weights: usize, width: usize): v128 {
  let even = f64x2.splat(0);
  let odd = even;
  for (const end = weights + 8 * width; weights < end; weights += 16, at += 2 * stride) {
    even = add(even, mul(v128.load64_splat(weights), v128.load(at)));
    odd = add(odd, mul(v128.load64_splat(weights, 8), v128.load(at + stride)));
  }
  return add(even, odd);
}

/**
 * Interpolates from `padded` through an even `width` of points along one axis or both, and multiplies by a complex
 * phase. Each of the `count` records has four i32: the byte of the answer's real part in `out`, the first byte read, the
 * stride along a line, and the number of lines, which are `row` apart. Then come `width` weights along a line, and
 * `width` for the lines. An answer's imaginary part is `imaginary` bytes after its real part.
 */
export function interpolateOnPatches(
  out: usize,
  imaginary: usize,
  padded: usize,
  row: usize,
  records: usize,
  phases: usize,
  count: i32,
  width: usize,
): void {
  for (; count > 0; count--, records += 16 + 16 * width, phases += COMPLEX) {
    const stride = load<usize>(records, 8);
    let at = padded + load<usize>(records, 4);
    let sum = f64x2.splat(0);
    let weight = records + 16 + 8 * width;
    for (const end = weight + 8 * load<usize>(records, 12); weight < end; weight += 8, at += row)
      sum = add(sum, mul(v128.load64_splat(weight), inline.always(weightedLine(at, stride, records + 16, width))));
    const value = inline.always(times(phases, sum));
    v128.store64_lane(out + load<usize>(records), value, 0);
    v128.store64_lane(out + load<usize>(records) + imaginary, value, 1);
  }
}

/** Σ_k w_k (f₊ₖ − f₋ₖ), for k from 1 to `reach`. Each weight stands in both lanes. */
function oddSum(at: usize, stride: usize, weights: usize, reach: i32): v128 {
  let sum = mul(v128.load(weights), sub(v128.load(at + stride), v128.load(at - stride)));
  if (reach > 1)
    sum = add(sum, mul(v128.load(weights, 16), sub(v128.load(at + 2 * stride), v128.load(at - 2 * stride))));
  if (reach > 2)
    sum = add(sum, mul(v128.load(weights, 32), sub(v128.load(at + 3 * stride), v128.load(at - 3 * stride))));
  if (reach > 3)
    sum = add(sum, mul(v128.load(weights, 48), sub(v128.load(at + 4 * stride), v128.load(at - 4 * stride))));
  return sum;
}

/** f₊ₖ + f₋ₖ − 2 f. */
function bend(at: usize, offset: usize, twice: v128): v128 {
  return sub(add(v128.load(at + offset), v128.load(at - offset)), twice);
}

/** Σ_k w_k (f₊ₖ + f₋ₖ − 2 f), which is exactly 0 for a constant. */
function evenSum(at: usize, stride: usize, weights: usize, reach: i32): v128 {
  const twice = add(v128.load(at), v128.load(at));
  let sum = mul(v128.load(weights), inline.always(bend(at, stride, twice)));
  if (reach > 1) sum = add(sum, mul(v128.load(weights, 16), inline.always(bend(at, 2 * stride, twice))));
  if (reach > 2) sum = add(sum, mul(v128.load(weights, 32), inline.always(bend(at, 3 * stride, twice))));
  if (reach > 3) sum = add(sum, mul(v128.load(weights, 48), inline.always(bend(at, 4 * stride, twice))));
  if (reach > 4) sum = add(sum, mul(v128.load(weights, 64), inline.always(bend(at, 5 * stride, twice))));
  return sum;
}

function firstOrderRun(
  out: usize,
  plane: usize,
  at: usize,
  end: usize,
  row: usize,
  factors: usize,
  weights: usize,
  reach: i32,
): void {
  for (; at < end; at += 2 * COMPLEX, out += 16, factors += 96) {
    let first = inline.always(oddSum(at, COMPLEX, weights, reach));
    let second = inline.always(oddSum(at + COMPLEX, COMPLEX, weights, reach));
    let re = productRe(factors, reals(first, second), imaginaries(first, second));
    let im = productIm(factors, reals(first, second), imaginaries(first, second));
    first = inline.always(oddSum(at, row, weights, reach));
    second = inline.always(oddSum(at + COMPLEX, row, weights, reach));
    re = add(re, productRe(factors + 32, reals(first, second), imaginaries(first, second)));
    im = add(im, productIm(factors + 32, reals(first, second), imaginaries(first, second)));
    first = v128.load(at);
    second = v128.load(at, COMPLEX);
    v128.store(out, add(re, productRe(factors + 64, reals(first, second), imaginaries(first, second))));
    v128.store(out + plane, add(im, productIm(factors + 64, reals(first, second), imaginaries(first, second))));
  }
}

/** out = A ∂f/∂a + B ∂f/∂b + C f, from a table of those three `factors`, by centred differences of order 2 `reach`. */
export function firstOrderOnPatches(
  out: usize,
  plane: usize,
  padded: usize,
  row: usize,
  runs: usize,
  count: i32,
  factors: usize,
  weights: usize,
  reach: i32,
): void {
  for (; count > 0; count--, runs += 8) {
    const points = load<usize>(runs, 4);
    const at = padded + load<usize>(runs);
    const end = at + COMPLEX * points;
    if (reach === 1) inline.always(firstOrderRun(out, plane, at, end, row, factors, weights, 1));
    else if (reach === 2) inline.always(firstOrderRun(out, plane, at, end, row, factors, weights, 2));
    else if (reach === 3) inline.always(firstOrderRun(out, plane, at, end, row, factors, weights, 3));
    else inline.always(firstOrderRun(out, plane, at, end, row, factors, weights, 4));
    out += 8 * points;
    factors += 48 * points;
  }
}

/** Adds a table's factor times a number to the planes of `out`, at two points. */
function accumulate(out: usize, plane: usize, factor: usize, first: v128, second: v128): void {
  const re = reals(first, second);
  const im = imaginaries(first, second);
  v128.store(out, add(v128.load(out), productRe(factor, re, im)));
  v128.store(out + plane, add(v128.load(out + plane), productIm(factor, re, im)));
}

/** Four times the mixed derivative: the second differences along one diagonal, less those along the other. */
function mixedSum(at: usize, row: usize, weights: usize, reach: i32): v128 {
  return sub(
    inline.always(evenSum(at, row + COMPLEX, weights, reach)),
    inline.always(evenSum(at, row - COMPLEX, weights, reach)),
  );
}

/**
 * out += A ∂²f/∂a² + B ∂²f/∂b² + 4C ∂²f/∂a∂b, from a table of those three `factors` and the `weights` of a second
 * difference.
 */
export function addSecondOrderOnPatches(
  out: usize,
  plane: usize,
  padded: usize,
  row: usize,
  runs: usize,
  count: i32,
  factors: usize,
  weights: usize,
  reach: i32,
): void {
  for (; count > 0; count--, runs += 8) {
    let at = padded + load<usize>(runs);
    for (const end = at + COMPLEX * load<usize>(runs, 4); at < end; at += 2 * COMPLEX, out += 16, factors += 96) {
      let first = inline.always(evenSum(at, COMPLEX, weights, reach));
      let second = inline.always(evenSum(at + COMPLEX, COMPLEX, weights, reach));
      inline.always(accumulate(out, plane, factors, first, second));
      first = inline.always(evenSum(at, row, weights, reach));
      second = inline.always(evenSum(at + COMPLEX, row, weights, reach));
      inline.always(accumulate(out, plane, factors + 32, first, second));
      first = inline.always(mixedSum(at, row, weights, reach));
      second = inline.always(mixedSum(at + COMPLEX, row, weights, reach));
      inline.always(accumulate(out, plane, factors + 64, first, second));
    }
  }
}

function crossSum(at: usize, row: usize, weights: usize, reach: i32): v128 {
  return add(inline.always(evenSum(at, COMPLEX, weights, reach)), inline.always(evenSum(at, row, weights, reach)));
}

/** out += `strength` times an even difference along both axes, turned back from the patches' dyads by the `phases`. */
export function addDissipationOnPatches(
  out: usize,
  plane: usize,
  padded: usize,
  row: usize,
  runs: usize,
  count: i32,
  phases: usize,
  weights: usize,
  reach: i32,
  strength: f64,
): void {
  for (; count > 0; count--, runs += 8) {
    let at = padded + load<usize>(runs);
    for (const end = at + COMPLEX * load<usize>(runs, 4); at < end; at += 2 * COMPLEX, out += 16, phases += 32) {
      const first = scale(strength, inline.always(crossSum(at, row, weights, reach)));
      const second = scale(strength, inline.always(crossSum(at + COMPLEX, row, weights, reach)));
      inline.always(accumulate(out, plane, phases, first, second));
    }
  }
}
