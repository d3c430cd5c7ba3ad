import { add, type Complex, scale } from "../../core/complex.ts";
import { dot } from "../../numerics/linear.ts";
import type { SpanRow } from "../../numerics/spans.ts";
import { derivativeMatrices, lobattoNodes } from "../../numerics/spectral.ts";
import { type Forcing, LinearSystem } from "../../numerics/stepping/system.ts";
import { gaugeAt } from "../../physics/minimal-gauge.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { JumpTrack } from "../jumps/track.ts";
import type { Discretisation, PointValues } from "./discretisation.ts";

/** Elements of one polynomial degree between `edges`, which rise from 0 to 1. The particle is at `edges[particleEdge]`. */
export interface Elements {
  readonly edges: readonly number[];
  readonly particleEdge: number;
  readonly degree: number;
}

/** Legendre–Lobatto nodes on [0, 1] and their derivative matrix. */
export interface ReferenceElement {
  readonly nodes: Float64Array;
  readonly D: Float64Array[];
}

const references = new Map<number, ReferenceElement>();

export function referenceElement(degree: number): ReferenceElement {
  let reference = references.get(degree);
  if (!reference) {
    const nodes = lobattoNodes(degree);
    reference = { nodes, D: derivativeMatrices(nodes)[0] };
    references.set(degree, reference);
  }
  return reference;
}

export function nodesOf({ edges, degree }: Elements): Float64Array {
  const { nodes } = referenceElement(degree);
  return new Float64Array((edges.length - 1) * nodes.length).map((_, node) => {
    const element = Math.floor(node / nodes.length);
    const share = nodes[node % nodes.length];
    return (1 - share) * edges[element] + share * edges[element + 1];
  });
}

/**
 * The upwind flux at an edge. With δ = left − right, less the particle's jump, it adds a·δΠ + b·δQ to the rates of
 * Π and Q on the left and of Q and Π on the right; this gives (a, b) for those four in turn. The waves move at
 * c₊ = σ²/(1 + σ) and c₋ = σ − 1, and μ is the weight of an element's end node.
 */
function upwindFlux({ edges, degree }: Elements, edge: number): [number, number][] {
  const σ = edges[edge];
  const [plus, minus] = [(σ * σ) / (1 + σ), σ - 1];
  const μ = (element: number): number => (edges[element + 1] - edges[element]) / (degree * (degree + 1));
  const α = minus / (μ(edge - 1) * (plus - minus));
  const β = plus / (μ(edge) * (plus - minus));
  return [
    [-minus * α, -minus * α * plus],
    [α, α * plus],
    [-β, -β * minus],
    [plus * β, plus * β * minus],
  ];
}

/**
 * Nodal discontinuous Galerkin (Field, Hesthaven and Lau 2009) on fixed elements, with the particle on an edge:
 *
 *   Ψ̇ = Π,   Q̇ = Π_σ,   Γ Π̇ = εΠ_σ − ρΠ + PQ_σ + P′Q − WΨ.
 *
 * The fluxes touch only Π and the end values of Q. So an element's part of X is Q₀, Π₀ … Π_N, Q_N, and its part of Y is
 * Ψ₀ … Ψ_N, Q₁ … Q_(N−1). The four entries that meet at an edge are then consecutive.
 */
export class Galerkin implements Discretisation, Forcing {
  readonly system: LinearSystem;
  readonly forcing: Forcing | undefined;
  readonly state: Pointer;
  readonly nodes: Float64Array;
  readonly first: number;
  readonly count = 4;

  private readonly arena: Arena;
  private readonly elements: Elements;
  private readonly particle: JumpTrack | undefined;
  private readonly particleFlux: [number, number][];

  constructor(arena: Arena, elements: Elements, W: (σ: number) => number, particle: JumpTrack | undefined) {
    const { degree, particleEdge } = elements;
    this.arena = arena;
    this.elements = elements;
    this.particle = particle;
    this.nodes = nodesOf(elements);
    this.system = this.assemble(W);
    this.state = arena.allocate(16 * this.system.size);
    this.first = particleEdge * (degree + 3) - 2;
    this.particleFlux = upwindFlux(elements, particleEdge);
    this.forcing = particle && this;
  }

  value(node: number): Complex {
    return this.arena.complex(this.state, this.indexOf("Ψ", node));
  }

  rate(node: number): Complex {
    return this.arena.complex(this.state, this.indexOf("Π", node));
  }

