import { modulus } from "../../core/complex.ts";
import type { Figure } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import type { Cut } from "../../methods/spectral-slabs/evolution.ts";
import { FREE_BOUNDARY, oscillatingStar } from "../../systems/free-boundaries/equations.ts";
import { type TeukolskyField, teukolsky } from "../../systems/kerr/teukolsky.ts";
import { checkSlabs, evenSlabs, figuresAgainst, type Study } from "./study.ts";

const historyInT = figuresAgainst("history", "t");
const historyInTau = figuresAgainst("history", "τ");
const profileInR = figuresAgainst("profile", "r");
const profileInSigma = figuresAgainst("profile", "σ");

export const SPECTRAL_VALUES = {
  infinityRe: { meaning: "Re ψ_l at null infinity, at the end", when: "for teukolsky" },
  infinityIm: { meaning: "Im ψ_l there", when: "for teukolsky" },
  horizonRe: { meaning: "Re ψ_l on the horizon", when: "for teukolsky" },
  horizonIm: { meaning: "Im ψ_l there", when: "for teukolsky" },
  radius: { meaning: "the star's radius, at the end", when: "for star" },
  centralDensity: { meaning: "its central density", when: "for star" },
  lower: { meaning: "the lower boundary, at the end", when: "for free-boundary" },
  upper: { meaning: "the upper boundary", when: "for free-boundary" },
  phi: { meaning: "φ at σ = 0.5", when: "for free-boundary" },
} as const;

/** Each new slab between the free boundaries amplifies round-off about tenfold. By experiment four slabs leave 1e-9. */
const MOST_HARMLESS_SLABS = 3;

export function freeBoundaryStudy(duration: number, slab: number): Study {
  const slabs = evenSlabs(duration, slab);
  const growth = `Between these boundaries round-off grows with each slab, and there are ${slabs.length}. Use a longer slab.`;
  return {
    title: "A wave between two free boundaries",
    values: SPECTRAL_VALUES,
    conventions: ["t = tau/2, and x runs between the boundaries as sigma goes from -1 to 1."],
    duration,
    slabs,
    warnings: slabs.length > MOST_HARMLESS_SLABS ? [growth] : [],
    degree: 12,
    timeDegree: 12,
    figures: [
      historyInTau("The boundaries", "They are found along with the wave.", { lower: "lower", upper: "upper" }, "x"),
      profileInSigma("The wave", "At the end.", { phi: "φ" }, "φ"),
    ],
    pose: () => ({
      equation: FREE_BOUNDARY,
      read: (cut) => ({ lower: cut(1, -1), upper: cut(2, 1), phi: cut(0, 0.5) }),
      profile: (cut, x) => ({ x, phi: cut(0, x) }),
    }),
  };
}

export function starStudy(duration: number, slab: number, kick: number): Study {
  return {
    title: `A Newtonian star, kicked with the velocity ${short(kick)} r`,
    values: SPECTRAL_VALUES,
    conventions: ["A polytrope with Gamma = 2, in units of its radius and central density at rest."],
    duration,
    slabs: evenSlabs(duration, slab),
    degree: 14,
    timeDegree: 12,
    figures: [
      historyInT(
        "The star",
        "In units of those at rest.",
        { radius: "radius", centralDensity: "central density" },
        "R, ρ",
      ),
      profileInR("Its profile", "At the end.", { density: "density", velocity: "velocity" }, "ρ, v"),
    ],
    pose: () => ({
      equation: oscillatingStar(kick),
      read: (cut) => ({ radius: cut(3, 1), centralDensity: cut(2, 0) }),
      profile: (cut, share) => ({
        x: share * cut(3, 1),
        density: cut(2, share ** 2),
        velocity: share * cut(3, 1) * cut(1, share ** 2),
      }),
    }),
  };
}

/** The ringing has given way to a smooth tail after this many slabs of the usual length. */
const RINGING_SLABS = 16;

