import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  COMMAND,
  expectRelative,
  keptIn,
  lastKept,
  nullcone,
  numbersOf,
  ROOT,
  scratch,
  start,
  until,
} from "../support/helpers.ts";

const ADAPTIVE = "evolve --l 10 --radius 10 --size 450 --step 0.25 --levels 5 --lte 1e-16 --json";

describe("a run in a folder", () => {
  async function stopped(signal, whileRunning = () => {}) {
    const out = scratch();
    const run = start(`${ADAPTIVE.replace("450", "20000")} --out ${out}`);
    await until(() => existsSync(join(out, "input.json")));
    await whileRunning(out);
    run.child.kill(signal);
    return { out, ...(await run.ended) };
  }

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("stops at %s with a checkpoint, and refuses a second run until then", async (signal, code) => {
    const { out, status, stderr } = await stopped(signal, async (folder) => {
      const second = await start(`${ADAPTIVE.replace("450", "20000")} --out ${folder}`).ended;
      expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("another run is using it") });
    });
    expect({ status, stderr }).toEqual({ status: code, stderr: expect.stringMatching(/^Stopped\. .* resumes/) });
    expect(readdirSync(join(out, "nullcone-work"))).toEqual(["checkpoints"]);
    expect(keptIn(out, "checkpoints")).toHaveLength(1);
  });

  test("survives a write that fails, and then a damaged file", () => {
    const out = scratch();
    const command = `${ADAPTIVE.replace("450", "250")} --out ${out} --checkpoint-interval 0.01`;
    const limited = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, COMMAND, ...command.split(" ")];
    const full = spawnSync("sh", limited, { encoding: "utf8" });
    expect(full).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: Cannot write .* is intact/) });
    expect(readdirSync(join(out, "nullcone-work/checkpoints"))).toEqual([]);
    expect(nullcone(command).status).toBe(0);

    const sum = `flux --radius 8 --lmax 3 --json --out ${join(out, "sum")}`;
    const first = nullcone(sum);
    truncateSync(keptIn(join(out, "sum"), "tasks")[0], 120);
    const second = nullcone(sum);
    expect(second.stderr).toMatch(/^warning: .* is damaged\. .*\n$/);
    expect(numbersOf(second.stdout)).toEqual(numbersOf(first.stdout));
  });
});

// These folders were written by the first release. Never make them again: later releases must open them as they are.
describe("format 1", () => {
  function copyOf(name) {
    const folder = scratch();
    cpSync(join(ROOT, "test/fixtures/format-1", name), folder, { recursive: true });
    return folder;
  }
  const rerun = (folder, command = "run") => nullcone([command, join(folder, "input.json"), "--out", folder, "--json"]);

  test.each([
    ["circular", "run"],
    ["eccentric", "run"],
    ["sweep", "sweep"],
  ])("the finished run %s is redrawn, and its tasks serve again", (name, command) => {
    const folder = copyOf(name);
    const stored = JSON.parse(readFileSync(join(folder, "result.json"), "utf8"));
    const before = lastKept(folder);
    expect(nullcone(["plot", folder])).toMatchObject({ status: 0, stderr: "" });
    expect(JSON.parse(rerun(folder, command).stdout)).toMatchObject({ values: stored.values, tables: stored.tables });
    expect(lastKept(folder)).toBe(before);
  });

  test("a checkpoint is read, and the run goes on from it", () => {
    const folder = copyOf("interrupted");
    const fresh = JSON.parse(nullcone(["run", join(folder, "input.json"), "--json"]).stdout);
    const resumed = rerun(folder);
    expect(resumed).toMatchObject({ status: 0, stderr: "" });
    expectRelative(
      JSON.parse(resumed.stdout).values.particleAmplitude.value,
      fresh.values.particleAmplitude.value,
      1e-9,
    );

    // That the run looks for this very file shows when it is damaged.
    const damaged = copyOf("interrupted");
    truncateSync(keptIn(damaged, "checkpoints")[0], 500);
    expect(rerun(damaged)).toMatchObject({ status: 0, stderr: expect.stringContaining("is damaged") });
  });
});
