import { expect, test } from "vitest";
import { critical } from "../../src/index.ts";
import { expectWithin } from "../support/helpers.ts";
import { THRESHOLD } from "../support/manufactured-collapse.ts";

/** The zeros after those of THRESHOLD, from `collapse --cells 4096` bisected to 1e-11. On 2048 cells they are 4e-6 later. */
const LATER_ZEROS = [2.510418, 2.51081];

test("the error of each zero at the threshold covers its distance from the true one", async () => {
  const { zeros } = (await critical({}, { threads: 1 })).tables;
  for (const [k, τ] of [...THRESHOLD.zeros, ...LATER_ZEROS].entries()) {
    expectWithin(zeros[k].tau, τ, zeros[k].tauError);
    expect(zeros[k].tauError).toBeLessThan(1e-4);
  }
});
