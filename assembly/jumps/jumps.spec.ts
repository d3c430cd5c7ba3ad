import { doubles, get, set } from "../testing";
import { extendJumps, recurrenceScratch } from "./recurrence";
import { jumpAtPlaces, shiftExpansion } from "./series";

const TERMS = 16;
const ORDER = 9;

/**
 * In flat space g = e^(z − T) is a solution. Along Z = T/2 its value and slope are both e^(−T/2), and so is every k! j_k.
 */
function exponentialExpansion(): usize {
  const expansion = doubles(2 * TERMS * (ORDER + 2));
  set(expansion, 2, 0.5);
  for (let n = 0, term = 1.0; n < TERMS; n++, term *= -0.5 / n) {
    set(expansion, 2 * (TERMS + n), term);
    if (n < TERMS - 1) set(expansion, 2 * (2 * TERMS + n), term);
  }
  const taylor = doubles(6 * TERMS);
  set(taylor, 0, 1);
  set(taylor, 3 * TERMS, 1);
  extendJumps(expansion, TERMS, ORDER, taylor, doubles(2 * recurrenceScratch(TERMS)));
  return expansion;
}

describe("jumps", () => {
  it("follow from the first two by the wave equation", () => {
    const expansion = exponentialExpansion();
    for (let k = 2, factorial = 2.0; k <= ORDER; k++, factorial *= k) {
      expect(get(expansion, 2 * (k + 1) * TERMS) * factorial).toBeCloseTo(1, 11);
      expect(get(expansion, 2 * ((k + 1) * TERMS + 1)) * factorial).toBeCloseTo(-0.5, 11);
    }
  });

  it("give g and its time derivatives at a later time and a fixed place", () => {
    const shifted = doubles(2 * 3 * (ORDER + 2));
    shiftExpansion(shifted, 3, exponentialExpansion(), TERMS, ORDER, 0.25);
    const place = doubles(1);
    set(place, 0, 0.2);
    const g = doubles(6);
    jumpAtPlaces(g, place, 1, shifted, 3, ORDER);
    expect(get(g, 0)).toBeCloseTo(Math.exp(-0.05), 12);
    expect(get(g, 2)).toBeCloseTo(-Math.exp(-0.05), 12);
    expect(get(g, 4)).toBeCloseTo(Math.exp(-0.05) / 2, 11);
  });
});
