// The benchmark's own module: the plain kernels as scalar WebAssembly, and two probes of the machine's limits.
export { diamond2, diamond4, estimate4, galerkin, hermite, interpolate, jumps, rungeKutta } from "../plain/kernels";

export function heapBase(): usize {
  return __heap_base;
}

/** `rounds` times 24 floating-point operations, in f64x2 multiplies and adds that do not wait on each other. */
export function multiplyAdd(rounds: i32, factor: f64): f64 {
  const x = f64x2.splat(factor);
  let a = f64x2(1, 2);
  let b = f64x2(3, 4);
  let c = f64x2(5, 6);
  let d = f64x2(7, 8);
  let e = f64x2(9, 10);
  let f = f64x2(11, 12);
  let g = a;
  let h = b;
  let i = c;
  let j = d;
  let k = e;
  let l = f;
  for (let n = 0; n < rounds; n++) {
    a = f64x2.mul(a, x);
    b = f64x2.mul(b, x);
    c = f64x2.mul(c, x);
    d = f64x2.mul(d, x);
    e = f64x2.mul(e, x);
    f = f64x2.mul(f, x);
    g = f64x2.add(g, x);
    h = f64x2.add(h, x);
    i = f64x2.add(i, x);
    j = f64x2.add(j, x);
    k = f64x2.add(k, x);
    l = f64x2.add(l, x);
  }
  const products = f64x2.add(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)), f64x2.add(e, f));
  const sums = f64x2.add(f64x2.add(f64x2.add(g, h), f64x2.add(i, j)), f64x2.add(k, l));
  return f64x2.extract_lane(f64x2.add(products, sums), 0);
}

/** Reads `bytes` in four streams at once, as the kernels do. */
export function readMemory(start: usize, bytes: usize): f64 {
  const quarter = bytes >> 2;
  let sum = f64x2.splat(0);
  for (let at = start; at < start + quarter; at += 16) {
    const pair = f64x2.add(v128.load(at), v128.load(at + quarter));
    sum = f64x2.add(sum, f64x2.add(pair, f64x2.add(v128.load(at + 2 * quarter), v128.load(at + 3 * quarter))));
  }
  return f64x2.extract_lane(sum, 0);
}
