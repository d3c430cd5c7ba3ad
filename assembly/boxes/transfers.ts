import { add, mul, scale } from "../complex";

// Moving data between boxes. A stride is in bytes, and may be negative.

/** A term is 16 bytes: a pointer, and at 8 its weight. */
const TERM: usize = 16;

function combineRow(
  out: usize,
  count: i32,
  keep: f64,
  terms: usize,
  termsEnd: usize,
  offset: usize,
  step: usize,
): void {
  const end: usize = 8 * <usize>count;
  let at: usize = 0;
  if (step === 8) {
    // Eight points at a time share the loading of each term.
    for (; at + 64 <= end; at += 64) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      if (keep !== 0) {
        sum0 = scale(keep, v128.load(out + at));
        sum1 = scale(keep, v128.load(out + at, 16));
        sum2 = scale(keep, v128.load(out + at, 32));
        sum3 = scale(keep, v128.load(out + at, 48));
      }
      for (let term = terms; term < termsEnd; term += TERM) {
        const input = load<usize>(term) + offset + at;
        const weight = v128.load64_splat(term, 8);
        sum0 = add(sum0, mul(weight, v128.load(input)));
        sum1 = add(sum1, mul(weight, v128.load(input, 16)));
        sum2 = add(sum2, mul(weight, v128.load(input, 32)));
        sum3 = add(sum3, mul(weight, v128.load(input, 48)));
      }
      v128.store(out + at, sum0);
      v128.store(out + at, sum1, 16);
      v128.store(out + at, sum2, 32);
      v128.store(out + at, sum3, 48);
    }
    for (; at + 16 <= end; at += 16) {
      let sum = keep === 0 ? f64x2.splat(0) : scale(keep, v128.load(out + at));
      for (let term = terms; term < termsEnd; term += TERM) {
        sum = add(sum, mul(v128.load64_splat(term, 8), v128.load(load<usize>(term) + offset + at)));
      }
      v128.store(out + at, sum);
    }
  }
  for (; at < end; at += 8) {
    let sum = keep === 0 ? 0 : keep * load<f64>(out + at);
    for (let term = terms; term < termsEnd; term += TERM) {
      sum += load<f64>(term, 8) * load<f64>(load<usize>(term) + offset + (at >> 3) * step);
    }
    store<f64>(out + at, sum);
  }
}

/** out = keep · out + Σ weight · input, on a box. The inputs share their strides. With keep = 0, `out` may hold anything. */
export function combineBoxes(
  out: usize,
  outY: usize,
  outZ: usize,
  outField: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  fields: i32,
  keep: f64,
  terms: usize,
  termCount: i32,
  inX: usize,
  inY: usize,
  inZ: usize,
  inField: usize,
): void {
  const termsEnd = terms + TERM * <usize>termCount;
  for (let f: usize = 0; f < <usize>fields; f++) {
    for (let k: usize = 0; k < <usize>nz; k++) {
      for (let j: usize = 0; j < <usize>ny; j++) {
        const row = out + f * outField + k * outZ + j * outY;
        inline.always(combineRow(row, nx, keep, terms, termsEnd, f * inField + k * inZ + j * inY, inX));
      }
    }
  }
}

/**
 * Interpolates or restricts along one axis: `count` outputs, on `lanes` × `layers` lines of each field.
 *
 * The stencil repeats. Its table is three i32 (the period in outputs, the inputs that one period advances, the width),
 * and from byte 16 an entry for each phase: an i32 start, and from its byte 8 the weights. The first output has `phase`,
 * and `input` is where that period's starts are counted from.
 */
export function resampleAxis(
  out: usize,
  outLane: usize,
  outStep: usize,
  outLayer: usize,
  outField: usize,
  input: usize,
  inLane: usize,
  inStep: usize,
  inLayer: usize,
  inField: usize,
  lanes: i32,
  count: i32,
  layers: i32,
  fields: i32,
  table: usize,
  phase: i32,
): void {
  const period = load<i32>(table);
  const weightBytes: usize = 8 * <usize>load<i32>(table, 8);
  const isDense = inLane === 8 && outLane === 8;
  for (let f: usize = 0; f < <usize>fields; f++) {
    for (let layer: usize = 0; layer < <usize>layers; layer++) {
      let origin = input + f * inField + layer * inLayer;
      for (let n: usize = 0, now = phase; n < <usize>count; n++) {
        const weights = table + 24 + <usize>now * (weightBytes + 8);
        let from = origin + <usize>load<i32>(weights - 8) * inStep;
        let to = out + f * outField + layer * outLayer + n * outStep;
        let lane = 0;
        for (; lane + 1 < lanes; lane += 2, from += 2 * inLane, to += 2 * outLane) {
          let sum = f64x2.splat(0);
          for (let weight = weights, at = from; weight < weights + weightBytes; weight += 8, at += inStep) {
            const pair = isDense ? v128.load(at) : v128.load64_lane(at + inLane, v128.load64_zero(at), 1);
            sum = add(sum, mul(v128.load64_splat(weight), pair));
          }
          v128.store64_lane(to, sum, 0);
          v128.store64_lane(to + outLane, sum, 1);
        }
        if (lane < lanes) {
          let sum = 0.0;
          for (let weight = weights, at = from; weight < weights + weightBytes; weight += 8, at += inStep) {
            sum += load<f64>(weight) * load<f64>(at);
          }
          store<f64>(to, sum);
        }
        if (++now === period) {
          now = 0;
          origin += <usize>load<i32>(table, 4) * inStep;
        }
      }
    }
  }
}

/**
 * Between grids that are turned against each other, in one field: moves each target the fraction `share` × its own
 * share of the way to a bilinear interpolant. An entry is five doubles: the offsets of the target and of the lower
 * corner, the fractions in x and y, and its share.
 */
export function gatherBilinear(
  out: usize,
  input: usize,
  rowBytes: usize,
  entries: usize,
  count: i32,
  share: f64,
): void {
  for (let entry = entries; entry < entries + 40 * <usize>count; entry += 40) {
    const target = out + <usize>load<f64>(entry);
    const corner = input + <usize>load<f64>(entry, 8);
    const x = load<f64>(entry, 16);
    const y = load<f64>(entry, 24);
    const pair = mul(f64x2(1 - x, x), add(scale(1 - y, v128.load(corner)), scale(y, v128.load(corner + rowBytes))));
    const value = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
    const moved = share * load<f64>(entry, 32);
    store<f64>(target, moved === 1 ? value : load<f64>(target) + moved * (value - load<f64>(target)));
  }
}

/** out = the largest modulus among `fields` arrays of an even `count` of doubles. A NaN stays. */
export function largestOfFields(out: usize, input: usize, count: i32, fields: i32, field: usize): void {
  for (let at: usize = 0; at < 8 * <usize>count; at += 16) {
    let largest = f64x2.splat(0);
    for (let f: usize = 0; f < <usize>fields; f++)
      largest = f64x2.max(largest, f64x2.abs(v128.load(input + f * field + at)));
    v128.store(out + at, largest);
  }
}
