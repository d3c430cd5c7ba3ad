import { add, COMPLEX, mul, scale, storeFour, sub } from "../complex";

// Nodal discontinuous Galerkin on moving elements (Field, Hesthaven and Lau 2009). With node velocity w, and dots that
// follow the nodes,
//
//   Ψ̇ = Π + wQ,   Q̇ = Π_z + wQ_z,   Π̇ = wΠ_z + (εΠ_z − ρΠ + PQ_z + P′Q − WΨ)/Γ.
//
// The state is all of Ψ, then all of Π, then all of Q, element by element. The `equation` is five doubles: a, which is 1
// on hyperboloidal slices and 0 in flat coordinates, and the terms of W = constant + slope z + residue/(pole + z)².
// Then Γ = 1 + az, ε = a(1 − 2z²), ρ = 2az and P = 1 − a + az²(1 − z).
//
// The `edges` are pairs of doubles: a position and its velocity.

/**
 * D Π and D Q in one element; Q and its result are `fieldBytes` after Π and its own. Four nodes at a time share each
 * load of the field, and the last four may overlap those before.
 */
function differentiate(out: usize, Π: usize, fieldBytes: usize, columns: usize, elementBytes: usize): void {
  for (let next: usize = 0; next < elementBytes; next += 4 * COMPLEX) {
    const at = min(next, elementBytes - 4 * COMPLEX);
    let Π0 = f64x2.splat(0);
    let Π1 = Π0;
    let Π2 = Π0;
    let Π3 = Π0;
    let Q0 = Π0;
    let Q1 = Π0;
    let Q2 = Π0;
    let Q3 = Π0;
    for (let k = Π, column = columns + at; k < Π + elementBytes; k += COMPLEX, column += elementBytes) {
      const Πk = v128.load(k);
      const Qk = v128.load(k + fieldBytes);
      const D0 = v128.load(column);
      const D1 = v128.load(column, COMPLEX);
      const D2 = v128.load(column, 2 * COMPLEX);
      const D3 = v128.load(column, 3 * COMPLEX);
      Π0 = add(Π0, mul(D0, Πk));
      Q0 = add(Q0, mul(D0, Qk));
      Π1 = add(Π1, mul(D1, Πk));
      Q1 = add(Q1, mul(D1, Qk));
      Π2 = add(Π2, mul(D2, Πk));
      Q2 = add(Q2, mul(D2, Qk));
      Π3 = add(Π3, mul(D3, Πk));
      Q3 = add(Q3, mul(D3, Qk));
    }
    inline.always(storeFour(out + at, Π0, Π1, Π2, Π3));
    inline.always(storeFour(out + fieldBytes + at, Q0, Q1, Q2, Q3));
  }
}

/**
 * The rates without the fluxes. `reference` holds the `points` ≥ 4 nodes on [0, 1], and then the columns of their
 * derivative matrix. Each of its numbers stands twice, as a ready f64x2.
 */
