import { listOver } from "../../core/collections.ts";
import { refusal, refuseAny } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { faintHeight } from "../../methods/refine/observed.ts";
import { examine } from "../../numerics/formula/examine.ts";
import type { Interval } from "../../numerics/formula/intervals.ts";
import { hasFeature } from "../../numerics/formula/roughness.ts";
import { realHarmonic } from "../../numerics/harmonics.ts";
import { largestSize } from "../../numerics/linear.ts";
import { examineLines, type Line, type Structure, unexaminedNote } from "../formulas.ts";
import {
  checkedOnSphere,
  compileOnSphere,
  describeAngles,
  namesOnSphere,
  narrownessFaults,
  type OfPoint,
  singleValueFaults,
} from "../sphere/formulas.ts";

/** The field on the first cone, once it has passed every check. */
export interface Data {
  readonly χ: OfPoint;
  /** The largest |χ|. */
  readonly peak: number;
  /** Where it has radial features that matter, with their widths. */
  readonly spots: readonly Spot[];
  readonly hasKinks: boolean;
  /** Whether it has others, far narrower, that are too faint to matter at the tolerance. */
  readonly hasFaintFeature?: boolean;
  /** The radius at which it is strongest, and then others at which it is not negligible. */
  readonly radii: readonly number[];
  /** The width of its narrowest feature on the sphere, in radians. */
  readonly angularScale: number;
  /** The largest change of χ over the horizon. */
  readonly onHorizon: number;
  readonly notes: readonly string[];
}

export type Pulse = Record<"amplitude" | "center" | "width" | "l" | "m", number>;

type Angles = readonly [θ: number, φ: number];
type Spot = Structure["spots"][number];
type Place = readonly [r: number, θ: number, φ: number];

/** χ at scri is taken at this radius. Formulas such as r/(1 + r) have no value at infinity itself. */
const FAR = 1e15;

/** Features are looked for in these spans of distance from the inner boundary. One span would be too deep a search. */
const NEAR: Interval = [0, 2 ** 13];
const BEYOND: readonly Interval[] = [13, 25, 37].map((power) => [2 ** power, 2 ** (power + 12)]);

/** Directions that are evenly spread over the sphere, on a spiral. */
const DIRECTIONS = listOver(150, (k) => [Math.acos(1 - (2 * k + 1) / 150), (k * 2.399963) % (2 * Math.PI)] as const);

/** The places of this many of the narrowest features are examined along each coordinate. */
const MOST_PLACES = 6;

/** A share of the peak that is round-off, or the far tail of a Gaussian. */
const NEGLIGIBLE = 1e-7;

/** Where the narrowest features of a formula are. r goes exponentially, so that one cube holds near and far. */
function locateFeatures(text: string, innermost: number, [from, to]: Interval): Place[] {
  const toRadius = (s: number): number => innermost - 1 + (from + 1) * (to / (from + 1)) ** (s / Math.PI);
  const names = {
    ...namesOnSphere("r"),
    s: { axis: 0 },
    r: { of: "s", rising: toRadius },
    theta: { axis: 1 },
    phi: { axis: 2 },
  };
  const half = [0, Math.PI] as const;
  const cubes = [half, [Math.PI, 2 * Math.PI] as const].map((around) => [half, half, around]);
  const strongest = examine(text, names, cubes).levels.flatMap(({ spots }) =>
    spots
      .filter((spot) => !spot.isSingular)
      .toSorted((a, b) => b.amplitude - a.amplitude)
      .slice(0, 1),
  );
  return strongest.slice(-MOST_PLACES).map(({ centre: [s, θ, φ] }) => [toRadius(s), θ, φ]);
}

function lineThrough(text: string, variable: string, range: Line["range"], [r, theta, phi]: Place): Line {
  return { parameter: "profile", given: text, variable, range, names: { ...namesOnSphere("r"), r, theta, phi } };
}

