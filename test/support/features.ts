import { createHash } from "node:crypto";
import { randomFrom } from "./helpers.ts";

// What the manufactured solutions are made from: shapes of features, seeded choices, and a quadrature.

/** Bumps in q = (distance / width)², as formulas and as functions, with their first two derivatives by q. */
export const BUMPS = [
  {
    name: "Gaussian",
    f: "exp(-Q)",
    d: "(-exp(-Q))",
    dd: "exp(-Q)",
    at: (q) => Math.exp(-q),
    slopes: (q) => [-Math.exp(-q), Math.exp(-q)],
  },
  {
    name: "Lorentzian",
    f: "1/(1 + Q)",
    d: "(-1/(1 + Q)^2)",
    dd: "2/(1 + Q)^3",
    at: (q) => 1 / (1 + q),
    slopes: (q) => [-1 / (1 + q) ** 2, 2 / (1 + q) ** 3],
  },
  {
    name: "kink in the second derivative",
    f: "max(0, 1 - Q)^3",
    d: "(-3*max(0, 1 - Q)^2)",
    dd: "6*max(0, 1 - Q)",
    at: (q) => Math.max(0, 1 - q) ** 3,
    slopes: (q) => (q < 1 ? [-3 * (1 - q) ** 2, 6 * (1 - q)] : [0, 0]),
  },
  {
    name: "jump in the second derivative",
    f: "max(0, 1 - Q)^2",
    d: "(-2*max(0, 1 - Q))",
    dd: "(1 + sign(1 - Q))",
    at: (q) => Math.max(0, 1 - q) ** 2,
    slopes: (q) => (q < 1 ? [-2 * (1 - q), 2] : [0, 0]),
  },
];

/** Profiles in s = distance / width. */
export const PROFILES = [
  { f: "exp(-S^2)", at: (s) => Math.exp(-s * s) },
  { f: "sech(S)", at: (s) => 1 / Math.cosh(s) },
  { f: "(1 + tanh(S))/2", at: (s) => (1 + Math.tanh(s)) / 2 },
  { f: "exp(-abs(S))", at: (s) => Math.exp(-Math.abs(s)) },
  { f: "max(0, 1 - abs(S))", at: (s) => Math.max(0, 1 - Math.abs(s)) },
  { f: "(1 + sign(1 - abs(S)))/2", at: (s) => (Math.abs(s) < 1 ? 1 : 0) },
  { f: "(1 + sign(S))/2", at: (s) => (s > 0 ? 1 : 0) },
  { f: "sqrt(max(0, 1 - S^2))", at: (s) => Math.sqrt(Math.max(0, 1 - s * s)) },
];

export function dice(seed) {
  // Consecutive seeds of that generator give related numbers.
  const random = randomFrom(createHash("sha256").update(String(seed)).digest().readUInt32LE());
  const between = (low, high) => Number((low + (high - low) * random()).toPrecision(6));
  return {
    between,
    decades: (low, high) => Number((10 ** between(Math.log10(low), Math.log10(high))).toPrecision(4)),
    pick: (list) => list[Math.floor(random() * list.length)],
  };
}

/** ∫ f from 0 to `end`, by the tanh–sinh rule on pieces that are graded away from `centre`. It allows singular ends. */
export function integrate(f, end, centre, width) {
  const cuts = [0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512].flatMap((n) => [centre - n * width, centre + n * width]);
  const edges = [...new Set([0, end, ...cuts.filter((cut) => cut > 0 && cut < end)])].sort((a, b) => a - b);
  let sum = 0;
  for (const [k, high] of edges.slice(1).entries()) {
    const half = (high - edges[k]) / 2;
    for (let τ = -3; τ <= 3; τ += 1 / 16) {
      const y = (Math.PI / 2) * Math.sinh(τ);
      sum += (half * Math.PI * Math.cosh(τ) * f(high - half + half * Math.tanh(y))) / (32 * Math.cosh(y) ** 2);
    }
  }
  return sum;
}

export const missBy = ({ value, error }, exact) => (value === exact ? 0 : Math.abs(value - exact) / error);
