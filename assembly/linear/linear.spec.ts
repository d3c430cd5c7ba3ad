import { doubles, get, set } from "../testing";
import { factorShifted, solveFactored } from "./skyline";
import { multiplySpans } from "./spans";

const ROWS = 5;

/** Row i spans columns max(0, i − 2) to min(4, i + 1), and has the room for 4 values. */
function bandTable(): usize {
  const table = doubles(2 * ROWS);
  for (let i = 0; i < ROWS; i++) {
    const first = max(0, i - 2);
    store<i32>(table + 16 * i, first);
    store<i32>(table + 16 * i, min(ROWS - 1, i + 1) - first + 1, 4);
    store<i32>(table + 16 * i, 4 * i, 8);
  }
  return table;
}

function filled(count: i32, seed: i32): usize {
  const values = doubles(count);
  for (let k = 0; k < count; k++) set(values, k, <f64>(((k + seed) * 7) % 11) - 5);
  return values;
}

describe("span matrices", () => {
  it("multiply as the sum over each row's own columns", () => {
    const values = filled(20, 1);
    const x = filled(10, 4);
    const out = filled(10, 2);
    const before = filled(10, 2);
    multiplySpans(out, bandTable(), values, ROWS, x, true);
    for (let k = 0; k < 10; k++) {
      const i = k >> 1;
      let sum = get(before, k);
      for (let j = max(0, i - 2); j <= min(4, i + 1); j++)
        sum += get(values, 4 * i + j - max(0, i - 2)) * get(x, 2 * j + (k & 1));
      expect(get(out, k)).toBe(sum);
    }
  });

  it("solve (λ − E − K/λ) x = b for two shifts at once", () => {
    const table = bandTable();
    const E = filled(20, 1);
    const K = filled(20, 6);
    const factors = doubles(80);
    factorShifted(factors, table, ROWS, E, K, 12, 5);
    factorShifted(factors + 320, table, ROWS, E, K, 0, -13);
    const x = filled(20, 3);
    const b = filled(20, 3);
    solveFactored(x, table, ROWS, factors, 320, 2);

    for (let system = 0; system < 2; system++) {
      const re: f64 = system === 0 ? 12 : 0;
      const im: f64 = system === 0 ? 5 : -13;
      const own = x + 80 * system;
      const Ex = doubles(10);
      const Kx = doubles(10);
      multiplySpans(Ex, table, E, ROWS, own, false);
      multiplySpans(Kx, table, K, ROWS, own, false);
      for (let k = 0; k < 10; k += 2) {
        const real =
          re * get(own, k) - im * get(own, k + 1) - get(Ex, k) - (re * get(Kx, k) + im * get(Kx, k + 1)) / 169;
        const imaginary =
          re * get(own, k + 1) + im * get(own, k) - get(Ex, k + 1) - (re * get(Kx, k + 1) - im * get(Kx, k)) / 169;
        expect(real).toBeCloseTo(get(b, 10 * system + k), 12);
        expect(imaginary).toBeCloseTo(get(b, 10 * system + k + 1), 12);
      }
    }
  });
});
