import { add, COMPLEX, scale } from "../complex";
import { columnCount, firstColumn, firstValue, ROW } from "../linear/spans";

/**
 * What a jump adds to the collocation equation Π̇ = L₁Ψ + L₂Π, as a Taylor series in time:
 *
 *   s_i = Σ_j (θ_i − θ_j)(L₁_ij g_j + L₂_ij ġ_j),   θ = 1 on the nodes before `split` and 0 from it on.
 *
 * L₁ and L₂ share the span `table`. Nodes `first` to `first + count − 1` are all those whose rows cross the split, and
 * `jumps` holds terms + 1 coefficients of g for each. Writes `terms` vectors of `count` values, one for each power.
 */
export function collocationSources(
  out: usize,
  terms: i32,
  jumps: usize,
  first: i32,
  count: i32,
  split: i32,
  table: usize,
  L1: usize,
  L2: usize,
): void {
  const seriesBytes = <usize>(terms + 1) * COMPLEX;
  for (let i = first; i < first + count; i++) {
    const row = table + <usize>i * ROW;
    const start = <i32>firstColumn(row);
    const from = i < split ? split : start;
    const to = i < split ? start + <i32>columnCount(row) : split;
    const entries = (firstValue(row) + <usize>(from - start)) * 8;
    for (let n = 0; n < terms; n++) {
      let fromValue = f64x2.splat(0);
      let fromRate = fromValue;
      let g = jumps + <usize>(from - first) * seriesBytes + <usize>n * COMPLEX;
      for (let j = from, entry = entries; j < to; j++, entry += 8, g += seriesBytes) {
        fromValue = add(fromValue, f64x2.mul(v128.load64_splat(L1 + entry), v128.load(g)));
        fromRate = add(fromRate, f64x2.mul(v128.load64_splat(L2 + entry), v128.load(g, COMPLEX)));
      }
      const source = add(fromValue, scale(<f64>(n + 1), fromRate));
      v128.store(out + <usize>(n * count + i - first) * COMPLEX, i < split ? source : f64x2.neg(source));
    }
  }
}
