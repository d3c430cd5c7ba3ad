import { expect } from "vitest";
import { elliptic, evolve, InputError, RunError, ringdown } from "../../src/index.ts";
import { BUMPS, dice, integrate, missBy, PROFILES } from "./features.ts";
import { collapseCase, criticalCase, incomingCase, ingoingProfileCase } from "./manufactured-collapse.ts";
import { bondiCase, robinsonTrautmanCase, scalarConesCase } from "./manufactured-cones.ts";

// Problems with known solutions, each with a feature of random position and width, down to 1e-3 of the domain.

/** Bessel's integral, by the trapezoid rule, which is exact to round-off for x below 30. */
function bessel(order, x) {
  let sum = 0;
  for (let k = 0; k < 64; k++) sum += Math.cos((order * k * Math.PI) / 32 - x * Math.sin((k * Math.PI) / 32));
  return sum / 64;
}

/** The Klein–Gordon equation, whose Riemann function is J₀, with a source or data; or a static field in its potential. */
function evolveCase(seed) {
  const { between, decades, pick } = dice(seed);
  const size = 20;
  const μ = between(0.1, 0.6);
  const centre = between(0.25, 0.75) * size;
  const width = decades(1e-3, 0.03) * size;
  const profile = pick(PROFILES);
  const shape = (t) => profile.at((t - centre) / width);
  const common = { size, position: 0, order: pick([2, 4, 4]), tolerance: decades(1e-5, 1e-2), maxCells: 3e8 };
  const judge = (exact) => (result) => missBy(result.values.particleReal, exact);
  if (seed % 3 === 0) {
    const source = `0.01*sin(t/3)^6 + ${profile.f.replaceAll("S", `((t - ${centre})/${width})`)}`;
    const strength = (t) => 0.01 * Math.sin(t / 3) ** 6 + shape(t);
    const exact = -integrate((t) => strength(t) * bessel(0, μ * (size - t)), size, centre, width) / 2;
    return { solve: evolve, parameters: { ...common, potential: `${μ}^2`, source }, judge: judge(exact) };
  }
  if (seed % 3 === 1) {
    const initialData = `${profile.f.replaceAll("S", `((v - ${centre})/${width})`)} - ${shape(0)}`;
    const kernel = (root) => (root > 1e-6 ? bessel(1, μ * root) / root : μ / 2);
    const data = (v) => shape(v) - shape(0);
    const tail = integrate((v) => data(v) * kernel(Math.sqrt(size * (size - v))), size, centre, width);
    const exact = data(size) - (μ * size * tail) / 2;
    return { solve: evolve, parameters: { ...common, potential: `${μ}^2`, initialData }, judge: judge(exact) };
  }
  // Ψ = 1 + A·bump is static if V = Ψ″/Ψ.
  const bump = pick(BUMPS);
  const middle = (centre - size / 2) / 2;
  const height = between(0.2, 1) * Math.min(0.5, 4 * width);
  const inX = (text) => text.replaceAll("Q", `((x - (${middle}))/${width})^2`);
  const initialData = inX(`1 + ${height}*${bump.f}`);
  const potential = inX(`${height}*(4*Q*${bump.dd} + 2*${bump.d})/${width}^2/(${initialData})`);
  const exact = 1 + height * bump.at((middle / width) ** 2);
  return { solve: evolve, parameters: { ...common, potential, initialData }, judge: judge(exact) };
}

/** A smooth background with a bump, a charge, a layer, or a spike on a wall. */
function ellipticCase(seed) {
  const { between, decades, pick } = dice(seed);
  const dimensions = seed % 8 === 7 ? 3 : 2;
  const axes = ["x", "y", "z"].slice(0, dimensions);
  const centre = axes.map(() => between(-0.7, 0.7));
  const w = 2 * decades(1e-3, 0.1);
  const A = decades(0.03, 1);
  const Q = `((${axes.map((axis, k) => `(${axis} - (${centre[k]}))^2`).join(" + ")})/${w}^2)`;
  const q = (place) => axes.reduce((sum, _, k) => sum + ((place[k] - centre[k]) / w) ** 2, 0);
  const bump = pick(BUMPS);
  const inPlane = dimensions === 2;
  const depth = `(y + 1 + ${w})`;
  const layer = `((x - (${centre[0]}))/${w})`;
  const {
    u,
    laplacian,
    at,
    near = centre,
  } = pick([
    { u: bump.f, laplacian: `(4*Q*${bump.dd} + ${2 * dimensions}*${bump.d})/${w}^2`, at: (p) => bump.at(q(p)) },
    { u: bump.f, laplacian: `(4*Q*${bump.dd} + ${2 * dimensions}*${bump.d})/${w}^2`, at: (p) => bump.at(q(p)) },
    inPlane
      ? { u: "log(1 + Q)/10", laplacian: `0.4/(1 + Q)^2/${w}^2`, at: (p) => Math.log1p(q(p)) / 10 }
      : { u: "(1 + Q)^-0.5", laplacian: `-3*(1 + Q)^-2.5/${w}^2`, at: (p) => (1 + q(p)) ** -0.5 },
    inPlane
      ? {
          u: "(min(Q, 1) + log(max(Q, 1)))/10",
          laplacian: `0.2*(1 + sign(1 - Q))/${w}^2`,
          at: (p) => (Math.min(q(p), 1) + Math.log(Math.max(q(p), 1))) / 10,
        }
      : { u: `${w}*sqrt(Q)`, laplacian: `2/(${w}*sqrt(Q))`, at: (p) => w * Math.sqrt(q(p)) },
    ...(inPlane
      ? [
          {
            u: `${w}*sqrt(1 + ${layer}^2)`,
            laplacian: `(1 + ${layer}^2)^-1.5/${w}`,
            at: ([x]) => Math.hypot(w, x - centre[0]),
          },
          {
            u: `abs(${w}*${layer})*${w}*${layer}`,
            laplacian: `2*sign(${layer})`,
            at: ([x]) => Math.abs(x - centre[0]) * (x - centre[0]),
          },
          {
            u: `${w}*${depth}/((x - (${centre[0]}))^2 + ${depth}^2)`,
            laplacian: "0",
            at: ([x, y]) => (w * (y + 1 + w)) / ((x - centre[0]) ** 2 + (y + 1 + w) ** 2),
            near: [centre[0], -1],
          },
        ]
      : []),
  ]);
  const parameters = {
    dimensions,
    order: inPlane ? pick([2, 2, 2, 4, 6]) : 2,
    tolerance: inPlane ? decades(3e-4, 3e-2) : decades(3e-3, 3e-2),
    source: `2*sin(x)*cos(y) - ${A}*(${laplacian})`.replaceAll("Q", Q),
    boundaryValue: `sin(x)*cos(y) + ${A}*(${u})`.replaceAll("Q", Q),
  };
  function judge({ solution, values }) {
    let worst = 0;
    for (let k = 0; k < 600; k++) {
      const reach = k === 0 ? 0 : [2, 4 * w, w][k % 3];
      const place = near.map((part) => Math.max(-1, Math.min(1, part + between(-reach, reach))));
      worst = Math.max(worst, Math.abs(solution(...place) - Math.sin(place[0]) * Math.cos(place[1]) - A * at(place)));
    }
    return worst / values.estimatedError.value;
  }
  return { solve: elliptic, parameters, judge };
}

