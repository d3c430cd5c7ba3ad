import { listOver } from "../../core/collections.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";
import { spinHarmonics } from "../harmonics.ts";
import { gaussLegendre } from "../spectral.ts";
import { ladder, Modes } from "./modes.ts";
import { copyField, type Field, newField, type Sphere, type Step } from "./sphere.ts";

/**
 * Harmonics up to degree L, on L + 1 Gauss–Legendre rings from north to south and 2L + 1 meridians. θ runs fastest.
 * Both halves of a transform are products of real matrices.
 */
export class SpectralSphere implements Sphere {
  readonly arena: Arena;
  readonly lmax: number;
  readonly points: number;
  readonly θ: Float64Array;
  readonly φ: Float64Array;
  readonly weights: Float64Array;
  readonly stiffness: number;
  readonly seamDamping = 1;
  /** Doubles along a meridian: the rings, with the last repeated if they are odd. */
  readonly row: number;

  private readonly modes: Modes;
  /** For each m, the field on each ring. */
  private readonly orders: Field;
  private readonly cosines: Pointer;
  /** The sines, and minus them. */
  private readonly sines: readonly Pointer[];
  private readonly tables = new Map<number, Pointer>();

  /** No field may have more than `shells`. */
  constructor(arena: Arena, lmax: number, shells = 1) {
    this.arena = arena;
    this.lmax = lmax;
    this.stiffness = lmax * (lmax + 1);
    this.modes = new Modes(arena, lmax, shells);
    this.row = this.modes.row;
    this.points = this.modes.plane;
    const { nodes, weights } = gaussLegendre(lmax + 1);
    const step = (2 * Math.PI) / (2 * lmax + 1);
    const each = (value: (ring: number, meridian: number) => number): Float64Array =>
      Float64Array.from({ length: this.points }, (_, n) => value(n % this.row, Math.floor(n / this.row)));
    this.θ = each((ring) => Math.acos(nodes[Math.min(ring, lmax)]));
    this.φ = each((_, meridian) => step * meridian);
    this.weights = each((ring) => step * (weights[ring] ?? 0));
    this.orders = newField(this, shells);

    const square = (size: number, entry: (i: number, j: number) => number): Pointer =>
      arena.store(listOver(size * size, (n) => entry(Math.floor(n / size), n % size)));
    const angle = (product: number): number => step * (product % (2 * lmax + 1));
    this.cosines = square(lmax + 1, (i, j) => Math.cos(angle(i * j)));
    this.sines = [1, -1].map((sign) => square(lmax, (i, j) => sign * Math.sin(angle((lmax - i) * (lmax - j)))));
  }

  /** Exact for a field of degree up to L. Coefficients beyond that are left as they are. */
  analyse(f: Field, spin: number, out: Modes = this.modes): Modes {
    const { row, points } = this;
    const table = this.table(spin, 0, true);
    const top = Math.min(this.lmax, out.lmax);
    this.toOrders(f);
    for (let m = -top; m <= top; m++) {
      const [index, first] = [this.modes.indexOf(0, m), Math.abs(m) & ~1];
      // biome-ignore format: the arguments go in groups.
      this.arena.kernels.multiplyMatrices(
        out.at + 8 * out.indexOf(first, m), 8 * out.plane,
        this.orders.at + 8 * index, 8 * points,
        table + 8 * (index * row + first), 8 * row,
        2 * f.shells, this.lmax + 1, Math.min(row, out.row) - first,
      );
    }
    return out;
  }

  /** The field of the coefficients up to degree `most`; or with a `step` of 1 or −1, ð or ð̄ of it. */
  synthesise(out: Field, modes: Modes, spin: number, step = 0, most = this.lmax): void {
    const { row, points, lmax } = this;
    const table = this.table(spin, step, false);
    const top = Math.min(most, lmax, modes.lmax);
    for (let m = -lmax; m <= lmax; m++) {
      const [index, first] = [this.modes.indexOf(0, m), Math.abs(m)];
      // biome-ignore format: the arguments go in groups.
      this.arena.kernels.multiplyMatrices(
        this.orders.at + 8 * index, 8 * points,
        modes.at + 8 * modes.indexOf(first, m), 8 * modes.plane,
        table + 8 * (index + first) * row, 8 * row,
        2 * out.shells, Math.max(0, top + 1 - first), row,
      );
    }
    this.fourier(out, this.orders, out.shells, 1);
  }

