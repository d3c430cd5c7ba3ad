import { doubles, get, set } from "../testing";
import { factorPivoted, solvePivoted } from "./pivoted";

describe("factorPivoted", () => {
  it("solves a system whose diagonal is zero", () => {
    const a = doubles(100);
    const x = doubles(10);
    const pivots = doubles(5);
    for (let n = 0; n < 100; n++) {
      set(a, n, n % 11 === 0 ? 0 : Math.sin(n * n));
      set(x, n / 10, get(x, n / 10) + get(a, n) * (n % 10));
    }
    factorPivoted(a, pivots, 10);
    solvePivoted(x, a, pivots, 10);
    for (let k = 0; k < 10; k++) expect(get(x, k)).toBeCloseTo(k, 10);
  });
});
