import { add, type Complex, divide, modulus, multiply, polar, scale, subtract, ZERO } from "../../core/complex.ts";
import type { Operator } from "./parse.ts";

/** A function of one argument. Without `complex` it takes real arguments only. */
export interface Unary {
  readonly real: (x: number) => number;
  readonly complex?: (z: Complex) => Complex;
  /** For functions whose value is real even when their argument is not. */
  readonly toReal?: (z: Complex) => number;
}

export interface Binary {
  readonly real: (a: number, b: number) => number;
  readonly complex?: (a: Complex, b: Complex) => Complex;
}

const { sin, cos, sinh, cosh } = Math;
const argument = (z: Complex): number => Math.atan2(z.im, z.re);
const exp = (z: Complex): Complex => polar(Math.exp(z.re), z.im);
const log = (z: Complex): Complex => ({ re: Math.log(modulus(z)), im: argument(z) });
const power = (a: Complex, b: Complex): Complex => (modulus(a) === 0 && b.re > 0 ? ZERO : exp(multiply(b, log(a))));

export const OPERATORS: Readonly<Record<Operator, Binary>> = {
  "+": { real: (a, b) => a + b, complex: add },
  "-": { real: (a, b) => a - b, complex: subtract },
  "*": { real: (a, b) => a * b, complex: multiply },
  "/": { real: (a, b) => a / b, complex: divide },
  "^": { real: (a, b) => (b === 2 ? a * a : b === 3 ? a * a * a : a ** b), complex: power },
};

export const NEGATE: Unary = { real: (x) => -x, complex: (z) => scale(-1, z) };

export const UNARY: ReadonlyMap<string, Unary> = new Map<string, Unary>([
  ["exp", { real: Math.exp, complex: exp }],
  ["log", { real: Math.log, complex: log }],
  ["ln", { real: Math.log, complex: log }],
  ["sqrt", { real: Math.sqrt, complex: (z) => polar(Math.sqrt(modulus(z)), argument(z) / 2) }],
  ["sin", { real: sin, complex: ({ re, im }) => ({ re: sin(re) * cosh(im), im: cos(re) * sinh(im) }) }],
  ["cos", { real: cos, complex: ({ re, im }) => ({ re: cos(re) * cosh(im), im: -sin(re) * sinh(im) }) }],
  ["abs", { real: Math.abs, toReal: modulus }],
  ["re", { real: (x) => x, toReal: (z) => z.re }],
  ["im", { real: () => 0, toReal: (z) => z.im }],
  ["tan", { real: Math.tan }],
  ["sinh", { real: sinh }],
  ["cosh", { real: cosh }],
  ["tanh", { real: Math.tanh }],
  ["sech", { real: (x) => 1 / cosh(x) }],
  ["asin", { real: Math.asin }],
  ["acos", { real: Math.acos }],
  ["atan", { real: Math.atan }],
  ["sign", { real: Math.sign }],
]);

export const BINARY: ReadonlyMap<string, Binary> = new Map<string, Binary>([
  ["min", { real: Math.min }],
  ["max", { real: Math.max }],
  ["pow", OPERATORS["^"]],
]);
