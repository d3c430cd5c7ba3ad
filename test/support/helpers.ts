import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist/cli/main.js");

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "nullcone-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command. A string is split at spaces. */
export function nullcone(args, cwd = ROOT) {
  const words = typeof args === "string" ? args.split(" ") : args;
  return spawnSync(process.execPath, [COMMAND, ...words], { cwd, encoding: "utf8" });
}

export function expectWithin(value, expected, tolerance) {
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectRelative(value, expected, tolerance) {
  expectWithin(value, expected, tolerance * Math.abs(expected));
}

/** Errors at spacings that halve each time must fall at this order. */
export function expectOrder(errors, order, within = 0.3) {
  for (let k = 1; k < errors.length; k++) expectWithin(Math.log2(errors[k - 1] / errors[k]), order, within);
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A generator of numbers in [0, 1), the same for the same seed. */
export function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
