import { add, type Complex, scale, subtract, ZERO } from "../../core/complex.ts";
import { dot } from "../../numerics/linear.ts";
import { endOf, type SpanRow } from "../../numerics/spans.ts";
import { derivativeMatrices, withZeroSum } from "../../numerics/spectral.ts";
import { taylorWeights } from "../../numerics/stencils.ts";
import { type Forcing, LinearSystem } from "../../numerics/stepping/system.ts";
import { gaugeAt } from "../../physics/minimal-gauge.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import type { JumpTrack } from "../jumps/track.ts";
import type { Discretisation, PointValues } from "./discretisation.ts";

/** The most Taylor coefficients of g that a stepper needs. */
const MOST_TERMS = 5;

/** The first of the `width` consecutive nodes, out of `count`, that are most nearly centred on `centre`. */
function stencilStart(centre: number, width: number, count: number): number {
  return Math.max(0, Math.min(centre - (width >> 1), count - width));
}

/**
 * Discontinuous collocation (Gomes Da Silva et al. 2023). One grid covers the slice, and takes no notice of the
 * particle. Where a stencil reaches across it, the jump g is added to the far nodes first, which is a source:
 *
 *   Ψ̇ = Π,   Π̇ = L₁Ψ + L₂Π + s,   L₁ = (P D₂ + P′D − W)/Γ,   L₂ = (εD − ρ)/Γ.
 *
 * Derivatives are taken over the `width` nearest nodes. With all the nodes it is a spectral method.
 */
export class Collocation implements Discretisation, Forcing {
  readonly system: LinearSystem;
  readonly forcing: Forcing | undefined;
  readonly state: Pointer;
  readonly nodes: Float64Array;
  first = 0;
  count = 0;

  private readonly arena: Arena;
  private readonly width: number;
  private readonly particle: JumpTrack | undefined;
  private readonly watched: number;
  /** Nodes before this one are outside the particle. */
  private split = 0;
  private readonly places: Pointer;
  private readonly jumps: Pointer;

  /** `particle` is a particle's track from the time `start`, or σ of a place to watch in vacuum. */
  constructor(
    arena: Arena,
    nodes: Float64Array,
    width: number,
    W: (σ: number) => number,
    particle: JumpTrack | number,
    start: number,
  ) {
    this.arena = arena;
    this.nodes = nodes;
    this.width = width;
    this.system = collocationSystem(arena, nodes, width, W);
    this.state = arena.allocate(16 * this.system.size);
    this.places = arena.store(nodes);
    this.jumps = arena.allocate(16 * MOST_TERMS * nodes.length);
    this.particle = typeof particle === "number" ? undefined : particle;
    this.watched = typeof particle === "number" ? particle : Number.NaN;
    this.forcing = this.particle && this;
    this.placeSplit(this.nodesBefore(this.positionAt(start)));
  }

  value(node: number): Complex {
    return this.arena.complex(this.state, this.nodes.length + node);
  }

  rate(node: number): Complex {
    return this.arena.complex(this.state, node);
  }

  setData(Ψ: (σ: number) => number, Π: (σ: number) => number): void {
    this.nodes.forEach((σ, node) => {
      this.setNode(node, { re: Ψ(σ), im: 0 }, { re: Π(σ), im: 0 });
    });
  }

  write(out: Pointer, time: number, terms: number): void {
    const { arena, first, count, jumps } = this;
    const { C, E } = this.system;
    if (count === 0) return;
    this.particle?.jumpAt(jumps, time, terms + 1, this.places + 8 * first, count);
    arena.kernels.collocationSources(out, terms, jumps, first, count, this.split, C.table, C.values, E.values);
  }

  /** Sides are frozen through a step. A node that the particle has passed then changes side, and gains or loses g. */
  finishStep(time: number): void {
    const split = this.nodesBefore(this.positionAt(time));
    if (split === this.split) return;
    const from = Math.min(split, this.split);
    const sign = Math.sign(split - this.split);
    this.jumpsAt(time, from, Math.abs(split - this.split)).forEach(([g, rate], k) => {
      this.setNode(from + k, add(this.value(from + k), scale(sign, g)), add(this.rate(from + k), scale(sign, rate)));
    });
    this.placeSplit(split);
  }

