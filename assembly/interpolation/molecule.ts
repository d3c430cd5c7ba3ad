// A term of a molecule is 16 bytes: i32 slices back, i32 points along the slice, f64 weight.
const TERM: usize = 16;

/**
 * Coarse to fine: for n < `count`,
 *
 *   fine[2n] = Σ weight · coarse[back][n + along].
 *
 * The coarse slices are a ring of `depth` rows, `rowBytes` apart. `coarse` points at n = 0 in the ring's first row,
 * and `newest` is the row with back = 0. A point is whole f64x2 pairs.
 */
export function applyMolecule(
  fine: usize,
  count: i32,
  terms: usize,
  termCount: i32,
  coarse: usize,
  rowBytes: usize,
  newest: i32,
  depth: i32,
  pointBytes: usize,
): void {
  const termsEnd = terms + <usize>termCount * TERM;
  const end = <usize>count * pointBytes;
  for (let pair: usize = 0; pair < pointBytes; pair += 16) {
    let at = pair;
    // Four points at a time share the decoding of each term and hide the latency of its sum.
    for (; at + 3 * pointBytes < end; at += 4 * pointBytes) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let term = terms; term < termsEnd; term += TERM) {
        const input = coarse + at + inline.always(offsetOf(term, rowBytes, newest, depth, pointBytes));
        const weight = v128.load64_splat(term, 8);
        sum0 = f64x2.add(sum0, f64x2.mul(weight, v128.load(input)));
        sum1 = f64x2.add(sum1, f64x2.mul(weight, v128.load(input + pointBytes)));
        sum2 = f64x2.add(sum2, f64x2.mul(weight, v128.load(input + 2 * pointBytes)));
        sum3 = f64x2.add(sum3, f64x2.mul(weight, v128.load(input + 3 * pointBytes)));
      }
      const output = fine + 2 * at - pair;
      v128.store(output, sum0);
      v128.store(output + 2 * pointBytes, sum1);
      v128.store(output + 4 * pointBytes, sum2);
      v128.store(output + 6 * pointBytes, sum3);
    }
    for (; at < end; at += pointBytes) {
      let sum = f64x2.splat(0);
      for (let term = terms; term < termsEnd; term += TERM) {
        const input = coarse + at + inline.always(offsetOf(term, rowBytes, newest, depth, pointBytes));
        sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(term, 8), v128.load(input)));
      }
      v128.store(fine + 2 * at - pair, sum);
    }
  }
}

function offsetOf(term: usize, rowBytes: usize, newest: i32, depth: i32, pointBytes: usize): usize {
  const unwrapped = newest - load<i32>(term);
  const row = unwrapped + (depth & (unwrapped >> 31));
  return <usize>row * rowBytes + <usize>load<i32>(term, 4) * pointBytes;
}
