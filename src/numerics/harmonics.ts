/**
 * Y_lm(π/2, 0) with the Condon–Shortley sign; zero for odd l + m. Thornburg (2010) eq. (12):
 *
 *   (−1)^((l+m)/2) √((2l+1)/4π) √((l+m−1)!! (l−m−1)!! / ((l+m)!! (l−m)!!)).
 */
export function equatorialHarmonic(l: number, m: number): number {
  if ((l + m) % 2 !== 0 || Math.abs(m) > l) return 0;
  const sign = (l + m) % 4 === 0 ? 1 : -1;
  return sign * Math.sqrt(((2 * l + 1) / (4 * Math.PI)) * oddOverEven(l + m) * oddOverEven(l - m));
}

/** (n−1)!!/n!! for even n, factor by factor so that nothing overflows. */
function oddOverEven(n: number): number {
  let ratio = 1;
  for (let k = 2; k <= n; k += 2) ratio *= (k - 1) / k;
  return ratio;
}
