import { listOver, sumOver } from "../../core/collections.ts";
import { fault, refuseAny } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { examine } from "../../numerics/formula/examine.ts";
import { hasFeature } from "../../numerics/formula/roughness.ts";
import { gaussLegendre } from "../../numerics/spectral.ts";
import {
  checkedOnSphere,
  compileOnSphere,
  describeAngles,
  namesOnSphere,
  narrownessFaults,
  type OfAngles,
  singleValueFaults,
} from "../sphere/formulas.ts";

/** A shape that has passed every check. */
export interface Shape {
  readonly W: OfAngles;
  /** The width of its narrowest feature, in radians. */
  readonly scale: number;
  readonly hasKinks: boolean;
  readonly largest: number;
  /** About the value that it settles to, ⟨W⁻²⟩^(−1/2). */
  readonly settled: number;
}

type Angles = readonly [θ: number, φ: number];

const RINGS = 48;

/** A value or a feature below this share of the largest W is 0 but for round-off. */
const ROUND_OFF = 1e-12;

/** The first of the places at which W is least. */
function findLowest(W: OfAngles, places: readonly Angles[]): Angles {
  const values = places.map((at) => W(...at));
  return places[values.indexOf(Math.min(...values))];
}

/** The bottom of the dip in which `start` lies, by a search in steps that halve. */
function descend(W: OfAngles, start: Angles): Angles {
  let best = start;
  for (let step = Math.PI / RINGS, moves = 0; step > 1e-9 && moves < 2000; moves++) {
    const [θ, φ] = best;
    const around = [-1, 0, 1].flatMap((down) =>
      [-1, 0, 1].map(
        (east): Angles => [
          Math.max(0, Math.min(θ + down * step, Math.PI)),
          Math.max(0, Math.min(φ + east * step, 2 * Math.PI)),
        ],
      ),
    );
    const lowest = findLowest(W, [best, ...around]);
    if (lowest === best) step /= 2;
    best = lowest;
  }
  return best;
}

interface Features {
  readonly hasKinks: boolean;
  /** Where some part of the formula varies quickly, from the narrowest up. */
  readonly spots: readonly { readonly at: Angles; readonly size: number; readonly isSingular: boolean }[];
}

/** A function cannot be examined. */
function findFeatures(given: string | OfAngles): Features {
  if (typeof given !== "string") return { hasKinks: false, spots: [] };
  const names = { ...namesOnSphere("1"), theta: { axis: 0 }, phi: { axis: 1 } };
  const halves = [0, 1].map((k) => [[0, Math.PI] as const, [k * Math.PI, (k + 1) * Math.PI] as const]);
  const { levels, hasKinks } = examine(given, names, halves);
  const spots = levels
    .toReversed()
    .flatMap(({ size, spots }) =>
      spots.map(({ centre: [θ, φ], isSingular }) => ({ at: [θ, φ] as const, size, isSingular })),
    );
  return { hasKinks: hasKinks || spots.some((spot) => spot.isSingular), spots };
}

function findNarrowest(W: OfAngles, { spots }: Features, threshold: number): Features["spots"][number] | undefined {
  return spots.find(({ at: [θ, φ], size, isSingular }) => {
    if (isSingular) return false;
    return (
      hasFeature([(at) => W(at, φ)], [0, Math.PI], { centre: θ, size }, threshold) ||
      hasFeature([(at) => W(θ, at)], [0, 2 * Math.PI], { centre: φ, size }, threshold)
    );
  });
}

/** Throws an InputError unless W is finite, single-valued and positive, and can be resolved. */
export function readShape(given: string | OfAngles): Shape {
  const compiled =
    typeof given === "string" ? compileOnSphere(given, false) : (_: number, ...at: Angles) => given(...at);
  const checked = checkedOnSphere("shape", given, compiled, false);
  const W: OfAngles = (θ, φ) => checked(1, θ, φ);

  const { nodes, weights } = gaussLegendre(RINGS);
  const rings = Array.from(nodes, (cosine) =>
    listOver(2 * RINGS, (k): Angles => [Math.acos(cosine), (Math.PI * k) / RINGS]),
  );
  const features = findFeatures(given);
  const samples = [...rings.flat(), ...features.spots.map(({ at }) => at)]
    .map((at) => ({ at, value: W(...at) }))
    .sort((a, b) => a.value - b.value);
  const largest = Math.max(samples[samples.length - 1].value, -samples[0].value);
  refuseAny(singleValueFaults("shape", W, largest));

  // The lowest few samples may lie in different dips.
  const dips = samples.slice(0, 8).map(({ at }) => descend(W, at));
  const bottom = findLowest(W, dips);
  if (!(W(...bottom) > ROUND_OFF * largest)) {
    const least = W(...bottom) < -ROUND_OFF * largest ? W(...bottom) : 0;
    refuseAny([
      fault("shape", `shape is ${short(least)} at ${describeAngles(...bottom)}. W must be above 0 everywhere.`),
    ]);
  }
  const narrowest = findNarrowest(W, features, ROUND_OFF * largest);
  if (narrowest) refuseAny(narrownessFaults("shape", narrowest.size, describeAngles(...narrowest.at)));

  const meanOn = (ring: Angles[]): number => sumOver(ring, (at) => W(...at) ** -2) / ring.length;
  const settled = sumOver(rings, (ring, k) => (weights[k] * meanOn(ring)) / 2) ** -0.5;
  return { W, scale: narrowest?.size ?? Infinity, hasKinks: features.hasKinks, largest, settled };
}