  differentiate(f: Field, spin: number, eth: Field | undefined, ethBar?: Field): void {
    const modes = this.analyse(f, spin);
    if (eth) this.synthesise(eth, modes, spin, 1);
    if (ethBar) this.synthesise(ethBar, modes, spin, -1);
  }

  differentiateTwice(out: Field, f: Field, spin: number, first: Step, second: Step): void {
    const modes = this.analyse(f, spin);
    modes.scale((l) => ladder(l, spin, first), f.shells);
    this.synthesise(out, modes, spin + first, second);
  }

  /** The top two degrees are left for products to spill into. */
  stabilise(rate: Field, _: Field, spin: number): void {
    this.truncate(rate, rate, spin, this.lmax - 2);
  }

  /** Keeps the harmonics up to degree `most`. */
  truncate(out: Field, f: Field, spin: number, most: number): void {
    this.synthesise(out, this.analyse(f, spin), spin, 0, most);
  }

  /** Σ_φ f e^(−imφ) on each ring, in the layout of Modes. It lasts until the next transform. */
  toOrders(f: Field): Field {
    // The transform spoils its input, and the coefficients' space is free until it is done.
    const copy = { at: this.modes.at, shells: f.shells };
    copyField(this, copy, f);
    this.fourier(this.orders, copy, f.shells, -1);
    return this.orders;
  }

  /** out_j = Σ_k input_k exp(± 2πi jk/(2L + 1)), as cosines of the sums of opposite rows and sines of their differences. */
  private fourier(out: Field, input: Field, shells: number, sign: number): void {
    const { lmax, row, cosines, sines } = this;
    const { kernels } = this.arena;
    const [plane, stride, opposite] = [8 * this.points, 8 * row, 8 * row * (lmax + 1)];
    kernels.butterfly(input.at, 2 * shells, lmax, stride);
    for (let n = 0; n < 2 * shells; n++) {
      const to = out.at + n * plane;
      kernels.multiplyMatrices(
        to,
        stride,
        cosines,
        8 * (lmax + 1),
        input.at + n * plane,
        stride,
        lmax + 1,
        lmax + 1,
        row,
      );
      // The factor i swaps the parts, and changes the sign of the new real one.
      const signed = sines[Number(sign > 0 === (n % 2 === 0))];
      kernels.multiplyMatrices(
        to + opposite,
        stride,
        signed,
        8 * lmax,
        input.at + (n ^ 1) * plane + opposite,
        stride,
        lmax,
        lmax,
        row,
      );
    }
    kernels.butterfly(out.at, 2 * shells, lmax, stride);
  }

  /** For each m a square matrix of harmonics: by l and ring; or for analysis by ring and l, with the weights. */
  private table(spin: number, step: number, isAnalysis: boolean): Pointer {
    const key = 4 * spin + (isAnalysis ? 2 : step);
    const known = this.tables.get(key);
    if (known !== undefined) return known;
    const { row, lmax } = this;
    const entries = new Float64Array(this.points * row);
    for (let m = -lmax; m <= lmax; m++) {
      const start = this.modes.indexOf(0, m) * row;
      for (let ring = 0; ring < row; ring++) {
        for (const [l, harmonic] of spinHarmonics(spin + step, m, lmax, this.θ[ring]).entries()) {
          if (isAnalysis) entries[start + ring * row + l] = this.weights[ring] * harmonic;
          else entries[start + l * row + ring] = (step === 0 ? 1 : ladder(l, spin, step)) * harmonic;
        }
      }
    }
    this.tables.set(key, this.arena.store(entries));
    return this.table(spin, step, isAnalysis);
  }
}
