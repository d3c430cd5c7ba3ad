import { listOver } from "../../core/collections.ts";
import type { Complex } from "../../core/complex.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Pointer } from "../../wasm/kernels.ts";

/** Coefficients of ₛY_lm on some shells. A plane has a row of all l for each m, in the order 0 … L, −L … −1. */
export class Modes {
  readonly at: Pointer;
  readonly lmax: number;
  readonly shells: number;
  /** Doubles in a row and in a plane. */
  readonly row: number;
  readonly plane: number;
  private readonly arena: Arena;

  constructor(arena: Arena, lmax: number, shells = 1) {
    this.arena = arena;
    this.lmax = lmax;
    this.shells = shells;
    this.row = (lmax + 2) & ~1;
    this.plane = (2 * lmax + 1) * this.row;
    this.at = arena.allocate(16 * shells * this.plane);
  }

  /** In doubles, from `at` to the real part on the first shell. */
  indexOf(l: number, m: number): number {
    return (m < 0 ? m + 2 * this.lmax + 1 : m) * this.row + l;
  }

  get(l: number, m: number, shell = 0): Complex {
    const at = this.at / 8 + 2 * shell * this.plane + this.indexOf(l, m);
    return { re: this.arena.doubles[at], im: this.arena.doubles[at + this.plane] };
  }

  set(l: number, m: number, { re, im }: Complex, shell = 0): void {
    const at = this.at / 8 + 2 * shell * this.plane + this.indexOf(l, m);
    this.arena.doubles[at] = re;
    this.arena.doubles[at + this.plane] = im;
  }

  /** Multiplies each by a function of its l, on the first `shells`. */
  scale(factor: (l: number) => number, shells = this.shells): void {
    const factors = listOver(this.row, (l) => factor(l));
    const { doubles } = this.arena;
    for (let at = this.at / 8, rows = 2 * shells * (2 * this.lmax + 1); rows > 0; rows--)
      for (let l = 0; l < this.row; l++) doubles[at++] *= factors[l];
  }
}

/** What ð, for a `step` of 1, or ð̄, for −1, multiplies a harmonic of this spin by. */
export function ladder(l: number, spin: number, step: number): number {
  return step * Math.sqrt(Math.max(0, (l - step * spin) * (l + step * spin + 1)));
}
