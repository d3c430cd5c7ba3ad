import { doubles, get, set } from "../testing";
import { fillGuards } from "./boundaries";
import { punctureSource, relaxColour } from "./relaxation";

describe("relaxColour", () => {
  it("converges to a parabola, for which the five-point stencil is exact", () => {
    // 4 × 4 unknowns inside a frame of given values, with ∇²u = 6.
    const u = doubles(36);
    const g = doubles(36);
    const d = doubles(36);
    for (let at = 0; at < 36; at++) {
      const x = at % 6;
      const y = at / 6;
      set(u, at, x % 5 === 0 || y % 5 === 0 ? x * x + 2 * y * y : 0);
      set(g, at, -6);
      set(d, at, 0.25);
    }
    for (let half = 0; half < 200; half++) relaxColour(u + 56, g + 56, d + 56, 4, 4, 1, 48, 0, half & 1);
    expect(get(u, 3 * 6 + 2)).toBeCloseTo(22, 10);
    expect(get(u, 6 + 4)).toBeCloseTo(18, 10);
  });
});

describe("fillGuards", () => {
  it("continues a line through a Dirichlet wall", () => {
    // u = 3 + 2x, with the wall at x = 0 and the centres at −3/2, −1/2, 1/2 and 3/2.
    const u = doubles(4);
    set(u, 2, 4);
    set(u, 3, 6);
    const table = doubles(2);
    set(table, 0, -1);
    set(table, 1, 6);
    fillGuards(u + 8, 8, 1, 0, 1, 0, table);
    expect(get(u, 1)).toBe(2);
    expect(get(u, 0)).toBe(0);
  });
});

describe("punctureSource", () => {
  it("gives β/ψ⁷ and its slope", () => {
    const all = doubles(10);
    for (let k = 4; k < 10; k++) set(all, k, k < 6 ? 1.5 : k < 8 ? 256 : 0.5);
    punctureSource(all, all + 16, all + 32, all + 48, all + 64, 2);
    expect(get(all, 1)).toBe(2);
    expect(get(all, 2)).toBe(-7);
  });
});
