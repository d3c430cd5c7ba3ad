import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.ts";
import { readProblemFile } from "../../src/io/problem-file.ts";
import { compileReal } from "../../src/numerics/formula/compile.ts";
import { prepare } from "../../src/problems/prepare.ts";
import { readNumber } from "../../src/problems/reading.ts";
import { findEntry } from "../../src/problems/registry.ts";
import { expandRange } from "../../src/problems/sweep/axes.ts";

const read = (text) => readProblemFile("file", new TextEncoder().encode(text)).parameters;
const filled = async (name, input) => prepare((await findEntry(name).load()).problem, input).parameters;

test.each([
  ["10^-2", 0.01],
  ["1/4", 0.25],
  ["Pi/3", Math.PI / 3],
  ["10M", 10],
  ["10 M^2", 10],
  ["1D-8", 1e-8],
  ["−2e−3", -2e-3],
  ...["10-8", "10m", "1 000", "2*i", "0/0", ""].map((text) => [text, text]),
])("%j is read as %j", (text, number) => {
  expect(readNumber(text)).toBe(number);
});

test("formulas and ranges take M and pi", () => {
  expect(compileReal("1 - 2M/r", { r: (r) => r })(8, 0)).toBe(0.75);
  expect(expandRange("6M:8M")).toEqual([6, 7, 8]);
  expect(expandRange("0:pi:pi/2")).toEqual([0, Math.PI / 2, Math.PI].map((angle) => expect.closeTo(angle, 13)));
});

test.each([
  "p = 10M\ne = 1/4\ntolerance = 10^-2\ninclination = pi/3",
  '// An orbit.\n{"p": 10M, "e": 1/4, /* "e": 0,5 */ "tolerance": "10^-2", "inclination": pi/3, "radius": null,}',
])("the file %j is read", async (text) => {
  expect(await filled("waveform", read(text))).toMatchObject({
    p: 10,
    e: 0.25,
    tolerance: 0.01,
    inclination: Math.PI / 3,
  });
});

test.each([
  { points: "{position = [pi/4, 10^-1, -1/2]}" },
  { points: '{"position": [pi/4, 10^-1, -1/2],}' },
  read("points = [{position = [pi/4, 10^-1, -1/2]}]"),
])("the tables %j are read", async (input) => {
  expect((await filled("elliptic", { ...input, dimensions: 3 })).points).toEqual([
    { position: [Math.PI / 4, 0.1, -0.5] },
  ]);
});

test.each([
  ["collapse", { holeMass: 0.5, duration: "10M" }, /no fixed mass M/],
  ["waveform", { distance: "100M" }, /not in units of M/],
  ["spectral", { spin: "0.9M", duration: "100M" }, /^duration = "100M": .* t\/4M/],
  ["cauchy", { cells: "10M" }, /not in units of M/],
])("%s refuses %j, where M is not 1", async (name, input, message) => {
  await expect(filled(name, input)).rejects.toThrow(message);
});

test.each([
  ["JSON", `{"radius": ${"[".repeat(1e5)}${"]".repeat(1e5)}}`],
  ["JSON that is cut short", `{"radius": ${"[".repeat(1e5)}`],
  ["TOML", `radius = ${"[".repeat(1e5)}${"]".repeat(1e5)}`],
  ["dotted TOML", `radius${".a".repeat(2e4)} = 1`],
])("deeply nested %s is bad input", (_, text) => {
  expect(() => read(text)).toThrow(InputError);
});
