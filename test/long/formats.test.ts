import { cpSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectWithin, keptIn, nullcone, ROOT, scratch } from "../support/helpers.ts";

// These folders were written by a release. Never make them again: later releases must open them as they are.
test.each(["kerr", "interrupted-extract", "interrupted-cauchy", "interrupted-collapse", "interrupted-critical"])(
  "the kept work of %s, in format 1, is taken up",
  (name) => {
    const [intact, damaged] = [scratch(), scratch()];
    for (const folder of [intact, damaged])
      cpSync(join(ROOT, "test/fixtures/format-1", name), folder, { recursive: true });
    for (const shelf of ["tasks", "checkpoints"]) for (const path of keptIn(damaged, shelf)) truncateSync(path, 100);
    const [resumed, fresh] = [intact, damaged].map((folder) =>
      nullcone(["run", join(folder, "input.json"), "--out", folder, "--json"]),
    );

    // That the run looks for these very files shows when they are damaged.
    expect(resumed).toMatchObject({ status: 0, stderr: "" });
    expect(fresh).toMatchObject({ status: 0, stderr: expect.stringContaining("is damaged") });
    const { values } = JSON.parse(resumed.stdout);
    for (const [key, { value }] of Object.entries(JSON.parse(fresh.stdout).values))
      expectWithin(values[key].value, value, 1e-7 * Math.abs(value) + 1e-14);
  },
);
