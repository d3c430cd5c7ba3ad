import { cpSync, existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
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
  ["a collapse on outgoing cones", "collapse --amplitude 0.03 --cells 8192 --json"],
  ["a black hole that is followed to its final mass", "collapse --amplitude 0.052 --cells 4096 --json"],
  ["a fluid on adaptive boxes", "run examples/blast.toml --json"],
  ["an extraction", "extract --analytic quadrupole --lmax 10 --json"],
  [
    "a circular orbit from zero data",
    "flux --radius 8 --l 2 --m 2 --start zero --stepper rk4 --nodes 6 --duration 600 --json",
  ],
  ["an eccentric orbit by collocation", "flux --p 8 --e 0.6 --l 2 --m 2 --json"],
  [
    "an eccentric orbit by moving Galerkin",
    "evolve --p 8 --e 0.3 --method galerkin --size 400 --tolerance 1e-6 --json",
  ],
  [
    "a plunge through the horizon",
    "waveform --energy 1 --angular-momentum 3 --start-radius 100 --lmax 2 --threads 1 --json",
  ],
  ["a charge on Kerr", "flux --field scalar --spin 0.7 --radius 6 --l 2 --m 2 --nodes 8 --duration 400 --json"],
  ["an extraction by the parallelogram", "extract --analytic linear --scheme parallelogram --radial-points 17 --json"],
  ["an axisymmetric wave", "bondi --duration 0.6 --tolerance 0.05 --output-lmax 3 --json"],
  ["a Robinson–Trautman spacetime", "robinson-trautman --tolerance 1e-10 --output-lmax 3 --json"],
  [
    "a scalar field on the cubed sphere",
    "scalar-cones --background flat --sphere cubed --order 2 --duration 12 --tolerance 0.1 --json",
  ],
  ["a scalar field with its own gravity", "scalar-cones --background self-gravitating --l 1 --duration 2 --json"],
  ["a ringdown on slices", "ringdown --tolerance 1e-9 --json"],
  ["a nonlinear star in spectral slabs", "spectral --system star --duration 8 --json"],
  ["a Teukolsky field in spectral slabs", "spectral --spin 0.5 --duration 30 --json"],
])("%s that is killed at random moments and resumed matches the uninterrupted one exactly", async (_, command) => {
  const shelf = command === SUM || command.startsWith("critical") ? "tasks" : "checkpoints";
  const [whole, broken] = [scratch(), scratch()];
  const expected = nullcone(`${command} --out ${whole}`);
  const resume = `${command} --out ${broken} --checkpoint-interval 0.05`;
  const random = randomFrom(command.length);
  let kills = 0;
  for (let round = 0; round < 2 && !existsSync(join(broken, "result.json")); round++) {
    const before = lastKept(broken);
    const run = start(resume);
    await until(
      () => existsSync(join(broken, "result.json")) || (lastKept(broken) > before && keptIn(broken, shelf).length > 0),
    );
    await sleep(150 * random());
    run.child.kill("SIGKILL");
    if ((await run.ended).stdout === "") kills++;
  }
  expect(kills).toBeGreaterThan(0);

  // That the run looks for what it has kept shows when that is damaged.
  const damaged = scratch();
  cpSync(broken, damaged, { recursive: true });
  for (const path of keptIn(damaged, shelf)) truncateSync(path, 100);
  const probe = start(`${command} --out ${damaged}`);
  probe.child.stderr.once("data", () => probe.child.kill("SIGKILL"));
  expect((await probe.ended).stderr).toContain("is damaged");

  const resumed = nullcone(resume);
  expect(resumed).toMatchObject({ status: 0, stderr: "" });
  expect(numbersOf(resumed.stdout)).toEqual(numbersOf(expected.stdout));
  expect(seriesOf(broken).join() === seriesOf(whole).join()).toBe(true);
  expect(keptIn(broken, "checkpoints")).toEqual([]);
});
