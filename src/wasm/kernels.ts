import type { BoxKernels } from "./box-kernels.ts";
import type { SphereKernels } from "./sphere-kernels.ts";

/** A byte address in the module's memory. The arena keeps these below 2 GiB, so they are never negative. */
export type Pointer = number;

/** The module's exports. Each is documented where it is written, under assembly/. */
export type Kernels = BoxKernels &
  SphereKernels & {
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
    shadowErrors(
      errors: Pointer,
      coarse: Pointer,
      fine: Pointer,
      count: number,
      stride: number,
      pointBytes: number,
    ): void;

    advanceDoubleNull(row: Pointer, old: Pointer, count: number, m2: number): void;
    integrateMass(row: Pointer, count: number, m2: number): void;
    estimateDoubleNull(errors: Pointer, row: Pointer, old: Pointer, count: number, stride: number): void;
    mostCompact(row: Pointer, count: number): number;
    advanceIngoing(
      row: Pointer,
      old: Pointer,
      first: number,
      count: number,
      dx: number,
      dv: number,
      m2: number,
      ε: number,
    ): void;
    integrateMetric(row: Pointer, first: number, count: number, dx: number, m2: number): void;

    recurrenceScratch(terms: number): number;
    extendJumps(expansion: Pointer, terms: number, order: number, taylor: Pointer, scratch: Pointer): void;
    shiftExpansion(out: Pointer, kept: number, expansion: Pointer, terms: number, order: number, shift: number): void;
    jumpAtPlaces(out: Pointer, places: Pointer, count: number, expansion: Pointer, terms: number, order: number): void;
    collocationSources(
      out: Pointer,
      terms: number,
      jumps: Pointer,
      first: number,
      count: number,
      split: number,
      table: Pointer,
      L1: Pointer,
      L2: Pointer,
    ): void;

    galerkinInterior(
      out: Pointer,
      state: Pointer,
      elements: number,
      points: number,
      reference: Pointer,
      edges: Pointer,
      equation: Pointer,
    ): void;
    galerkinFluxes(
      out: Pointer,
      state: Pointer,
      elements: number,
      points: number,
      edges: Pointer,
      equation: Pointer,
      particleEdge: number,
      jumps: Pointer,
    ): void;

    kerrEdges(
      out: Pointer,
      π: Pointer,
      φ: Pointer,
      last: number,
      row: number,
      modes: number,
      particle: number,
      jumps: Pointer,
    ): void;
    kerrRates(
      out: Pointer,
      state: Pointer,
      field: number,
      row: number,
      modes: number,
      edges: Pointer,
      table: Pointer,
    ): void;

    addTerms(out: Pointer, jets: Pointer, coefficients: Pointer, table: Pointer, terms: number, bytes: number): void;
    factorPivoted(matrix: Pointer, pivots: Pointer, order: number): void;
    solvePivoted(vector: Pointer, matrix: Pointer, pivots: Pointer, order: number): void;
    multiplySpans(out: Pointer, table: Pointer, values: Pointer, rows: number, x: Pointer, accumulate: boolean): void;
    factorShifted(factors: Pointer, table: Pointer, rows: number, E: Pointer, K: Pointer, re: number, im: number): void;
    solveFactored(
      vectors: Pointer,
      table: Pointer,
      rows: number,
      factors: Pointer,
      factorBytes: number,
      systems: number,
    ): void;

    combineVectors(out: Pointer, keep: number, inputs: Pointer, weights: Pointer, terms: number, count: number): void;
    rungeKuttaStage(
      stage: number,
      state: Pointer,
      trial: Pointer,
      sum: Pointer,
      slope: Pointer,
      h: number,
      count: number,
    ): void;
  };
