import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { keptIn, lastKept, nullcone, numbersOf, randomFrom, scratch, start, until } from "../support/helpers.ts";

const ADAPTIVE = "evolve --l 10 --radius 10 --size 450 --step 0.25 --levels 5 --lte 1e-16 --json";
const MOVING =
  "evolve --method characteristic --p 8 --e 0.4 --l 2 --size 350 --step 0.25 --levels 3 --lte 1e-11 --json";
const PLAYBACK = "converge --l 10 --radius 10 --size 100 --step 0.25 --levels 4 --lte 1e-16 --factors 2,3 --json";
const HOLE = "run examples/hole-and-field.toml --duration 2 --json";
const SUM = "flux --radius 8 --lmax 18 --threads 2 --json";

const seriesOf = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".dat"))
    .map((name) => readFileSync(join(folder, name), "latin1"));

test.each([
  ["a mode sum", SUM],
  ["an adaptive run", ADAPTIVE],
  ["an adaptive run with a moving particle", MOVING],
  ["a playback", PLAYBACK],
  ["a field about a hole, with excision and self-shadow levels", HOLE],
  ["a wave on adaptive boxes", "cauchy --duration 2 --snapshots 2 --json"],
  ["a search for the threshold", "critical --cells 256 --json"],
])("%s that is killed at random moments and resumed matches the uninterrupted one exactly", async (_, command) => {
  const [whole, broken] = [scratch(), scratch()];
  const expected = nullcone(`${command} --out ${whole}`);
  const resume = `${command} --out ${broken} --checkpoint-interval 0.05`;
  const random = randomFrom(command.length);
  let kills = 0;
  for (let round = 0; round < 2 && !existsSync(join(broken, "result.json")); round++) {
    const before = lastKept(broken);
    const run = start(resume);
    await until(() => existsSync(join(broken, "result.json")) || lastKept(broken) > before);
    await sleep(150 * random());
    run.child.kill("SIGKILL");
    if ((await run.ended).stdout === "") kills++;
  }
  expect(kills).toBeGreaterThan(0);

  const resumed = nullcone(resume);
  expect(resumed).toMatchObject({ status: 0, stderr: "" });
  expect(numbersOf(resumed.stdout)).toEqual(numbersOf(expected.stdout));
  expect(seriesOf(broken).join() === seriesOf(whole).join()).toBe(true);
  expect(keptIn(broken, "checkpoints")).toEqual([]);
});
