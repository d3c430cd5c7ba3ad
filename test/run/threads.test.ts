import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { nullcone, ROOT } from "../support/helpers.ts";

test.each(["flux --radius 8 --tolerance 1e-5", "flux --p 9 --e 0.3 --lmax 2 --tolerance 1e-4"])(
  "%s gives the same numbers on one thread and on two",
  (command) => {
    const [one, two] = [1, 2].map((threads) => JSON.parse(nullcone(`${command} --json --threads ${threads}`).stdout));
    expect(one.tables.modes.length).toBeGreaterThan(2);
    expect({ ...two, cost: one.cost }).toEqual(one);
  },
);

test("a sum on threads stops when its signal is aborted, and lets the program end", () => {
  const script = `
    const { flux } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")))});
    const controller = new AbortController();
    const onProgress = ({ stage, fraction }) => stage.endsWith("modes") && fraction > 0 && controller.abort(new Error("enough"));
    await flux({ radius: 4, lmax: 200 }, { threads: 2, signal: controller.signal, onProgress }).catch((error) => console.log(error.message));`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stdout: "enough\n", stderr: "" });
});
