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

/** The real parts of the first, second or third factor in a table's entry. */
function factorRe(entry: usize, index: i32): v128 {
  return index === 0 ? v128.load(entry) : index === 1 ? v128.load(entry, 32) : v128.load(entry, 64);
}

function factorIm(entry: usize, index: i32): v128 {
  return index === 0 ? v128.load(entry, 16) : index === 1 ? v128.load(entry, 48) : v128.load(entry, 80);
}

/** The real parts of such a factor times a number, at two points. */
function productRe(entry: usize, re: v128, im: v128, index: i32): v128 {
  return sub(mul(inline.always(factorRe(entry, index)), re), mul(inline.always(factorIm(entry, index)), im));
}

function productIm(entry: usize, re: v128, im: v128, index: i32): v128 {
  return add(mul(inline.always(factorRe(entry, index)), im), mul(inline.always(factorIm(entry, index)), re));
}

/** Copies one shell of a field into `padded`, times the `phases` that turn it to the dyad of each patch. */
export function turnOntoPatches(padded: usize, f: usize, plane: usize, phases: usize, runs: usize, count: i32): void {
  for (; count > 0; count--, runs += 8) {
    let at = padded + load<usize>(runs);
    for (const end = at + COMPLEX * load<usize>(runs, 4); at < end; at += 2 * COMPLEX, f += 16, phases += 32) {
      const re = inline.always(productRe(phases, v128.load(f), v128.load(f + plane), 0));
      const im = inline.always(productIm(phases, v128.load(f), v128.load(f + plane), 0));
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

/** The difference of the rows `offset` bytes to either side, for the first or the second of two points. */
function across(at: usize, offset: usize, isSecond: bool): v128 {
  if (isSecond) return sub(v128.load(at + offset, 80), v128.load(at - offset, 80));
  return sub(v128.load(at + offset, 64), v128.load(at - offset, 64));
}

/** Σ_k w_k (f₊ₖ − f₋ₖ) at two points, along both axes. Offsets are constants where they can be, since V8 folds only those. */
function firstOrderRun(
  out: usize,
  plane: usize,
  start: usize,
  end: usize,
  row: usize,
  factors: usize,
  weights: usize,
  reach: i32,
): void {
  const w1 = v128.load(weights);
  const w2 = reach > 1 ? v128.load(weights, 16) : w1;
  const w3 = reach > 2 ? v128.load(weights, 32) : w1;
  const w4 = reach > 3 ? v128.load(weights, 48) : w1;
  // The two points are 64 and 80 bytes on from `at`.
  for (let at = start - 64; at < end - 64; at += 2 * COMPLEX, out += 16, factors += 96) {
    let first = v128.load(at, 64);
    let second = v128.load(at, 80);
    let re = inline.always(productRe(factors, reals(first, second), imaginaries(first, second), 2));
    let im = inline.always(productIm(factors, reals(first, second), imaginaries(first, second), 2));

    first = mul(w1, sub(v128.load(at, 80), v128.load(at, 48)));
    second = mul(w1, sub(v128.load(at, 96), v128.load(at, 64)));
    if (reach > 1) first = add(first, mul(w2, sub(v128.load(at, 96), v128.load(at, 32))));
    if (reach > 1) second = add(second, mul(w2, sub(v128.load(at, 112), v128.load(at, 48))));
    if (reach > 2) first = add(first, mul(w3, sub(v128.load(at, 112), v128.load(at, 16))));
    if (reach > 2) second = add(second, mul(w3, sub(v128.load(at, 128), v128.load(at, 32))));
    if (reach > 3) first = add(first, mul(w4, sub(v128.load(at, 128), v128.load(at))));
    if (reach > 3) second = add(second, mul(w4, sub(v128.load(at, 144), v128.load(at, 16))));
    re = add(re, inline.always(productRe(factors, reals(first, second), imaginaries(first, second), 0)));
    im = add(im, inline.always(productIm(factors, reals(first, second), imaginaries(first, second), 0)));

    first = mul(w1, inline.always(across(at, row, false)));
    second = mul(w1, inline.always(across(at, row, true)));
    if (reach > 1) first = add(first, mul(w2, inline.always(across(at, 2 * row, false))));
    if (reach > 1) second = add(second, mul(w2, inline.always(across(at, 2 * row, true))));
    if (reach > 2) first = add(first, mul(w3, inline.always(across(at, 3 * row, false))));
    if (reach > 2) second = add(second, mul(w3, inline.always(across(at, 3 * row, true))));
    if (reach > 3) first = add(first, mul(w4, inline.always(across(at, 4 * row, false))));
    if (reach > 3) second = add(second, mul(w4, inline.always(across(at, 4 * row, true))));
    re = add(re, inline.always(productRe(factors, reals(first, second), imaginaries(first, second), 1)));
    im = add(im, inline.always(productIm(factors, reals(first, second), imaginaries(first, second), 1)));
    v128.store(out, re);
    v128.store(out + plane, im);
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
  v128.store(out, add(v128.load(out), inline.always(productRe(factor, re, im, 0))));
  v128.store(out + plane, add(v128.load(out + plane), inline.always(productIm(factor, re, im, 0))));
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
