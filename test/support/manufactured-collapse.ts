import { collapse, critical } from "../../src/index.ts";
import { BUMPS, dice, missBy } from "./features.ts";

// The manufactured solutions of a self-gravitating scalar field.

/** A weak field, rΦ = F(v/2) − F(u/2), has the curvature 2π F″² at the centre. F is a broad pulse and a narrow one. */
export function collapseCase(seed) {
  const { between, decades, pick } = dice(seed);
  const outerRadius = 4;
  const centre = between(0.8, 3);
  const width = decades(1e-3, 0.05) * outerRadius;
  const height = decades(0.1, 10) * width ** 2;
  const bump = pick(BUMPS.filter(({ name }) => name === "Gaussian" || name.startsWith("kink")));
  const narrow = (r) => bump.at(((r - centre) / width) ** 2);
  const broad = (r) => Math.exp(-(((r - 1.5) / 0.3) ** 2)) / 10;
  // Each part is differenced on its own scale, lest round-off pass for an error.
  const bend = (f, r, h) => ((r + h) * f(r + h) - 2 * r * f(r) + (r - h) * f(r - h)) / h ** 2;
  const curvatureAt = (r) => 2 * Math.PI * (bend(broad, r, 1e-4) + height * bend(narrow, r, width / 2000)) ** 2;
  let exact = 0;
  for (let k = -4000; k <= 4000; k++)
    exact = Math.max(exact, curvatureAt(centre + (k * width) / 2000), curvatureAt(1.5 + k / 5000));
  const amplitude = 1e-5;
  const profile = `A*(exp(-((r - 1.5)/0.3)^2)/10 + ${height}*${bump.f.replaceAll("Q", `((r - ${centre})/${width})^2`)})`;
  return {
    solve: collapse,
    parameters: { profile, amplitude, outerRadius, tolerance: decades(3e-3, 0.1), maxCells: 3e8 },
    judge: ({ values }) => missBy(values.maxCurvature, amplitude ** 2 * exact),
  };
}

/** F = a Gaussian + `height` × a bump, on a line: its formula, and F, F′, F″ and ∫ F′² at rising places that resolve both. */
function twoPulses(variable, broad, narrow, end) {
  const pulses = [{ bump: BUMPS[0], ...broad }, narrow];
  const formula = pulses
    .map(
      ({ bump, height, centre, width }) =>
        `${height}*${bump.f.replaceAll("Q", `((${variable} - ${centre})/${width})^2`)}`,
    )
    .join(" + ");
  function derivatives(at) {
    const sums = [0, 0, 0];
    for (const { bump, height, centre, width } of pulses) {
      const s = (at - centre) / width;
      const [first, second] = bump.slopes(s * s);
      sums[0] += height * bump.at(s * s);
      sums[1] += (height * 2 * s * first) / width;
      sums[2] += (height * (4 * s * s * second + 2 * first)) / width ** 2;
    }
    return sums;
  }
  const kinks = [-1, 0, 1].map((side) => narrow.centre + side * narrow.width);
  const samples = [];
  let energy = 0;
  for (let at = 0; at < end; ) {
    const [F, , bend] = derivatives(at);
    samples.push({ at, F, bend, energy });
    const spacing = Math.min(...pulses.map(({ centre, width }) => Math.max(width, Math.abs(at - centre) / 4))) / 4000;
    const step = Math.min(spacing, ...kinks.map((kink) => kink - at).filter((distance) => distance > 1e-12));
    // The two-point Gauss rule.
    for (const side of [-1, 1]) energy += (step / 2) * derivatives(at + (step / 2) * (1 + side / Math.sqrt(3)))[1] ** 2;
    at += step;
  }
  return { formula, samples, energy };
}

/** The largest f(a, b) for samples a before b: on every 100th, and then on all that are near the best of those. */
function largestOverPairs(samples, f) {
  let best = { value: 0, i: 0, j: 0 };
  function search(iFrom, iTo, jFrom, jTo, stride) {
    for (let j = Math.max(jFrom, 0); j < Math.min(jTo, samples.length); j += stride) {
      for (let i = Math.max(iFrom, 0); i < Math.min(iTo, j); i += stride) {
        const value = f(samples[i], samples[j]);
        if (value > best.value) best = { value, i, j };
      }
    }
  }
  search(0, Infinity, 0, Infinity, 100);
  search(best.i - 300, best.i + 300, best.j - 300, best.j + 300, 1);
  return best.value;
}

/** At this amplitude the field's own gravity changes the results by under 1e-7 of themselves. */
const WEAK = 1e-5;

/** Ingoing cones have a uniform grid. This allows 2048 cells, a second's work, so no feature is below 8e-3 of the domain. */
const DURATION = 1.25;
const INGOING = { method: "ingoing", amplitude: WEAK, duration: DURATION, cells: 256, maxCells: 2.5e7 };

/** The data must vanish where they begin, which the Lorentzian's tail does not. */
const LOCAL_BUMPS = BUMPS.filter(({ name }) => name !== "Lorentzian");

/** Its F″ is unbounded, so it serves only where the curvature is not measured. */
const TENT = {
  f: "max(0, 1 - sqrt(Q))",
  at: (q) => Math.max(0, 1 - Math.sqrt(q)),
  slopes: (q) => (q < 1 ? [-0.5 / Math.sqrt(q), 0.25 / q ** 1.5] : [0, 0]),
};

