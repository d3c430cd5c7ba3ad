import { describeGrid, openSphere, type SphereGrid } from "../dist/numerics/sphere/backends.js";
import { newField } from "../dist/numerics/sphere/sphere.js";
import { harmonic, makeField, measureError } from "../dist/verify/sphere/fields.js";
import { withArena } from "../dist/wasm/arena.js";
import { digits, measure, type Table, timed } from "./harness.ts";
import { joined, type Workload, wave } from "./kernels/benchmark.ts";
import { againstC, compileBoth } from "./native-rows.ts";

/** The stencil of ð on six faces of n² cells, with their ghosts in place. */
function stencilWorkload(n: number, reach: number): Workload {
  const row = n + 2 * reach + 2;
  const points = 6 * n * n;
  const parts = [new Float64Array(2 * points), wave(12 * row * row), wave(6 * points, 0.03), wave(8, 0.7)];
  return {
    kernel: "eth",
    sizes: [n, reach],
    image: joined(...parts),
    outputs: 2 * points,
    simd(arena, image) {
      const padded = image + 16 * points;
      const factors = padded + 96 * row * row;
      const runs = arena.allocate(48 * n);
      for (let run = 0; run < 6 * n; run++) {
        const first = (Math.floor(run / n) * row + (run % n) + reach + 1) * row + reach + 1;
        arena.integers.set([16 * first, n], runs / 4 + 2 * run);
      }
      const weights = factors + 48 * points;
      return () =>
        arena.kernels.firstOrderOnPatches(image, 8 * points, padded, 16 * row, runs, 6 * n, factors, weights, reach);
    },
  };
}

const GRIDS: readonly SphereGrid[] = [
  ...[8, 16, 32].map((size) => ({ kind: "spectral", size }) as const),
  ...(["cubed", "square", "circular"] as const).flatMap((kind) =>
    [2, 4, 8].flatMap((order) => [16, 32].map((size) => ({ kind, size, order }))),
  ),
];

function measureEth(grid: SphereGrid): Promise<string[]> {
  return withArena(async (arena) => {
    const sphere = openSphere(arena, grid);
    const f = makeField(sphere, harmonic(2, 4, 3));
    const eth = newField(sphere);
    const [{ median }] = await measure([{ time: timed(() => sphere.differentiate(f, 2, eth)) }], 7);
    const error = measureError(sphere, eth, harmonic(3, 4, 3, Math.sqrt(14)));
    return [describeGrid(grid), String(sphere.points), digits(1e6 * median), error.toExponential(0)];
  });
}

export async function sphereTables(): Promise<Table[]> {
  const eth = [["grid", "points", "µs", "largest error"]];
  for (const grid of GRIDS) eth.push(await measureEth(grid));
  const programs = compileBoth("sphere");
  const stencil = [["order", "SIMD Wasm", "over 128-bit C", "over native C"]];
  for (const order of [2, 4, 6, 8])
    stencil.push([String(order), ...(await againstC(programs, stencilWorkload(32, order / 2), 6 * 32 ** 2))]);
  return [
    { title: "ð of ₂Y₄₃, with the ghosts or the transforms", rows: eth },
    { title: "Its stencil on a cubed sphere of 32 cells, in millions of points a second", rows: stencil },
  ];
}
