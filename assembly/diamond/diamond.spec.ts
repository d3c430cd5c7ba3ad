import { doubles, get, set, sliceOf } from "../testing";
import { advanceDiamond2, estimateDiamond2 } from "./order2";
import { advanceDiamond4, estimateDiamond4 } from "./order4";

/** F(v) + G(u), which solves the flat equation exactly and is exact in binary. */
function flatWave(slice: i32, point: i32): f64 {
  return <f64>(slice * slice * slice) + <f64>((point * 7) % 5);
}

/** The flat solution whose source adds 1 to each cell on the diagonal. */
function kink(slice: i32, point: i32): f64 {
  return <f64>min(slice, point);
}

describe("order 2", () => {
  it("carries a flat-space wave exactly, and writes only its own points", () => {
    const row0 = sliceOf(flatWave, 5, 12);
    for (let k = 2; k < 24; k++) set(row0, k, 99);
    advanceDiamond2(row0 + 16, sliceOf(flatWave, 4, 12) + 16, doubles(12), 10, -1, 0);
    for (let point = 0; point <= 10; point++) {
      expect(get(row0, 2 * point)).toBe(flatWave(5, point));
      expect(get(row0, 2 * point + 1)).toBe(-2 * flatWave(5, point));
    }
    expect(get(row0, 22)).toBe(99);
  });

  it("applies the potential to east and west, and the source to the particle's cell", () => {
    const row0 = sliceOf(flatWave, 2, 3);
    const coefficients = doubles(2);
    const source = doubles(2);
    set(coefficients, 0, -0.25);
    set(source, 0, 100);
    advanceDiamond2(row0 + 16, sliceOf(flatWave, 1, 3) + 16, coefficients, 2, 1, source);
    const north = 0.75 * (flatWave(2, 0) + flatWave(1, 1)) - flatWave(1, 0);
    expect(get(row0, 2)).toBe(north);
    expect(get(row0, 4)).toBe(north + flatWave(1, 2) - flatWave(1, 1) + 100);
  });

  it("estimates the modulus of a defect over 12", () => {
    const row0 = sliceOf(flatWave, 4, 12);
    set(row0, 12, get(row0, 12) + 36);
    set(row0, 13, get(row0, 13) + 48);
    const errors = doubles(3);
    estimateDiamond2(errors, row0 + 32, sliceOf(flatWave, 2, 12) + 32, doubles(8), 3, 4);
    expect(get(errors, 0)).toBe(0);
    expect(get(errors, 1)).toBeCloseTo(5, 12);
    expect(get(errors, 2)).toBe(0);
  });
});

describe("order 4", () => {
  it("gives each coefficient its own input", () => {
    const slicesBack = [1, 0, 2, 1, 0, 3, 2, 1, 0];
    const pointsBack = [0, 1, 0, 1, 2, 0, 1, 2, 3];
    for (let k = 0; k < 9; k++) {
      // The last of four cells, so that the inputs have passed through the registers.
      const coefficients = doubles(36);
      set(coefficients, 27 + k, 0.5);
      const row0 = sliceOf(flatWave, 6, 7);
      const row1 = sliceOf(flatWave, 5, 7) + 48;
      advanceDiamond4(
        row0 + 48,
        row1,
        sliceOf(flatWave, 4, 7) + 48,
        sliceOf(flatWave, 3, 7) + 48,
        coefficients,
        4,
        -1,
        0,
      );
      const input = flatWave(6 - slicesBack[k], 6 - pointsBack[k]) - (k === 1 ? flatWave(5, 5) : 0);
      expect(get(row0, 12)).toBe(flatWave(6, 6) + 0.5 * input);
    }
  });

  it("keeps the kink at the particle", () => {
    const row0 = sliceOf(kink, 6, 12);
    for (let k = 6; k < 24; k++) set(row0, k, 99);
    const source = sliceOf((_slice: i32, _point: i32): f64 => 1, 0, 3) + 32;
    const row1 = sliceOf(kink, 5, 12) + 48;
    advanceDiamond4(row0 + 48, row1, sliceOf(kink, 4, 12) + 48, sliceOf(kink, 3, 12) + 48, doubles(81), 9, 3, source);
    for (let point = 0; point < 12; point++) expect(get(row0, 2 * point)).toBe(kink(6, point));
  });

  it("estimates the modulus of a defect over 60", () => {
    const row0 = sliceOf(flatWave, 8, 12);
    set(row0, 20, get(row0, 20) + 36);
    set(row0, 21, get(row0, 21) + 48);
    const errors = doubles(2);
    const row2 = sliceOf(flatWave, 6, 12) + 96;
    estimateDiamond4(
      errors,
      row0 + 96,
      row2,
      sliceOf(flatWave, 4, 12) + 96,
      sliceOf(flatWave, 2, 12) + 96,
      doubles(27),
      2,
      4,
    );
    expect(get(errors, 0)).toBe(0);
    expect(get(errors, 1)).toBeCloseTo(1, 12);
  });
});
