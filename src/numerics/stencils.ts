/**
 * Weights w[k][n] such that Σ_n w[k][n] f(nodes[n]) is the k-th Taylor coefficient, f⁽ᵏ⁾(at)/k!, of the polynomial
 * through the nodes, for k ≤ `degree`. Row 0 interpolates; row k times k! is a finite difference.
 *
 * Each Lagrange basis polynomial is multiplied out about `at`, one factor at a time.
 */
export function taylorWeights(nodes: ArrayLike<number>, at: number, degree: number): Float64Array[] {
  const weights = Array.from({ length: degree + 1 }, () => new Float64Array(nodes.length));
  for (let n = 0; n < nodes.length; n++) {
    weights[0][n] = 1;
    for (let other = 0; other < nodes.length; other++) {
      if (other === n) continue;
      const gap = nodes[n] - nodes[other];
      for (let k = degree; k >= 0; k--) {
        weights[k][n] = (weights[k][n] * (at - nodes[other]) + (k > 0 ? weights[k - 1][n] : 0)) / gap;
      }
    }
  }
  return weights;
}
