/** The complementary error function, to a few units of round-off in 1 and about 1e-14 of its own size. */
export function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x);
  const gaussian = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (x < 1.5) {
    // erf x = 2 gaussian · Σ 2ⁿ x^(2n+1)/(2n+1)!!, whose terms are all positive.
    let sum = 0;
    for (let n = 0, term = x; sum + term !== sum; n++) {
      sum += term;
      term *= (2 * x * x) / (2 * n + 3);
    }
    return 1 - 2 * gaussian * sum;
  }
  // Laplace's continued fraction, x + (1/2)/(x + 1/(x + (3/2)/(x + …))).
  let fraction = x;
  for (let n = 120; n >= 1; n--) fraction = x + n / 2 / fraction;
  return gaussian / fraction;
}

/** The complete elliptic integrals K and E of parameter m = k², by the arithmetic–geometric mean. */
export function ellipticIntegrals(m: number): { K: number; E: number } {
  let [a, b] = [1, Math.sqrt(1 - m)];
  let deficit = m / 2;
  for (let weight = 1; a - b > Number.EPSILON * a; weight *= 2) {
    deficit += weight * ((a - b) / 2) ** 2;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  const K = Math.PI / (a + b);
  return { K, E: K * (1 - deficit) };
}

/** F′/F for Gauss's series F = ₂F₁(a, b; c; z), where its terms are all of one sign and it converges or ends. */
export function hypergeometricSlope(a: number, b: number, c: number, z: number): number {
  // Both sums are kept relative to the function's, which at large a and b would overflow.
  let [term, moment] = [1, 0];
  for (let n = 0; term > 1e-18; n++) {
    term *= ((a + n) * (b + n) * z) / ((c + n) * (n + 1));
    moment = (moment + (n + 1) * term) / (1 + term);
    term /= 1 + term;
  }
  return moment / z;
}
