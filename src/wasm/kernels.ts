/** A byte address in the module's memory. The arena keeps these below 2 GiB, so they are never negative. */
export type Pointer = number;

/** The module's exports. Each is documented where it is written, under assembly/. */
export type Kernels = {
  memory: WebAssembly.Memory;
  heapBase(): Pointer;

  advanceDiamond2(
    row0: Pointer,
    row1: Pointer,
    coefficients: Pointer,
    count: number,
    particle: number,
    source: Pointer,
  ): void;
  advanceDiamond4(
    row0: Pointer,
    row1: Pointer,
    row2: Pointer,
    row3: Pointer,
    coefficients: Pointer,
    count: number,
    particle: number,
    source: Pointer,
  ): void;
  estimateDiamond2(
    errors: Pointer,
    row0: Pointer,
    row2: Pointer,
    coefficients: Pointer,
    count: number,
    stride: number,
  ): void;
  estimateDiamond4(
    errors: Pointer,
    row0: Pointer,
    row2: Pointer,
    row4: Pointer,
    row6: Pointer,
    coefficients: Pointer,
    count: number,
    stride: number,
  ): void;

  applyMolecule(
    fine: Pointer,
    count: number,
    terms: Pointer,
    termCount: number,
    coarse: Pointer,
    rowBytes: number,
    newest: number,
    depth: number,
    pointBytes: number,
  ): void;
  injectPoints(coarse: Pointer, fine: Pointer, count: number, pointBytes: number): void;
  findFlaggedRuns(runs: Pointer, errors: Pointer, count: number, threshold: number): number;
};
