import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { version } from "../src/core/version.ts";
import { ROOT } from "./support/helpers.ts";

const SRC = join(ROOT, "src");
const FLOORS = ["core", "wasm", "numerics", "mesh", "physics", "solvers", "io", "problems", "run", "cli", "web"];
/** Lower floors that a floor must still know nothing of. */
const UNAWARE = { physics: ["mesh"], io: ["wasm", "mesh", "physics", "solvers"] };
const MAY_USE_NODE = /^(run|cli|io\/node)\//;

const posix = (path) => path.split(sep).join("/");
const files = readdirSync(SRC, { recursive: true })
  .map(posix)
  .filter((file) => file.endsWith(".ts"));

/** What a file imports: packages by name, and its own project's files by their path under src/. */
function importsOf(file, pattern = /(?:from |import\()"([^"]+)"/g) {
  return [...readFileSync(join(SRC, file), "utf8").matchAll(pattern)].map(([, name]) =>
    name.startsWith(".") ? posix(relative(SRC, join(SRC, dirname(file), name))) : name,
  );
}

test("a folder imports only from the floors below it", () => {
  const faults = [];
  for (const file of files.filter((name) => name !== "index.ts")) {
    const [floor] = file.split("/");
    expect(FLOORS).toContain(floor);
    for (const target of importsOf(file).filter((name) => files.includes(name))) {
      const [other] = target.split("/");
      const allowed = FLOORS.slice(0, FLOORS.indexOf(floor) + 1).includes(other) && !UNAWARE[floor]?.includes(other);
      if (!allowed) faults.push(`${file} → ${target}`);
    }
  }
  expect(faults).toEqual([]);
});

test("only run/, cli/ and io/node/ touch Node", () => {
  const usesNode = (file) =>
    importsOf(file).some((name) => name.startsWith("node:") || MAY_USE_NODE.test(name)) ||
    /\b(process|Buffer)\.\w/.test(readFileSync(join(SRC, file), "utf8"));
  expect(files.filter(usesNode).length).toBeGreaterThan(0);
  expect(files.filter((file) => usesNode(file) && !MAY_USE_NODE.test(file))).toEqual([]);
});

test("the front ends know no problem by name", () => {
  const shared = files.filter((file) => /^(run|cli|web)\//.test(file));
  expect(
    shared.flatMap((file) => importsOf(file)).filter((name) => /^(solvers|problems\/(?!sweep)[\w-]+)\//.test(name)),
  ).toEqual([]);
});

test("nullcone --help loads no solver and no schema", () => {
  const loaded = new Set(["cli/main.ts"]);
  for (const file of loaded) {
    if (files.includes(file))
      for (const name of importsOf(file, /^import (?!type )[^;]*from "([^"]+)"/gm)) loaded.add(name);
  }
  expect([...loaded]).toContain("problems/registry.ts");
  expect([...loaded].filter((name) => /^(solvers|wasm|zod)/.test(name))).toEqual([]);
});

test("the version is that of the package", () => {
  expect(version).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});