/** The fundamental root of a square barrier of unit half-width: k tan k = −iω, with k² = ω² − V. */
function squareBarrierMode(V) {
  const multiply = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
  // Squared, that is k² = −V cos²k, which Newton's method solves in k.
  const residual = ([a, b]) => {
    const cos = [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
    const [re, im] = multiply([0, Math.sqrt(V)], cos);
    return [a + re, b + im];
  };
  let k = [1.4, -0.5];
  for (let round = 0; round < 50; round++) {
    const [f, g] = [residual(k), residual([k[0] + 1e-7, k[1]])];
    const slope = [(g[0] - f[0]) / 1e-7, (g[1] - f[1]) / 1e-7];
    const [re, im] = multiply(f, [slope[0], -slope[1]]);
    k = [k[0] - re / Math.hypot(...slope) ** 2, k[1] - im / Math.hypot(...slope) ** 2];
  }
  const [re, im] = multiply(k, k);
  const size = Math.hypot(re + V, im);
  return [Math.sqrt((size + re + V) / 2), Math.sqrt((size - re - V) / 2)];
}

/** The barrier of Pöschl and Teller, or a square one. */
function ringdownCase(seed) {
  const { between, decades } = dice(seed);
  const width = decades(0.2, 4);
  const strength = between(2, 6);
  const s = `((x - (${between(-100, 100)}))/${width})`;
  const isSmooth = seed % 2 === 0;
  const potential = `${strength}/${width}^2*${isSmooth ? `sech(${s})^2` : `(1 + sign(1 - abs(${s})))/2`}`;
  const [frequency, damping] = isSmooth ? [Math.sqrt(strength - 0.25), 0.5] : squareBarrierMode(strength);
  return {
    solve: ringdown,
    parameters: { potential, size: 100 * width, tolerance: decades(1e-5, 1e-2) },
    judge: ({ values }) =>
      Math.max(missBy(values.frequency, frequency / width), missBy(values.damping, damping / width)),
  };
}

const FAMILIES = {
  evolve: evolveCase,
  elliptic: ellipticCase,
  ringdown: ringdownCase,
  collapse: collapseCase,
  "collapse --incoming": incomingCase,
  "collapse --method ingoing": ingoingProfileCase,
  critical: criticalCase,
  bondi: bondiCase,
  "robinson-trautman": robinsonTrautmanCase,
  "scalar-cones": scalarConesCase,
};

/** The true error over the error bar, or undefined if the command says that it has failed. */
export async function runCase(family, seed) {
  const { solve, parameters, judge } = FAMILIES[family](seed);
  try {
    const result = await solve(parameters, { threads: 1 });
    return { parameters, miss: result.converged ? judge(result) : undefined, result, judge };
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return { parameters, miss: undefined, error };
    throw error;
  }
}

/** The true error is inside the bar in 99% of the cases and never thrice it, and few cases fail. */
export async function expectHonest(family, seeds) {
  const count = seeds.length;
  const misses = [];
  for (const seed of seeds) {
    const { miss, parameters } = await runCase(family, seed);
    if (miss === undefined) continue;
    expect(miss, JSON.stringify(parameters)).toBeLessThanOrEqual(3);
    misses.push(miss);
  }
  expect(misses.filter((miss) => miss > 1).length).toBeLessThanOrEqual(count / 100);
  expect(misses.length, "cases that reached their tolerance").toBeGreaterThanOrEqual(count / 2);
}