/** The worst miss of the values of a weak field, which are `exact` times the square of its amplitude. */
const judgeWeak = (exact) => (result) =>
  Math.max(...Object.entries(exact).map(([name, value]) => missBy(result.values[name], WEAK ** 2 * value)));

/**
 * A weak wave from past null infinity is rΦ = F(v) − F(u), with u = v − 2r. The curvature at the centre is 32π F″², and
 * the mass within r is M = 4π ∫ F′² − 2π r Φ², with the integral from u to v.
 */
export function incomingCase(seed) {
  const { between, decades, pick } = dice(seed);
  const width = decades(0.015, 0.08) * DURATION;
  const bump = pick(LOCAL_BUMPS);
  const narrow = { bump, centre: between(0.4, 0.7), width, height: decades(0.3, 100) * width ** 2 };
  const { formula, samples, energy } = twoPulses("v", { centre: 0.55, width: 0.12, height: 0.1 }, narrow, DURATION);
  const compactness = (u, v) => {
    const r = (v.at - u.at) / 2;
    return (8 * Math.PI * (v.energy - u.energy) - (4 * Math.PI * (v.F - u.F) ** 2) / r) / r;
  };
  return {
    solve: collapse,
    parameters: { incoming: `A*(${formula})`, ...INGOING, tolerance: decades(0.03, 1) },
    judge: judgeWeak({
      maxCurvature: 32 * Math.PI * samples.reduce((most, { bend }) => Math.max(most, bend ** 2), 0),
      maxCompactness: largestOverPairs(samples, compactness),
      spacetimeMass: 4 * Math.PI * energy,
    }),
  };
}

/** A weak field on an ingoing cone moves out as rΦ = F(r − v/2). The mass within r is M = 2π ∫ F′² − 2π r Φ². */
export function ingoingProfileCase(seed) {
  const { between, decades, pick } = dice(seed);
  const centre = between(0.25, 0.5);
  // The domain is 0 < x < 1, and dr = (1 + r)² dx.
  const width = Math.min(decades(8e-3, 0.04) * (1 + centre) ** 2, centre / 5);
  const bump = pick([...LOCAL_BUMPS, TENT]);
  const narrow = { bump, centre, width, height: decades(0.03, 1) * Math.sqrt(width) };
  const { formula, samples, energy } = twoPulses("r", { centre: 0.35, width: 0.07, height: 0.1 }, narrow, 1);
  let maxCompactness = 0;
  for (const { at, F, energy: within } of samples.slice(1)) {
    // Along an outgoing ray, 2M/r rises until r = 2F²/∫ F′².
    const r = Math.min(Math.max(at, (2 * F * F) / within), at + DURATION / 2);
    maxCompactness = Math.max(maxCompactness, (4 * Math.PI * (within - (F * F) / r)) / r);
  }
  return {
    solve: collapse,
    parameters: { profile: `A*(${formula})/r`, ...INGOING, tolerance: decades(0.01, 0.3) },
    judge: judgeWeak({ maxCompactness, spacetimeMass: 2 * Math.PI * energy }),
  };
}

/** Of Φ = A r² exp(−(r − 1)²/0.25²), from an independent code: the references of `nullcone verify critical`. */
export const THRESHOLD = { amplitude: 0.0511606, zeros: [2.09904, 2.42574, 2.4959, 2.50818] };

/**
 * Δ and γ are the same for all data (Gundlach 1997). Odd seeds add a feature to a pulse, and know no more than that.
 * Even seeds stretch the pulse of THRESHOLD, which leaves A* as it is and stretches each τ. Their feature is light, and
 * lies outside the past light cone of the point where the echoes pile up, so it changes neither.
 */
export function criticalCase(seed) {
  const { between, decades, pick } = dice(seed);
  const stretch = decades(0.01, 100);
  const reach = between(3.2, 4);
  const width = decades(0.04, 0.1) * reach;
  const isOutside = seed % 2 === 0;
  const bump = pick(isOutside ? BUMPS.filter(({ f }) => f.startsWith("max")) : BUMPS);
  const centre = isOutside ? between(2, 2.3) + width : between(0.6, 1.6);
  const height = pick([-1, 1]) * (isOutside ? decades(1e-3, 0.03) : decades(0.01, 0.5));
  const feature = bump.f.replaceAll("Q", `((R - ${centre})/${width})^2`);
  const profile = `A*(R^2*exp(-((R - 1)/0.25)^2) + (${height})*${feature})`.replaceAll("R", `(r/${stretch})`);
  function judge({ values, tables }) {
    const misses = [
      missBy(values.echoPeriod, 3.4453),
      missBy(values.massExponent, 0.374),
      missBy(values.massExponentFromHoles, 0.374),
    ];
    if (!isOutside) return Math.max(...misses);
    // A zero that the grid before did not reach claims no error.
    const ofZeros = THRESHOLD.zeros.map((τ, k) =>
      missBy({ value: tables.zeros[k].tau, error: tables.zeros[k].tauError ?? Infinity }, stretch * τ),
    );
    return Math.max(...misses, ...ofZeros, missBy(values.criticalAmplitude, THRESHOLD.amplitude));
  }
  return { solve: critical, parameters: { profile, outerRadius: reach * stretch, cells: 256 }, judge };
}
