import { listOver } from "../../core/collections.ts";
import { refusal } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { faintHeight } from "../../methods/refine/observed.ts";
import { compileReal } from "../../numerics/formula/compile.ts";
import { examine } from "../../numerics/formula/examine.ts";
import { hasFeature } from "../../numerics/formula/roughness.ts";
import { largestSize } from "../../numerics/linear.ts";
import type { Shear } from "../../systems/bondi/cones.ts";
import { notFinite } from "../formulas.ts";

/** γ̂ on the first cone, once it has passed every check. */
export interface Data {
  readonly shear: Shear;
  /** The widths of its narrowest features, in x and in y. */
  readonly widths: Readonly<Record<"x" | "y", number>>;
  readonly hasKinks: boolean;
  /** Whether it has others, far narrower, that are too faint to matter at the tolerance. */
  readonly hasFaintFeature: boolean;
}

/** Scri is taken at this x. Formulas such as r/(1 + r) have no value at infinity itself. */
const FAR = 1 - 1e-13;

/** A share of the peak that is round-off, or the far tail of a Gaussian. */
const NEGLIGIBLE = 1e-8;

/** Even the coarsest first grid resolves a feature this wide. */
const ALWAYS_SEEN = { x: 0.1, y: 0.25 };

const LATITUDES = listOver(41, (k) => k / 20 - 1);

const toRadius = (x: number): number => x / (1 - x);

export function compileShear(text: string): Shear {
  return compileReal(text, { x: (x) => x, y: (_, y) => y, r: toRadius });
}

const sampleShell = (shear: Shear, x: number): number[] => LATITUDES.map((y) => shear(x, y));

/** A regular vertex has γ̂ = a r² + O(r³), with one a for all y. Whatever else there is falls more slowly than r³. */
function checkVertex(shear: Shear, peak: number, near: number): void {
  const [outer, inner] = [10 * near, near].map((x) => {
    const values = sampleShell(shear, x);
    return { size: largestSize(values), spread: Math.max(...values) - Math.min(...values) };
  });
  const rule = "gamma is not regular at the vertex, where it must go as a r², with the same a for all y.";
  if (inner.size > NEGLIGIBLE * peak && 50 * inner.size > outer.size)
    throw refusal("gamma", `${rule} It is ${short(inner.size)} at r = ${short(near)}. Multiply it by a power of x.`);
  if (inner.spread > 1e-3 * NEGLIGIBLE * peak && 300 * inner.spread > outer.spread)
    throw refusal("gamma", `${rule} Here a depends on y. A term of degree n in y needs a factor x^(n + 2).`);
}

/** γ̂ = K + c/r + … has a finite slope in x at scri. */
function checkScri(shear: Shear, peak: number): void {
  const limits = sampleShell(shear, 1);
  const [far, nearer] = [1e-8, 1e-5].map(
    (gap) => largestSize(sampleShell(shear, 1 - gap).map((value, k) => value - limits[k])) / gap,
  );
  if (far > 1.2 * nearer + 1e-3 * peak)
    throw refusal("gamma", "gamma is not asymptotically flat: at large r it must go as K(y) + c(y)/r.");
}

/** Places where some part of a formula varies quickly, from the narrowest up. */
function findSpots(text: string): { hasKinks: boolean; spots: Record<"x" | "y" | "size", number>[] } {
  const r = { of: "x", rising: (x: number) => toRadius(Math.min(x, FAR)) };
  const halves = [-1, 0].map((low) => [[0, 1] as const, [low, low + 1] as const]);
  const { levels, hasKinks } = examine(text, { x: { axis: 0 }, y: { axis: 1 }, r }, halves);
  const spots = levels
    .toReversed()
    .flatMap(({ size, spots }) =>
      spots.filter(({ isSingular }) => !isSingular).map(({ centre: [x, y] }) => ({ x, y, size })),
    );
  return { hasKinks, spots };
}

/** Throws an InputError unless γ̂ is finite, regular at the vertex and asymptotically flat. */
export function readShear(given: string | Shear, tolerance: number): Data {
  const compiled = typeof given === "string" ? compileShear(given) : given;
  function shear(x: number, y: number): number {
    const value = compiled(Math.min(x, FAR), y);
    if (Number.isFinite(value)) return value;
    throw notFinite("gamma", given, `x = ${short(x)}, y = ${short(y)}`, value);
  }
  const { hasKinks, spots } = typeof given === "string" ? findSpots(given) : { hasKinks: false, spots: [] };
  const sizes = listOver(199, (k) => largestSize(sampleShell(shear, (k + 1) / 200)));
  const peak = spots.reduce((most, { x, y }) => Math.max(most, Math.abs(shear(x, y))), Math.max(...sizes));
  if (!(peak > 1e-100)) throw refusal("gamma", "gamma is 0, or below 1e-100, everywhere. That is flat space.");
  const central = spots.find(({ x, size }) => x < 4 * size)?.size ?? 1;
  checkVertex(shear, peak, Math.max(1e-7, Math.min(1e-4, Number((central / 100).toPrecision(1)))));
  checkScri(shear, peak);

  function findNarrowest(axis: "x" | "y", share: number): number {
    const found = spots.find(({ x, y, size }) => {
      const threshold = faintHeight(share, size) * peak;
      return axis === "x"
        ? hasFeature([(at) => shear(at, y)], [0, 1], { centre: x, size }, threshold)
        : hasFeature([(at) => shear(x, at)], [-1, 1], { centre: y, size }, threshold);
    });
    return found?.size ?? Infinity;
  }
  const widths = { x: findNarrowest("x", tolerance), y: findNarrowest("y", tolerance) };
  const hasFaintFeature = (["x", "y"] as const).some(
    (axis) => 4 * findNarrowest(axis, NEGLIGIBLE) < Math.min(widths[axis], ALWAYS_SEEN[axis]),
  );
  return { shear, widths, hasKinks, hasFaintFeature };
}