  sides(time: number): { inside: PointValues; outside: PointValues } {
    const { arena, nodes, width, particle } = this;
    const from = stencilStart(this.split, width, nodes.length);
    const [values, slopes] = taylorWeights(nodes.subarray(from, from + width), this.positionAt(time), 1);
    let [Ψ, Π, Q] = [ZERO, ZERO, ZERO];
    this.jumpsAt(time, from, width).forEach(([g, rate], k) => {
      const inside = from + k >= this.split;
      const value = inside ? add(this.value(from + k), g) : this.value(from + k);
      Ψ = add(Ψ, scale(values[k], value));
      Q = add(Q, scale(slopes[k], value));
      Π = add(Π, scale(values[k], inside ? add(this.rate(from + k), rate) : this.rate(from + k)));
    });
    const outside = { Ψ, Π, Q };
    if (!particle) return { inside: outside, outside };

    const expansion = particle.expansionAt(time, 2);
    const [velocity, value, valueRate, slope] = [1, 2, 3, 4].map((index) => arena.complex(expansion, index));
    const rate = subtract(valueRate, scale(velocity.re, slope));
    return { outside, inside: { Ψ: subtract(Ψ, value), Π: subtract(Π, rate), Q: subtract(Q, slope) } };
  }

  private positionAt(time: number): number {
    return this.particle ? this.particle.position(time) : this.watched;
  }

  /** g and ġ at some consecutive nodes. */
  private jumpsAt(time: number, from: number, count: number): [Complex, Complex][] {
    const { arena, jumps } = this;
    this.particle?.jumpAt(jumps, time, 2, this.places + 8 * from, count);
    return Array.from({ length: count }, (_, k) => [arena.complex(jumps, 2 * k), arena.complex(jumps, 2 * k + 1)]);
  }

  private setNode(node: number, Ψ: Complex, Π: Complex): void {
    this.arena.setComplex(this.state, this.nodes.length + node, Ψ);
    this.arena.setComplex(this.state, node, Π);
  }

  private nodesBefore(σ: number): number {
    let count = this.split;
    while (count < this.nodes.length && this.nodes[count] < σ) count++;
    while (count > 0 && this.nodes[count - 1] >= σ) count--;
    return count;
  }

  /** The source covers every row that reaches across the split, and every node that those rows read there. */
  private placeSplit(split: number): void {
    const { rows } = this.system.C;
    this.split = split;
    if (split === 0 || split === rows.length) {
      this.count = 0;
      return;
    }
    let [first, end] = [split, split];
    while (first > 0 && endOf(rows[first - 1]) > split) first--;
    while (end < rows.length && rows[end].first < split) end++;
    this.first = Math.min(first, rows[split].first);
    this.count = Math.max(end, endOf(rows[split - 1])) - this.first;
  }
}

function collocationSystem(arena: Arena, nodes: Float64Array, width: number, W: (σ: number) => number): LinearSystem {
  const spectral = width === nodes.length ? derivativeMatrices(nodes) : undefined;
  const indices = Array.from({ length: spectral ? 0 : width }, (_, index) => index);
  const stencils = indices.map((own) => taylorWeights(indices, own, 2).slice(1));
  const L1: SpanRow[] = [];
  const L2: SpanRow[] = [];
  nodes.forEach((σ, node) => {
    const first = stencilStart(node, width, nodes.length);
    const own = node - first;
    const [D, D2] = spectral
      ? [spectral[0][node], spectral[1][node]]
      : differences(nodes.subarray(first, first + width), own, stencils[own]);
    const { Γ, ε, ρ, P, Pprime } = gaugeAt(σ, 0);
    L1.push({ first, values: D.map((d, k) => (P * D2[k] + Pprime * d - (k === own ? W(σ) : 0)) / Γ) });
    L2.push({ first, values: D.map((d, k) => (ε * d - (k === own ? ρ : 0)) / Γ) });
  });
  const one = Float64Array.of(1);
  return new LinearSystem(
    arena,
    L2,
    L1,
    Array.from(nodes, (_, first) => ({ first, values: one })),
  );
}

/**
 * Finite differences in the node's index, carried over to σ by the chain rule. On a graded grid, stencils fitted in σ
 * itself lose the antisymmetry of centred differences, and are unstable from order 6.
 */
function differences(nodes: Float64Array, own: number, [first, halfSecond]: Float64Array[]): Float64Array[] {
  const offsets = nodes.map((σ) => σ - nodes[own]);
  const [slope, bend] = [dot(first, offsets), 2 * dot(halfSecond, offsets)];
  const D = first.map((weight) => weight / slope);
  const D2 = halfSecond.map((weight, k) => (2 * weight - bend * D[k]) / (slope * slope));
  return [withZeroSum(D, own), withZeroSum(D2, own)];
}
