import type { Pointer } from "./kernels.ts";
import type { POINTWISE } from "./pointwise.generated.ts";

export type PointwiseKernel = keyof typeof POINTWISE;

type Matrix = [at: Pointer, rowBytes: number];

/** The module's exports for fields on spheres. A pointwise kernel's table has each field's address and stride between shells. */
export type SphereKernels = Record<PointwiseKernel, (table: Pointer, planeBytes: number, shells: number) => void> & {
  multiplyMatrices(...args: [...Matrix, ...Matrix, ...Matrix, rows: number, inner: number, columns: number]): void;
  butterfly(planes: Pointer, count: number, lmax: number, rowBytes: number): void;
  sumOrders(out: Pointer, orders: Pointer, phases: Pointer, lmax: number, rowBytes: number): void;
  alongGenerators(out: Pointer, cuts: Pointer, count: number, planeBytes: number, time: number): void;
};
