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

/**
 * ₋₂Y_lm(θ, 0), with ₋₂Y₂₂ = √(5/64π)(1 + cos θ)². It is √((2l+1)/4π) times Wigner's d^l_(m,2)(θ), which is built up in l
 * from its closed form at l = max(|m|, 2) by the stable three-term recurrence.
 */
export function spinTwoHarmonic(l: number, m: number, θ: number): number {
  const [a, b] = [Math.abs(m - 2), Math.abs(m + 2)];
  let d = (m > 2 && m % 2 !== 0 ? -1 : 1) * Math.sin(θ / 2) ** a * Math.cos(θ / 2) ** b;
  for (let k = 1; k <= a; k++) d *= Math.sqrt((b + k) / k);

  const norm = (j: number): number => Math.sqrt((j * j - m * m) * (j * j - 4));
  for (let j = (a + b) / 2, before = 0; j < l; j++) {
    const next =
      ((2 * j + 1) * (j * (j + 1) * Math.cos(θ) - 2 * m) * d - (j + 1) * norm(j) * before) / (j * norm(j + 1));
    [before, d] = [d, next];
  }
  return Math.sqrt((2 * l + 1) / (4 * Math.PI)) * d;
}