export function galerkinInterior(
  out: usize,
  state: usize,
  elements: i32,
  points: i32,
  reference: usize,
  edges: usize,
  equation: usize,
): void {
  const elementBytes = <usize>points * COMPLEX;
  const fieldBytes = <usize>elements * elementBytes;
  const a = load<f64>(equation);
  for (let start: usize = 0; start < fieldBytes; start += elementBytes, edges += 16) {
    const left = v128.load(edges);
    const extent = sub(v128.load(edges, 16), left);
    const perLength = 1 / f64x2.extract_lane(extent, 0);
    const Π = state + fieldBytes + start;
    const Q = Π + fieldBytes;
    differentiate(out + fieldBytes + start, Π, fieldBytes, reference + elementBytes, elementBytes);
    for (let at: usize = 0; at < elementBytes; at += COMPLEX) {
      const dΠ = v128.load(out + fieldBytes + start + at);
      const dQ = v128.load(out + 2 * fieldBytes + start + at);
      const node = add(left, mul(v128.load(reference + at), extent));
      const z = f64x2.extract_lane(node, 0);
      const w = f64x2.extract_lane(node, 1);
      const pole = load<f64>(equation, 32) + z;
      const W = load<f64>(equation, 8) + load<f64>(equation, 16) * z + load<f64>(equation, 24) / (pole * pole);
      const perΓ = 1 / (1 + a * z);
      const ε = a * (1 - 2 * z * z);
      const P = 1 - a + a * z * z * (1 - z);
      const Ψk = v128.load(state + start + at);
      const Πk = v128.load(Π + at);
      const Qk = v128.load(Q + at);
      const derivatives = add(scale((w + ε * perΓ) * perLength, dΠ), scale(P * perΓ * perLength, dQ));
      const undifferentiated = sub(scale(a * z * (2 - 3 * z), Qk), add(scale(2 * a * z, Πk), scale(W, Ψk)));
      v128.store(out + start + at, add(Πk, scale(w, Qk)));
      v128.store(out + fieldBytes + start + at, add(derivatives, scale(perΓ, undifferentiated)));
      v128.store(out + 2 * fieldBytes + start + at, scale(perLength, add(dΠ, scale(w, dQ))));
    }
  }
}

/**
 * Adds the upwind fluxes. At each edge δ = left − right, less at `particleEdge` the two complex `jumps`, [Π] and [Q].
 * Nothing lies beyond the two ends, so nothing comes in. With wave speeds c± and the weight μ of an end node:
 *
 *   left node    α = −(w − c₋)(δΠ + c₊δQ)/(μ(c₊ − c₋)),   Q̇ += α,   Π̇ −= c₋α
 *   right node   β =  (c₊ − w)(δΠ + c₋δQ)/(μ(c₊ − c₋)),   Q̇ −= β,   Π̇ += c₊β
 */
export function galerkinFluxes(
  out: usize,
  state: usize,
  elements: i32,
  points: i32,
  edges: usize,
  equation: usize,
  particleEdge: i32,
  jumps: usize,
): void {
  const fieldBytes = <usize>(elements * points) * COMPLEX;
  const a = load<f64>(equation);
  for (let edge = 0; edge <= elements; edge++, edges += 16) {
    const z = load<f64>(edges);
    const w = load<f64>(edges, 8);
    // ε² + 4PΓ is 1 on the slices, and 4 in flat coordinates.
    const plus = (2 - a - a * (1 - 2 * z * z)) / (2 * (1 + a * z));
    const minus = plus - (2 - a) / (1 + a * z);
    const strength = <f64>(points * (points - 1)) / (plus - minus);
    const right = fieldBytes + <usize>(edge * points) * COMPLEX;
    const left = right - COMPLEX;

    let δΠ = edge === particleEdge ? f64x2.neg(v128.load(jumps)) : f64x2.splat(0);
    let δQ = edge === particleEdge ? f64x2.neg(v128.load(jumps, COMPLEX)) : f64x2.splat(0);
    if (edge > 0) {
      δΠ = add(δΠ, v128.load(state + left));
      δQ = add(δQ, v128.load(state + left + fieldBytes));
    }
    if (edge < elements) {
      δΠ = sub(δΠ, v128.load(state + right));
      δQ = sub(δQ, v128.load(state + right + fieldBytes));
      const β = scale((strength * (plus - w)) / (load<f64>(edges, 16) - z), add(δΠ, scale(minus, δQ)));
      v128.store(out + right, add(v128.load(out + right), scale(plus, β)));
      v128.store(out + right + fieldBytes, sub(v128.load(out + right + fieldBytes), β));
    }
    if (edge > 0) {
      const α = scale((strength * (minus - w)) / (z - load<f64>(edges - 16)), add(δΠ, scale(plus, δQ)));
      v128.store(out + left, sub(v128.load(out + left), scale(minus, α)));
      v128.store(out + left + fieldBytes, add(v128.load(out + left + fieldBytes), α));
    }
  }
}
