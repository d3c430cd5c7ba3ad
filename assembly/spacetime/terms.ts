import { add, mul } from "../complex";

/**
 * Adds the terms of a linear operator to `out`. Each is a row of coefficients times a row of `jets`, of `bytes` each.
 * The coefficients' rows follow one another, and `table` has for each the offsets in `out` and in `jets`, as two i32.
 */
export function addTerms(out: usize, jets: usize, coefficients: usize, table: usize, terms: i32, bytes: usize): void {
  for (; terms > 0; terms--, table += 8, coefficients += bytes) {
    const to = out + load<usize>(table);
    const from = jets + load<usize>(table, 4);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(to + at, add(v128.load(to + at), mul(v128.load(coefficients + at), v128.load(from + at))));
    }
  }
}
