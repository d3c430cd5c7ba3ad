import type { SpinMode } from "../core/result.ts";
import { Modes } from "../numerics/sphere/modes.ts";
import {
  type Field,
  integralOfSquare,
  newField,
  type Sphere,
  selectShells,
  viewPart,
} from "../numerics/sphere/sphere.ts";
import type { Pointer } from "../wasm/kernels.ts";

/** When and what to record. The power is taken `perRow` times as often as the modes. */
export interface Sampling {
  readonly start: number;
  readonly outputStep: number;
  readonly perRow: number;
  readonly lmax: number;
  /** The spin weight of the field, if it is not the strain's −2. */
  readonly spin?: number;
}

export interface Recording {
  /** For each output time: h, ∂h and ∂²h, each as Re and Im of every mode from l = |spin|, with m rising. */
  readonly rows: Float64Array[];
  /** (1/16π) ∮ |∂h|², from all harmonics. */
  readonly power: number[];
}

/** A cut of scri at one u: the Bondi time of each generator, and the strain there. */
interface Cut {
  readonly at: Pointer;
  readonly earliest: number;
  readonly latest: number;
}

/** Half the cuts that an interpolation takes. */
const REACH = 5;

export const LEAST_CUTS: number = 2 * REACH;

/** `alongGenerators` keeps a time and a complex difference for each cut that it interpolates through. */
const SCRATCH_BYTES = 24 * LEAST_CUTS;

/**
 * Takes the strain, or another field, along each generator of scri to common Bondi times, and then to modes. It keeps only
 * the cuts that it needs.
 */
export class Recorder {
  recording: Recording = { rows: [], power: [] };
  private readonly sphere: Sphere;
  private readonly sampling: Sampling;
  private readonly cuts: Cut[] = [];
  private readonly derivatives: Field;
  private readonly modes: Modes;
  private readonly scratch: Pointer;

  /** The sphere must have room for three shells. */
  constructor(sphere: Sphere, sampling: Sampling) {
    this.sphere = sphere;
    this.sampling = sampling;
    this.derivatives = newField(sphere, 3);
    this.modes = new Modes(sphere.arena, sampling.lmax, 3);
    this.scratch = sphere.arena.allocate(SCRATCH_BYTES);
  }

  /** How far apart the generators' clocks are, on the last cut. */
  get spread(): number {
    const { earliest, latest } = this.cuts[this.cuts.length - 1];
    return latest - earliest;
  }

  /** Takes in the cut at u, where Bondi time is u + `delay`. Nothing is recorded beyond the Bondi time `end`. */
  add(u: number, delay: Field, strain: Field, end = Infinity): void {
    const { sphere, cuts } = this;
    const planes = new Float64Array(3 * sphere.points);
    planes.set(viewPart(sphere, delay).map((value) => u + value));
    planes.set(sphere.arena.read(strain.at, 2 * sphere.points), sphere.points);
    this.keep(planes);
    if (cuts.length >= LEAST_CUTS) this.recordUntil(Math.min(end, cuts[cuts.length - REACH].earliest));
    while (cuts.length > LEAST_CUTS && cuts[REACH].latest < this.nextTime) sphere.arena.free(cuts.splice(0, 1)[0].at);
  }

  /** Records as far as every generator had come two cuts ago. Beyond that, one-sided derivatives would magnify noise. */
  finish(): Recording {
    const { outputStep, perRow } = this.sampling;
    if (this.cuts.length < LEAST_CUTS) return this.recording;
    this.recordUntil(this.cuts[this.cuts.length - 3].earliest + (1e-4 * outputStep) / perRow);
    return this.recording;
  }

  save(): Recording & { cuts: Float64Array[] } {
    return { ...this.recording, cuts: this.cuts.map(({ at }) => this.sphere.arena.read(at, 3 * this.sphere.points)) };
  }

  restore({ cuts, ...recording }: ReturnType<Recorder["save"]>): void {
    this.recording = recording;
    for (const planes of cuts) this.keep(planes);
  }

  private keep(planes: Float64Array): void {
    const times = planes.subarray(0, this.sphere.points);
    const [earliest, latest] = [Math.min, Math.max].map((pick) => times.reduce((a, b) => pick(a, b)));
    this.cuts.push({ at: this.sphere.arena.store(planes), earliest, latest });
  }

  private get nextTime(): number {
    const { start, outputStep, perRow } = this.sampling;
    return start + (this.recording.power.length * outputStep) / perRow;
  }

  private recordUntil(end: number): void {
    const { sphere, cuts, derivatives, recording, sampling } = this;
    const { arena } = sphere;
    const { spin = -2 } = sampling;
    const table = arena.allocate(4 * cuts.length);
    for (const [k, { at }] of cuts.entries()) arena.integers[table / 4 + k] = at;
    while (this.nextTime <= end) {
      arena.kernels.alongGenerators(derivatives.at, table, cuts.length, 8 * sphere.points, this.nextTime, this.scratch);
      if (recording.power.length % sampling.perRow === 0)
        recording.rows.push(packModes(sphere.analyse(derivatives, spin, this.modes), spin));
      recording.power.push(integralOfSquare(sphere, selectShells(sphere, derivatives, 1)) / (16 * Math.PI));
    }
    arena.free(table);
  }
}

/** The real and imaginary parts of every mode from l = |spin|, with m rising, for one shell after another. */
export function packModes(modes: Modes, spin: number): Float64Array {
  const row: number[] = [];
  for (let shell = 0; shell < modes.shells; shell++) {
    for (let l = Math.abs(spin); l <= modes.lmax; l++) {
      for (let m = -l; m <= l; m++) {
        const { re, im } = modes.get(l, m, shell);
        row.push(re, im);
      }
    }
  }
  return Float64Array.from(row);
}

/** The modes of a recorded field, or of its first or second derivative, times a factor. */
export function unpackModes(
  rows: Recording["rows"],
  { lmax, spin = -2 }: Pick<Sampling, "lmax" | "spin">,
  derivative: number,
  factor = 1,
): SpinMode[] {
  const modes: SpinMode[] = [];
  for (let l = Math.abs(spin), at = 2 * derivative * ((lmax + 1) ** 2 - spin ** 2); l <= lmax; l++) {
    for (let m = -l; m <= l; m++, at += 2) {
      const re = new Float64Array(rows.length);
      const im = new Float64Array(rows.length);
      for (let row = 0; row < rows.length; row++) {
        re[row] = factor * rows[row][at];
        im[row] = factor * rows[row][at + 1];
      }
      modes.push({ l, m, re, im });
    }
  }
  return modes;
}

/** A recorded strain with its news and Ψ4, in the conventions of SpECTRE. */
export function unpackWaves(rows: Recording["rows"], lmax: number): Record<"strain" | "news" | "psi4", SpinMode[]> {
  return {
    strain: unpackModes(rows, { lmax }, 0),
    news: unpackModes(rows, { lmax }, 1),
    psi4: unpackModes(rows, { lmax }, 2, -1),
  };
}
