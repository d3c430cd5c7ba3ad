import { bondi, robinsonTrautman, scalarCones } from "../../src/index.ts";
import { spinHarmonics } from "../../src/numerics/harmonics.ts";
import { gaussLegendre } from "../../src/numerics/spectral.ts";
import { BUMPS, dice, integrate, missBy } from "./features.ts";

// Problems on null cones with known answers. Each has a feature in a random direction, so that it has no symmetry on any grid.

function randomDirection({ between }) {
  const [z, φ] = [between(-1, 1), between(0, 2 * Math.PI)];
  return { θ: Math.acos(z), φ, n: [Math.sqrt(1 - z * z) * Math.cos(φ), Math.sqrt(1 - z * z) * Math.sin(φ), z] };
}

const squaredDistance = (place) => `(${place.map((part, k) => `(${"xyz"[k]} - (${part}))^2`).join(" + ")})`;

/** Mostly the spectral backend, since patches take longer. */
function randomSphere({ pick, decades }, seed, tightest) {
  if (seed % 5 < 4) return { tolerance: decades(tightest, 1e-2) };
  return { sphere: pick(["cubed", "stereographic"]), order: pick([2, 4, 6]), tolerance: decades(1e-2, 0.1) };
}

/** A bump on a moving hole. The first mass and the rest mass are integrals over one angle, and the balance is 0. */
export function robinsonTrautmanCase(seed) {
  const random = dice(seed);
  const { between, decades, pick } = random;
  const { n } = randomDirection(random);
  const bump = pick(BUMPS);
  const width = decades(seed % 5 < 4 ? 0.25 : 0.5, 1.2);
  const height = between(-0.3, 0.5) * Math.min(1, 2 * width);
  const speed = between(0, 0.2);
  const q = squaredDistance(n);
  const shape = `1 + ${speed}*${q}/2 + (${height})*${bump.f.replaceAll("Q", `(${q}/${width}^2)`)}`;
  // The chord d from that direction has the measure d dd/2.
  const W = (d) => 1 + (speed * d * d) / 2 + height * bump.at((d / width) ** 2);
  const mean = (power) => integrate((d) => (d * W(d) ** power) / 2, 2, 0, width);
  return {
    solve: robinsonTrautman,
    parameters: {
      shape,
      duration: decades(0.05, 1),
      outputLmax: 2,
      maxCells: 1e6,
      ...randomSphere(random, seed, bump.f.startsWith("max") ? 1e-4 : 1e-7),
    },
    judge: ({ values }) =>
      Math.max(
        missBy(values.initialBondiMass, mean(-3)),
        missBy(values.restMass, mean(-2) ** 1.5),
        missBy(values.energyBalance, 0),
      ),
  };
}

/**
 * In flat space, a spherical wave φ = (F(t + d) − F(t − d))/d about a point a, at the distance d from it. At scri
 * χ = −F(u + n·a), and its energy is 4π ∫ F′².
 */
