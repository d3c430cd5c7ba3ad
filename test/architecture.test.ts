import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { version } from "../src/core/version.ts";
import { ROOT } from "./support/helpers.ts";
import { importGraph, reachedFrom, readSources } from "./support/imports.ts";

const FLOORS = [
  "core",
  "wasm",
  "numerics",
  "mesh",
  "physics",
  "methods",
  "systems",
  "io",
  "problems",
  "verify",
  "run",
  "cli",
  "web",
];
/** Lower floors that a floor must still know nothing of. */
const UNAWARE = {
  physics: ["mesh"],
  io: ["wasm", "mesh", "physics", "methods", "systems"],
  run: ["methods", "systems", "verify"],
  cli: ["methods", "systems"],
  web: ["methods", "systems", "verify", "run", "cli"],
};
/** The only systems that build on another. */
const BUILDS_ON = {
  kerr: ["particle"],
  ringdown: ["kerr"],
  extraction: ["robinson-trautman"],
  "scalar-cones": ["extraction"],
};
const MAY_USE_NODE = /^(run|cli|io\/node)\//;

const sources = readSources();
const graph = importGraph(sources);

function mayImport(file, target) {
  const [floor, folder] = file.split("/");
  const [targetFloor, targetFolder] = target.split("/");
  if (!FLOORS.slice(0, FLOORS.indexOf(floor) + 1).includes(targetFloor)) return false;
  if (UNAWARE[floor]?.includes(targetFloor)) return false;
  if (floor !== "systems" || targetFloor !== "systems") return true;
  return folder === targetFolder || BUILDS_ON[folder]?.includes(targetFolder);
}

function floorFaults(imports) {
  return [...imports]
    .filter(([file]) => file !== "index.ts")
    .flatMap(([file, targets]) =>
      targets.filter((target) => target.endsWith(".ts") && !mayImport(file, target)).map((to) => `${file} → ${to}`),
    );
}

const filesInCircles = (imports) => [...imports.keys()].filter((file) => reachedFrom(imports, file).has(file));

/** The project's imports, with one more line in a file. */
const withLine = (file, line) => importGraph(new Map(sources).set(file, `${line}\n${sources.get(file)}`));

test("a folder imports only from the floors below it", () => {
  expect(floorFaults(graph)).toEqual([]);
});

test.each([
  ["methods/krylov-space.ts", "../systems/kerr/layer.ts", "systems/kerr/layer.ts"],
  ["systems/collapse/scaling.ts", "../kerr/layer.ts", "systems/kerr/layer.ts"],
  ["io/json.ts", "../methods/krylov-space.ts", "methods/krylov-space.ts"],
  ["problems/prepare.ts", "../verify/checks.ts", "verify/checks.ts"],
  ["web/main.ts", "../../bench/harness.ts", "../bench/harness.ts"],
  ["unlisted/floor.ts", "../core/text.ts", "core/text.ts"],
])("that rule is broken if %s imports %s", (file, name, target) => {
  expect(floorFaults(withLine(file, `import { x } from "${name}";`))).toEqual([`${file} → ${target}`]);
});

test("no files import each other in a circle", () => {
  expect(filesInCircles(graph)).toEqual([]);
});

test.each(['import type { X } from "./limits.ts";', 'const load = () => import("./limits.ts");'])(
  "that rule is broken by %s in core/text.ts",
  (line) => {
    expect(filesInCircles(withLine("core/text.ts", line))).toEqual(["core/limits.ts", "core/text.ts"]);
  },
);

test("only run/, cli/ and io/node/ touch Node", () => {
  const usesNode = (file) =>
    graph.get(file).some((name) => name.startsWith("node:") || MAY_USE_NODE.test(name)) ||
    /\b(process|Buffer)\.\w/.test(sources.get(file));
  const users = [...sources.keys()].filter(usesNode);
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter((file) => !MAY_USE_NODE.test(file))).toEqual([]);
});

test("the front ends know no problem by name", () => {
  const imported = [...graph].flatMap(([file, targets]) => (/^(run|cli|web)\//.test(file) ? targets : []));
  expect(imported.filter((name) => /^problems\/(?!sweep)[\w-]+\//.test(name))).toEqual([]);
});

test("nullcone --help loads no solver and no schema", () => {
  const loaded = [...reachedFrom(importGraph(sources, /^import (?!type )[^;]*from "([^"]+)"/gm), "cli/main.ts")];
  expect(loaded).toContain("problems/registry.ts");
  expect(loaded.filter((name) => /^(methods|systems|verify|wasm|zod)/.test(name))).toEqual([]);
});

test("the version is that of the package", () => {
  expect(version).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});
