import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSeriesText } from "../../src/io/series-text.ts";
import { findMismatch } from "../../src/io/stored-result.ts";
import { readResult } from "../../src/run/output.ts";
import { ROOT, scratch } from "../support/helpers.ts";

const STORED = join(ROOT, "test/fixtures/format-1/sweep");

/** Reads a copy of a stored run, with these of its files edited. */
function readEdited(names, edit) {
  const folder = scratch();
  cpSync(STORED, folder, { recursive: true });
  for (const name of names) writeFileSync(join(folder, name), edit(readFileSync(join(STORED, name), "utf8")));
  return readResult(folder);
}

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["bare carriage returns", (text) => text.replaceAll("\n", "\r")],
])("a run saved with %s reads the same", (_, edit) => {
  const original = readResult(STORED);
  const series = Object.keys(original.series).map((name) => `${name}.dat`);
  expect(readEdited(["result.json", "figures.json", ...series], edit)).toEqual(original);
});

test("figures.json may have comments and trailing commas, and a fault in it has its line", () => {
  const loose = (text) => `// mine\n${text.replace(/\s*}\s*$/, ",}")}`;
  expect(readEdited(["figures.json"], loose)).toEqual(readResult(STORED));
  expect(() => readEdited(["figures.json"], (text) => text.replace('"title"', "title"))).toThrow(/line 3 is not valid/);
});

test.each([
  ["a last comment", "# t u\n0 1\n2 3\n# u t\n"],
  ["rows struck out", "# t u\n# -2 5\n0 1\n  # 1 9\n2 3 # checked\n"],
  ["tabs", "#\tt\tu\n#\n0\t1\n2\t3"],
])("a series with %s keeps its columns", (_, text) => {
  expect(readSeriesText(text).columns).toEqual({ t: Float64Array.of(0, 2), u: Float64Array.of(1, 3) });
});

test("a series may have numpy's nan and inf, and a broken row is named by its line", () => {
  expect([...readSeriesText("# u\nnan\n-inf\nInfinity").columns.u]).toEqual([Number.NaN, -Infinity, Infinity]);
  expect(() => readSeriesText("# A wave.\n# t u\n0 1\n1 0,5")).toThrow(/line 4 .* "t u"/);
});

test("a field is not drawn from a series that has lost rows", () => {
  const withRows = (count) =>
    findMismatch({ kind: "field", column: "u" }, { columns: { u: new Float64Array(count) } }, "plane.dat");
  expect([withRows(9), withRows(8)]).toEqual([undefined, expect.stringContaining("8 rows of plane.dat")]);
});
