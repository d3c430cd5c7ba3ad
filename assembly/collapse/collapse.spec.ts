import { doubles, get, set } from "../testing";
import { advanceDoubleNull, integrateMass, mostCompact } from "./double-null";
import { advanceIngoing } from "./ingoing";

const POINTS = 12;

/** An outgoing cone of flat space, with r = (point − slice)/8 and ψ = ε [(v − 1)³ − (u − 1)³]. */
function weakCone(slice: i32, ε: f64): usize {
  const row = doubles(4 * POINTS);
  for (let point = slice; point < POINTS; point++) {
    const u = <f64>slice / 4 - 1;
    const v = <f64>point / 4 - 1;
    const s = 2 * ε * (u * u + u * v + v * v);
    set(row, 4 * point, (v - u) / 2);
    set(row, 4 * point + 1, (s * (v - u)) / 2);
    set(row, 4 * point + 3, s);
  }
  return row;
}

describe("the double-null kernels", () => {
  it("carry a weak wave exactly", () => {
    const row = weakCone(1, 1e-9);
    const exact = weakCone(1, 1e-9);
    memory.fill(row + 64, 0, 32 * (POINTS - 2));
    advanceDoubleNull(row + 64, weakCone(0, 1e-9) + 64, POINTS - 2, 0);
    for (let point = 2; point < POINTS; point++) {
      expect(Math.abs(get(row, 4 * point) - get(exact, 4 * point))).toBeLessThan(1e-14);
      expect(Math.abs(get(row, 4 * point + 3) / get(exact, 4 * point + 3) - 1)).toBeLessThan(1e-13);
    }
  });

  it("give a constant field with mass the M = m² s² r³/6 of de Sitter space, and find where r stops rising", () => {
    const row = weakCone(0, 0);
    for (let point = 0; point < POINTS; point++) set(row, 4 * point + 3, 0.1);
    integrateMass(row + 32, POINTS - 1, 4);
    expect(Math.abs(get(row, 4 * 8 + 2) - 0.04 / 6)).toBeLessThan(1e-17);
    expect(mostCompact(row + 32, POINTS - 1)).toBe(POINTS - 2);
    set(row, 4 * 5, get(row, 4 * 4));
    expect(mostCompact(row + 32, POINTS - 1)).toBe(-5);
  });
});

describe("advanceIngoing", () => {
  it("leaves Schwarzschild as it is", () => {
    const old = doubles(4 * POINTS);
    const row = doubles(4 * POINTS);
    for (let point = 0; point < POINTS; point++) set(old, 4 * point + 1, 0.2);
    memory.copy(row, old, 64);
    advanceIngoing(row + 64, old + 64, 2, POINTS - 4, 1.0 / 16, 1.0 / 64, 25, 0.1);
    for (let at = 0; at < 4 * (POINTS - 2); at++) expect(get(row, at)).toBe(get(old, at));
  });
});
