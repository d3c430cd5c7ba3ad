import { add, COMPLEX, mul, scale } from "../complex";
import { columnCount, firstColumn, firstValue, ROW } from "../linear/spans";

/**
 * What a jump adds to the collocation equation Π̇ = L₁Ψ + L₂Π, as a Taylor series in time:
 *
 *   s_i = Σ_j (θ_i − θ_j)(L₁_ij g_j + L₂_ij ġ_j),   θ = 1 on the nodes before `split` and 0 from it on.
 *
 * L₁ and L₂ share the span `table`. Nodes `first` to `first + count − 1` are all those whose rows cross the split, and
 * `jumps` holds terms + 1 coefficients of g for each. Writes `terms` ≤ 4 vectors of `count` values, one for each
 * power. All four are summed, and those not wanted are dropped.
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
  const vectorBytes = <usize>count * COMPLEX;
  for (let i = first; i < first + count; i++) {
    const row = table + <usize>i * ROW;
    const start = <i32>firstColumn(row);
    const from = i < split ? split : start;
    const to = i < split ? start + <i32>columnCount(row) : split;
    const entries = (firstValue(row) + <usize>(from - start)) * 8;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let rate1 = s0;
    let rate2 = s0;
    let rate3 = s0;
    let g = jumps + <usize>(from - first) * seriesBytes;
    for (let entry = entries, end = entries + 8 * <usize>max(to - from, 0); entry < end; entry += 8, g += seriesBytes) {
      const ofValue = v128.load64_splat(L1 + entry);
      const ofRate = v128.load64_splat(L2 + entry);
      const g1 = v128.load(g, COMPLEX);
      s0 = add(s0, add(mul(ofValue, v128.load(g)), mul(ofRate, g1)));
      s1 = add(s1, mul(ofValue, g1));
      const g2 = v128.load(g, 2 * COMPLEX);
      rate1 = add(rate1, mul(ofRate, g2));
      s2 = add(s2, mul(ofValue, g2));
      const g3 = v128.load(g, 3 * COMPLEX);
      rate2 = add(rate2, mul(ofRate, g3));
      s3 = add(s3, mul(ofValue, g3));
      rate3 = add(rate3, mul(ofRate, v128.load(g, 4 * COMPLEX)));
    }
    const sign: f64 = i < split ? 1 : -1;
    const own = out + <usize>(i - first) * COMPLEX;
    v128.store(own, scale(sign, s0));
    if (terms > 1) v128.store(own + vectorBytes, scale(sign, add(s1, scale(2, rate1))));
    if (terms > 2) v128.store(own + 2 * vectorBytes, scale(sign, add(s2, scale(3, rate2))));
    if (terms > 3) v128.store(own + 3 * vectorBytes, scale(sign, add(s3, scale(4, rate3))));
  }
}