/** Samples the data, and refuses those that have no finite energy or are no function on the sphere. */
function survey(
  parameter: string,
  χ: OfPoint,
  innermost: number,
  found: Pick<Data, "spots" | "hasKinks" | "angularScale" | "notes">,
  places: readonly Place[] = [],
): Data {
  const directions = [...DIRECTIONS, ...places.map(([, θ, φ]) => [θ, φ] as const)];
  const valuesAt = (r: number): number[] => directions.map((at) => χ(r, ...at));
  const spread = listOver(120, (k) => innermost + 0.01 * 1.12 ** k);
  const marked = [...found.spots.map(({ centre }) => centre), ...places.map(([r]) => r)].filter((r) => r > innermost);
  const thinned = marked.filter((_, k) => k % Math.ceil(marked.length / 300) === 0);
  const sizes = [...spread, ...thinned].map((r) => ({ r, size: largestSize(valuesAt(r)) }));
  const peak = Math.max(...sizes.map(({ size }) => size));
  if (!(peak > 1e-100 && peak < 1e100)) {
    const where = innermost > 0 ? " outside the horizon, r = 2" : "";
    throw refusal(parameter, peak < 1 ? `The field is 0 everywhere${where}.` : `The field reaches ${short(peak)}.`);
  }

  const strong = sizes.filter(({ size }) => size > NEGLIGIBLE * peak).sort((a, b) => a.r - b.r);
  const strongest = strong.reduce((a, b) => (b.size > a.size ? b : a));
  const radii = [strongest, ...strong.filter((_, k) => k % Math.ceil(strong.length / 16) === 0)].map(({ r }) => r);
  for (const r of radii) refuseAny(singleValueFaults(parameter, (θ, φ) => χ(r, θ, φ), peak, `, at r = ${short(r)}`));

  const [far, nearer] = [FAR, FAR / 1000].map(valuesAt);
  const unsettled = far.findIndex((value, k) => Math.abs(value - nearer[k]) > NEGLIGIBLE * peak);
  if (unsettled >= 0) {
    const values = `${short(nearer[unsettled])} at r = ${short(FAR / 1000)}, and ${short(far[unsettled])} at ${short(FAR)}`;
    const rule = "χ = rφ must tend to a limit at scri, and fast enough to have settled there.";
    throw refusal(parameter, `${rule} At ${describeAngles(...directions[unsettled])} it is ${values}.`);
  }
  const inner = valuesAt(innermost || 1 / FAR);
  if (innermost === 0 && largestSize(inner) > NEGLIGIBLE * peak) {
    const advice = parameter === "profile" ? "Multiply it by a power of r." : "Move the pulse out, or narrow it.";
    throw refusal(
      parameter,
      `χ = rφ must vanish at the vertex r = 0, and is ${short(largestSize(inner))} there. ${advice}`,
    );
  }
  const onHorizon = Math.max(...inner) - Math.min(...inner);
  return { χ, peak, ...found, radii, onHorizon };
}

export function readPulse({ amplitude, center, width, l, m }: Pulse, innermost: number): Data {
  const Y = realHarmonic(l, m);
  const χ: OfPoint = (r, θ, φ) => {
    const radial = Math.exp(-(((r - center) / width) ** 2));
    return radial && amplitude * radial * Y(θ, φ);
  };
  // Three widths out, the pulse has fallen to 1e-4.
  const spots = listOver(7, (k) => ({ centre: center + (k - 3) * width, size: width }));
  const outside = spots.filter(({ centre }) => centre + width > innermost);
  return survey("center", χ, innermost, {
    spots: outside,
    hasKinks: false,
    angularScale: 2 / Math.max(l, 1),
    notes: [],
  });
}

/** The narrowest radial features at each place that can change a value or the energy by a quarter of the tolerance. */
function selectSpots(
  { χ, peak, spots }: Data,
  directions: readonly Angles[],
  innermost: number,
  tolerance: number,
): Spot[] {
  const rays = directions.map((at) => (r: number) => χ(r, ...at));
  const kept: Spot[] = [];
  for (const spot of spots.toSorted((a, b) => a.size - b.size)) {
    if (kept.some(({ centre }) => 2 * Math.abs(centre - spot.centre) < spot.size)) continue;
    const threshold = faintHeight(tolerance, spot.size) * peak;
    if (hasFeature(rays, [innermost, FAR], spot, threshold)) kept.push(spot);
  }
  return kept;
}

