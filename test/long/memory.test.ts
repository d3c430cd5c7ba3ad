import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { expectWithin, ROOT } from "../support/helpers.ts";

test("a domain of 4000 stays under 300 MB", () => {
  const script = `
    const { evolve } = await import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")))});
    const { values } = await evolve({ l: 10, radius: 10, size: 4000, step: 0.25, levels: 5, lte: 1e-16 });
    console.log(JSON.stringify([values.particleAmplitude.value, process.resourceUsage().maxRSS * 1024]));`;
  const [amplitude, bytes] = JSON.parse(spawnSync(process.execPath, ["--input-type=module", "-e", script]).stdout);
  // The steady state, from the frequency domain.
  expectWithin(amplitude, 0.3227555734, 1e-9);
  expect(bytes).toBeLessThan(300e6);
});
