import { expect, test } from "vitest";
import { compileComplex, compileReal } from "../../src/numerics/formula/compile.ts";
import { FormulaError } from "../../src/numerics/formula/parse.ts";
import { expectWithin } from "../support/helpers.ts";

const scope = { x: (a) => a, y: (_a, b) => b, l: 2 };

test.each([
  ["-x^2", -9],
  ["2^-x", 0.125],
  ["2^x^2", 512],
  ["(-x)**2", 9],
  ["1 - x - y", -6],
  ["24 / x / y", 2],
  ["1 + x * y^2", 49],
  ["l*(l + 1)/x^3", 6 / 27],
  ["1.5d1 + .5e+1 − 2.", 18],
  ["max(x, y) + min(x, y) * sign(-1)", 1],
  ["sech(x)^2 + tanh(x)^2", 1],
  ["abs(x + i*y) + im(x) + re(i*i)", 4],
  ["ln(e) + cos(pi)\n + pow(y, 0.5)", 2],
])("%s at x = 3, y = 4 is %d", (formula, expected) => {
  expectWithin(compileReal(formula, scope)(3, 4), expected, 1e-14);
});

test.each([
  ["exp(i*x)", Math.cos(3), Math.sin(3)],
  ["e^(-i*x)", Math.cos(3), -Math.sin(3)],
  ["(x + i*y)^2", -7, 24],
  ["25 / (x + i*y)", 3, -4],
  ["sqrt(x + i*y)", 2, 1],
  ["sin(x + i)^2 + cos(x + i)^2", 1, 0],
  ["log(i)", 0, Math.PI / 2],
  ["(0*i)^2", 0, 0],
])("%s is %d + %di", (formula, re, im) => {
  const value = compileComplex(formula, scope)(3, 4);
  expectWithin(Math.hypot(value.re - re, value.im - im), 0, 1e-13);
});

test.each([
  ["", /ends where a number/],
  ["2 x", /column 3 has "x" where an operator/],
  ["(x", /ends where an operator or "\)"/],
  ["x +* 2", /column 4/],
  ["z", /z is not one of its names/],
  ["sinn(x)", /Did you mean sin/],
  ["sin(x, y)", /one argument/],
  ["tanh(i)", /real argument/],
  ["i*x", /must be real/],
  ["constructor", /not one of its names/],
  ["toString(x)", /no function/],
  ["x.y", /column 2/],
  [`${"(".repeat(200)}x${")".repeat(200)}`, /nested/],
  ["x+".repeat(5000), /symbols/],
])("formula %# is refused", (formula, message) => {
  expect(() => compileReal(formula, scope)).toThrow(FormulaError);
  expect(() => compileReal(formula, scope)).toThrow(message);
});