  setData(Ψ: (σ: number) => number, Π: (σ: number) => number): void {
    const { edges, degree } = this.elements;
    const { D } = referenceElement(degree);
    const values = this.nodes.map(Ψ);
    this.nodes.forEach((σ, node) => {
      const element = Math.floor(node / (degree + 1));
      const start = element * (degree + 1);
      const Q = dot(D[node - start], values.subarray(start)) / (edges[element + 1] - edges[element]);
      for (const [name, re] of [
        ["Ψ", values[node]],
        ["Π", Π(σ)],
        ["Q", Q],
      ] as const) {
        this.arena.setComplex(this.state, this.indexOf(name, node), { re, im: 0 });
      }
    });
  }

  write(out: Pointer, time: number, terms: number): void {
    const { arena } = this;
    const expansion = this.particle?.expansionAt(time, terms + 1) ?? 0;
    for (let n = 0; n < terms; n++) {
      const Π = scale(n + 1, arena.complex(expansion, terms + 1 + n + 1));
      const Q = arena.complex(expansion, 2 * (terms + 1) + n);
      this.particleFlux.forEach(([a, b], k) => {
        arena.setComplex(out, 4 * n + k, add(scale(-a, Π), scale(-b, Q)));
      });
    }
  }

  finishStep(): void {}

  sides(): { inside: PointValues; outside: PointValues } {
    const { particleEdge, degree } = this.elements;
    const at = (node: number): PointValues => ({
      Ψ: this.value(node),
      Π: this.rate(node),
      Q: this.arena.complex(this.state, this.indexOf("Q", node)),
    });
    const inside = particleEdge * (degree + 1);
    return { inside: at(inside), outside: at(inside - 1) };
  }

  private indexOf(name: "Ψ" | "Π" | "Q", node: number): number {
    const N = this.elements.degree;
    const element = Math.floor(node / (N + 1));
    const k = node - element * (N + 1);
    const X = element * (N + 3);
    const Y = this.system.driven + element * 2 * N;
    if (name === "Π") return X + 1 + k;
    if (name === "Ψ") return Y + k;
    if (k === 0) return X;
    return k === N ? X + N + 2 : Y + N + k;
  }

  private assemble(W: (σ: number) => number): LinearSystem {
    const { edges, degree: N } = this.elements;
    const { D } = referenceElement(N);
    const [E, C, B]: SpanRow[][] = [[], [], []];
    const one = Float64Array.of(1);
    const empty = { first: 0, values: new Float64Array() };

    for (let element = 0; element + 1 < edges.length; element++) {
      const X = element * (N + 3);
      const Y = element * 2 * N;
      const d = D.map((row) => row.map((entry) => entry / (edges[element + 1] - edges[element])));
      /** A row over the element's part of X, with room for the neighbour's two entries if it is an end node's. */
      const rowOfX = (k: number, fill: (values: Float64Array) => void): SpanRow => {
        const before = k === 0 && element > 0 ? 2 : 0;
        const after = k === N && element + 2 < edges.length ? 2 : 0;
        const values = new Float64Array(before + N + 3 + after);
        fill(values.subarray(before));
        return { first: X - before, values };
      };
      const addEndOfQ = (k: number): void => {
        E.push(rowOfX(k, (values) => values.set(d[k], 1)));
        C.push(empty);
      };

      addEndOfQ(0);
      for (let k = 0; k <= N; k++) {
        const σ = this.nodes[element * (N + 1) + k];
        const { Γ, ε, ρ, P, Pprime } = gaugeAt(σ, 0);
        const fromΠ = d[k].map((entry, j) => (ε * entry - (j === k ? ρ : 0)) / Γ);
        const fromQ = d[k].map((entry, j) => (P * entry + (j === k ? Pprime : 0)) / Γ);
        E.push(
          rowOfX(k, (values) => {
            values.set(fromΠ, 1);
            values[0] = fromQ[0];
            values[N + 2] = fromQ[N];
          }),
        );
        const values = new Float64Array(2 * N - k);
        values[0] = -W(σ) / Γ;
        values.set(fromQ.subarray(1, N), N + 1 - k);
        C.push({ first: Y + k, values });
      }
      addEndOfQ(N);

      for (let k = 0; k <= N; k++) B.push({ first: X + 1 + k, values: one });
      for (let k = 1; k < N; k++) B.push({ first: X + 1, values: d[k] });
    }

    for (let edge = 1; edge + 1 < edges.length; edge++) {
      const start = edge * (N + 3) - 2;
      upwindFlux(this.elements, edge).forEach(([a, b], k) => {
        const { first, values } = E[start + k];
        for (const [column, weight] of [a, b, -b, -a].entries()) values[start + column - first] += weight;
      });
    }
    return new LinearSystem(this.arena, E, C, B);
  }
}