export function scalarConesCase(seed) {
  const random = dice(seed);
  const { between, decades, pick } = random;
  const bump = pick(BUMPS.filter(({ name }) => name !== "Lorentzian"));
  const centre = between(7, 9);
  const width = decades(seed % 5 < 4 ? 0.15 : 0.7, 1.2);
  const direction = randomDirection(random);
  const offset = between(0, 0.7) * width;
  const a = direction.n.map((part) => offset * part);
  const F = (t) => bump.at(((t - centre) / width) ** 2);
  // On the first cone t = r, and F(t − d) is 0.
  const d = `sqrt${squaredDistance(a)}`;
  const profile = `r*${bump.f.replaceAll("Q", `((r + ${d} - ${centre})/${width})^2`)}/${d}`;
  const slope = (t) => (2 * (t - centre) * bump.slopes(((t - centre) / width) ** 2)[0]) / width ** 2;
  const energy = 4 * Math.PI * integrate((t) => slope(t) ** 2, 20, centre, width);

  const { nodes, weights } = gaussLegendre(400);
  function judge({ values, series, tables }) {
    const { u } = series.field.columns;
    const misses = [0, 1, 2].map((l) => {
      // By the addition theorem, the mode (l, 0) is its part along a, times P_l of that direction.
      const along = nodes.map((μ) => spinHarmonics(0, 0, l, Math.acos(μ))[l]);
      const turn = spinHarmonics(0, 0, l, direction.θ)[l] / spinHarmonics(0, 0, l, 0)[l];
      const exact = (time) =>
        -2 * Math.PI * turn * nodes.reduce((sum, μ, k) => sum + weights[k] * along[k] * F(time + offset * μ), 0);
      const gaps = series.field.columns[`re_l${l}_m0`].map((value, row) => Math.abs(value - exact(u[row])));
      return Math.max(...gaps) / tables.modes.find((mode) => mode.l === l && mode.m === 0).fieldError;
    });
    return Math.max(...misses, missBy(values.initialEnergy, energy), missBy(values.energyBalance, 0));
  }
  const parameters = { background: "flat", profile, duration: 12, outputStep: 0.1, outputLmax: 2, maxCells: 5e7 };
  return { solve: scalarCones, parameters: { ...parameters, ...randomSphere(random, seed, 1e-4) }, judge };
}

/**
 * A weak sum of two linear waves, γ/sin²θ = ε P_l″(y) T^(−l−2) σ^l (1 + 2/l − 2σ), with T = u + T₀ and σ = r/(T + 2r). In
 * the Bondi frame the news function of each is −ε P_l″ sin²θ T^(−l−2) (l + 1)/2^(l+1).
 */
export function bondiCase(seed) {
  const { between, decades, pick } = dice(seed);
  const curvatures = { 2: "3", 3: "15*y", 4: "(105*y^2 - 15)/2", 5: "(315*y^3 - 105*y)/2" };
  const waves = [pick([2, 3]), pick([4, 5])].map((l) => ({ l, start: decades(0.4, 3), height: between(-1, 1) }));
  const ε = ({ l, start, height }) => 1e-9 * height * 2 ** l * start ** (l + 2);
  const terms = waves.map((wave) => {
    const { l, start } = wave;
    const σ = `(r/(${start} + 2*r))`;
    return `(${ε(wave) / start ** (l + 2)})*${curvatures[l]}*${σ}^${l}*(${1 + 2 / l} - 2*${σ})`;
  });
  const duration = decades(0.1, 1);
  function judge({ values, series, tables }) {
    const { u } = series.strain.columns;
    let [mass, left] = [0, 0];
    const misses = waves.map((wave) => {
      const { l, start } = wave;
      // P_l″ sin²θ is this times ₋₂Y_l0, and θ = π has y = 1.
      const norm = (-1) ** l * Math.sqrt((4 * Math.PI * (l - 1) * l * (l + 1) * (l + 2)) / (2 * l + 1));
      const size = (ε(wave) * norm) / 2 ** l;
      const exact = (time) => size * ((time + start) ** (-l - 1) - 2 * start ** (-l - 1));
      const energyAfter = (time) =>
        (size * (l + 1)) ** 2 / (16 * Math.PI * (2 * l + 3) * (time + start) ** (2 * l + 3));
      mass += energyAfter(0);
      left += energyAfter(duration);
      const gaps = series.strain.columns[`re_l${l}_m0`].map((value, row) => Math.abs(value - exact(u[row])));
      return Math.max(...gaps) / tables.modes[l - 2].strainError;
    });
    const energies = { initialBondiMass: mass, bondiMass: left, radiatedEnergy: mass - left, energyBalance: 0 };
    return Math.max(...misses, ...Object.entries(energies).map(([name, exact]) => missBy(values[name], exact)));
  }
  const parameters = {
    gamma: terms.join(" + "),
    duration,
    outputLmax: 5,
    tolerance: decades(2e-3, 0.1),
    maxCells: 2e8,
  };
  return { solve: bondi, parameters, judge };
}
