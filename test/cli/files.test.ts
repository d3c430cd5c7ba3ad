import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nullcone, scratch } from "../support/helpers.ts";

function check(name, content) {
  const folder = scratch();
  writeFileSync(join(folder, name), content);
  return nullcone(["run", name, "--check", "--json"], folder);
}

test("a file as people type it gives what the clean one does", () => {
  const clean = check(
    "a.toml",
    'problem = "self-force"\nradius = 10\nmethod = "galerkin"\nstep = 0.03125\nlmax = 12\nramp = 1e2',
  );
  const typed =
    "PROBLEM = Self_Force\r\nRadius = 10. # M\r\nMETHOD = Galerkin\r\nstep = 1/32\r\nl-max = '12'\r\nramp = 1D2";
  const json =
    '{"$schema": "a:1/2", "Problem": "selfForce", "radius": "10", "method": "GALERKIN", "step": 1/32, "L_MAX": 12, "ramp": 1d2}';
  expect(clean.status).toBe(0);
  expect(check("b.toml", Buffer.from(`\ufeff${typed}`, "utf16le")).stdout).toBe(clean.stdout);
  expect(check("c.json", `\ufeff${json}`).stdout).toBe(clean.stdout);
});

test("what is ambiguous is told with its line and its cause, all at once", () => {
  const { status, stderr } = check(
    "a.toml",
    'problem = "flux"\nradius = 7,5\nE = 0.95\nL = 4\nM = 1\nlmax = 3\nl_max = 4',
  );
  expect(status).toBe(2);
  for (const told of [
    /line 2: .*decimal comma/,
    /line 3: .*energy/,
    /line 4: .*angularMomentum/,
    /line 5: .*mass/,
    /line 7: .*both set lmax/,
  ]) {
    expect(stderr).toMatch(told);
  }
  expect(check("a.json", '{\n"problem": "flux",\n"radius": 7,5\n}').stderr).toMatch(/line 3: .*decimal comma/);
});