/**
 * Slabs that are twice as long in the tail. No more than that: the method amplifies ringing that a slab does not
 * resolve, and by experiment four times the usual length lets round-off grow.
 */
function growingSlabs(duration: number, first: number): number[] {
  checkSlabs(duration, first);
  const slabs: number[] = [];
  let t = 0;
  let length = first;
  while (t + length < duration * (1 - 1e-12)) {
    slabs.push(length);
    t += length;
    if (slabs.length === RINGING_SLABS) length *= 2;
  }
  return [...slabs, duration - t];
}

/** In τ. Before about this time the field still rings. */
const TAIL_BEGINS = 100;

/** With no `lmax`, it rises with the rung. */
export function teukolskyStudy(
  duration: number,
  slab: number,
  field: Omit<TeukolskyField, "data" | "lmax">,
  lmax?: number,
): Study {
  const { spin, spinWeight, l, m, stretch } = field;
  const places = { infinity: "null infinity", horizon: "horizon" };
  const powerLines = { infinityPower: places.infinity, horizonPower: places.horizon };
  const powers: Figure = {
    ...historyInTau("Local power", "d ln|ψ_l| / d ln τ, which levels off in a tail.", powerLines, {
      label: "power",
      range: [-10, 0],
    }),
    x: { column: "t", label: "τ", range: [TAIL_BEGINS, duration] },
  };
  return {
    title: `A Teukolsky field of spin weight ${spinWeight} at spin ${short(spin)}, from the harmonic l = ${l}, m = ${m}`,
    values: SPECTRAL_VALUES,
    conventions: [
      "G = c = M = 1, r = 2/sigma, and the advanced time is 4 (tau + 1/sigma - ln sigma).",
      "l is the index of the spin-weighted spherical harmonics. At first psi is one of them, at rest.",
    ],
    duration,
    slabs: growingSlabs(duration, slab),
    degree: 32 + 5 * stretch,
    timeDegree: 16 + Math.max(0, l - 2),
    notes:
      lmax === undefined || spin === 0
        ? []
        : [`The errors leave out the harmonics above lmax = ${lmax}. Without lmax they count those too.`],
    estimated: ["re", "im", "power"],
    figures: [
      historyInTau("Decay", "The harmonic of the data.", places, { label: "|ψ_l|", log: true }),
      ...(duration > 1.5 * TAIL_BEGINS ? [powers] : []),
      profileInSigma("The field", "At the end, from null infinity to the horizon.", { re: "Re", im: "Im" }, "ψ_l"),
    ],
    pose(rung) {
      const { equation, ls, horizon, modeAt } = teukolsky({
        ...field,
        lmax: lmax ?? l + 4 + 2 * rung,
        data: () => [1, 0],
      });
      const power = (cut: Cut, t: number, own: number, σ: number): number => {
        const ψ = modeAt(cut, own, σ);
        const rate = modeAt(cut, own, σ, "rate");
        return (t * (ψ.re * rate.re + ψ.im * rate.im)) / modulus(ψ) ** 2;
      };
      return {
        equation,
        read(cut) {
          const [far, near] = [0, horizon].map((σ) => modeAt(cut, l, σ));
          return { infinityRe: far.re, infinityIm: far.im, horizonRe: near.re, horizonIm: near.im };
        },
        trace: (cut, t) => ({
          infinity: modulus(modeAt(cut, l, 0)),
          horizon: modulus(modeAt(cut, l, horizon)),
          infinityPower: power(cut, t, l, 0),
          horizonPower: power(cut, t, l, horizon),
        }),
        profile: (cut, share) => ({ x: share * horizon, ...modeAt(cut, l, share * horizon) }),
        tabulate: (cut, t) =>
          ls.flatMap((own) =>
            [0, 0.5, horizon].map((σ) => ({ l: own, sigma: σ, ...modeAt(cut, own, σ), power: power(cut, t, own, σ) })),
          ),
      };
    },
  };
}