/** The width of the narrowest feature on the circles of longitude and latitude through some places. */
function measureAngularScale(text: string, { χ, peak }: Data, places: readonly Place[], tolerance: number): number {
  const scales = places.flatMap((place) => {
    const [r, θ, φ] = place;
    const circles = [
      { line: lineThrough(text, "theta", [0, Math.PI], place), f: (at: number) => χ(r, at, φ) },
      { line: lineThrough(text, "phi", [0, 2 * Math.PI], place), f: (at: number) => χ(r, θ, at) },
    ];
    return circles.map(({ line, f }) => {
      const spots = examineLines([line]).spots.toSorted((a, b) => a.size - b.size);
      const scale = spots.find((spot) => hasFeature([f], line.range, spot, (tolerance * peak) / 4))?.size ?? Infinity;
      refuseAny(narrownessFaults("profile", scale, `r = ${short(r)}`));
      return scale;
    });
  });
  return Math.min(...scales);
}

/** A function cannot be examined, so it is searched for features on the scales from 1 to 128. */
function listSearched(innermost: number): Spot[] {
  return listOver(8, (power) =>
    listOver(24, (k) => ({ centre: innermost + (k + 0.5) * 2 ** power, size: 2 ** power })),
  ).flat();
}

function examineProfile(text: string, innermost: number): Pick<Data, "spots" | "hasKinks"> & { places: Place[] } {
  const [near, ...beyond] = [NEAR, ...BEYOND].map((span) => {
    const places: Place[] = [...locateFeatures(text, innermost, span), [innermost + span[0] + 1, 1, 1]];
    const range = [innermost + span[0], innermost + span[1]] as const;
    return { places, ...examineLines(places.map((place) => lineThrough(text, "r", range, place))) };
  });
  // A power of r is strained on every box that is as wide as it is far, and is no feature.
  const far = beyond.map(({ places, spots }) => ({
    places,
    spots: spots.filter(({ centre, size }) => 2 * size < centre),
  }));
  const found = [near, ...far.filter(({ spots }) => spots.length > 0)];
  return {
    places: found.flatMap(({ places }) => places),
    spots: found.flatMap(({ spots }) => spots),
    hasKinks: near.hasKinks,
  };
}

export function readProfile(given: string | OfPoint, innermost: number, tolerance: number): Data {
  const isText = typeof given === "string";
  const checked = checkedOnSphere("profile", given, isText ? compileOnSphere(given, true) : given, true);
  const χ: OfPoint = (r, θ, φ) => checked(Math.min(r, FAR), θ, φ);
  const { places, spots, hasKinks } = isText
    ? examineProfile(given, innermost)
    : { places: [[innermost + 1, 1, 1] as const], spots: listSearched(innermost), hasKinks: false };
  const notes = isText ? [] : [unexaminedNote("profile")];
  const data = survey("profile", χ, innermost, { spots, hasKinks, angularScale: Infinity, notes }, places);
  const directions = [...DIRECTIONS.filter((_, k) => k % 5 === 0), ...places.map(([, θ, φ]): Angles => [θ, φ])];
  const kept = selectSpots(data, directions, innermost, tolerance);
  const narrowest = Math.min(...kept.map(({ size }) => size));
  const narrower = { ...data, spots: spots.filter(({ size }) => 4 * size < narrowest) };
  return {
    ...data,
    spots: kept,
    hasFaintFeature: selectSpots(narrower, directions, innermost, NEGLIGIBLE).length > 0,
    angularScale: isText ? measureAngularScale(given, data, [...places, [data.radii[0], 1, 1]], tolerance) : Infinity,
  };
}
