import { doubles, get, set } from "../testing";
import { multiplyMatrices } from "./dense";

describe("multiplyMatrices", () => {
  it("agrees with the plain sum for every remainder of rows and columns, and writes nothing else", () => {
    const a = doubles(12 * 5);
    const b = doubles(3 * 8);
    for (let n = 0; n < 60; n++) set(a, n, (n * n) % 7);
    for (let n = 0; n < 24; n++) set(b, n, n - 9);
    let wrong = 0;
    for (let rows = 1; rows < 12; rows++) {
      for (let columns = 2; columns <= 6; columns += 2) {
        const out = doubles(12 * 8);
        multiplyMatrices(out, 64, a, 40, b, 64, rows, 3, <usize>columns);
        for (let n = 0; n < 96; n++) {
          let sum = 0.0;
          for (let k = 0; k < 3 && n / 8 < rows && n % 8 < columns; k++)
            sum += get(a, 5 * (n / 8) + k) * get(b, 8 * k + (n % 8));
          if (get(out, n) !== sum) wrong++;
        }
      }
    }
    expect(wrong).toBe(0);
  });
});
