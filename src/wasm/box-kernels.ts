import type { Pointer } from "./kernels.ts";

type Extent = [nx: number, ny: number, nz: number];

/** Two arrays on a box, and their strides in y and z. */
type OnBox = [out: Pointer, input: Pointer, ...Extent, y: number, z: number];

/** The flux, the speed of the flow, and the state, on whole arrays. */
type OnArrays = [flux: Pointer, speeds: Pointer, state: Pointer, count: number];

type Lines = [at: Pointer, lane: number, step: number, layer: number, field: number];

/** The module's exports for the box hierarchy and its equations. */
export type BoxKernels = {
  combineBoxes(
    ...args: [
      out: Pointer,
      y: number,
      z: number,
      field: number,
      ...Extent,
      fields: number,
      keep: number,
      terms: Pointer,
      count: number,
      ...strides: [x: number, y: number, z: number, field: number],
    ]
  ): void;
  resampleAxis(...args: [...Lines, ...Lines, ...Extent, fields: number, table: Pointer, phase: number]): void;
  gatherBilinear(out: Pointer, input: Pointer, rowBytes: number, entries: Pointer, count: number, share: number): void;
  largestOfFields(out: Pointer, input: Pointer, count: number, fields: number, field: number): void;

  waveRates(...args: [...OnBox, field: number, h: number]): void;
  bssnRates(...args: [...OnBox, field: number, h: number]): void;
  addDissipation(...args: [...OnBox, strength: number]): void;
  radiate(...args: [...OnBox, h: number, x0: number, y0: number, z0: number, far: number, falloff: number]): void;

  advectionFlux(
    ...args: [flux: Pointer, speeds: Pointer, state: Pointer, ...Extent, speed: number, x: number, y: number, z: number]
  ): void;
  burgersFlux(...args: [...OnArrays, c: number]): void;
  eulerFlux(...args: [...OnArrays, field: number, normal: Pointer, dimensions: number, γ: number]): void;
  addViscosity(...args: [...OnArrays, step: number, ν: number]): void;

  relaxColour(...args: [u: Pointer, g: Pointer, d: Pointer, ...Extent, y: number, z: number, colour: number]): void;
  prepareRelaxation(s: Pointer, q: Pointer, u: Pointer, f: Pointer, count: number, h: number, dimensions: number): void;
  applyLaplacian(...args: [...OnBox, weights: Pointer, reach: number]): void;
  punctureSource(s: Pointer, q: Pointer, u: Pointer, β: Pointer, a: Pointer, count: number): void;
  multiplyArrays(out: Pointer, keep: number, a: Pointer, b: Pointer, count: number): void;
  sumProducts(...args: OnBox): number;
  fillGuards(
    guard: Pointer,
    inward: number,
    count: number,
    step: number,
    rows: number,
    rowStep: number,
    table: Pointer,
  ): void;
  applyRows(out: Pointer, u: Pointer, rows: Pointer, end: Pointer): void;
  relaxRows(u: Pointer, q: Pointer, f: Pointer, rows: Pointer, end: Pointer): void;
};
