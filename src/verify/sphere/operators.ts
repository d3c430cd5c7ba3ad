import { listOver, sumOver } from "../../core/collections.ts";
import { add, distance, modulus, multiply, polar, scale, toComplex, ZERO } from "../../core/complex.ts";
import { spinHarmonics } from "../../numerics/harmonics.ts";
import { stereographicAtlas, toDirection } from "../../numerics/sphere/atlas.ts";
import { openSphere, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { computeCurvature } from "../../numerics/sphere/curvature.ts";
import { Interpolator } from "../../numerics/sphere/interpolator.ts";
import { ladder, Modes } from "../../numerics/sphere/modes.ts";
import { PatchSphere } from "../../numerics/sphere/patches.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { addField, newField, rootMeanSquare, type Sphere, viewPart } from "../../numerics/sphere/sphere.ts";
import { withArena } from "../../wasm/arena.ts";
import { atLeast, atMost, type Case, type Check, inTurn, within } from "../checks.ts";
import { type Exact, harmonic, makeField, measureError, measureOrder } from "./fields.ts";

const PATCHES = "Gómez et al. 1997";
const CUBED = "Gómez, Barreto and Frittelli 2007";

const SIZES = [16, 32, 64];

/** Some errors on each of three grids of one kind. The answer has a list for each error. */
async function onRisingGrids(
  grid: (size: number) => SphereGrid,
  measure: (sphere: Sphere) => number[],
): Promise<number[][]> {
  const rows = await inTurn(SIZES, (size) => withArena((arena) => [measure(openSphere(arena, grid(size)))]));
  return rows[0].map((_, k) => rows.map((row) => row[k]));
}

/** The relative errors of the round trip, of the ladder and of the commutator, for seeded random harmonics of one spin. */
function testHarmonics(sphere: SpectralSphere, spin: number): number[] {
  const [modes, found] = [0, 1].map(() => new Modes(sphere.arena, sphere.lmax));
  const all = listOver(sphere.lmax + 1, (l) => listOver(l < Math.abs(spin) ? 0 : 2 * l + 1, (k) => [l, k - l])).flat();
  for (const [k, [l, m]] of all.entries()) modes.set(l, m, { re: Math.sin(k * k + spin), im: Math.cos(3 * k * k) });
  const [f, up, down, upDown, downUp] = listOver(5, () => newField(sphere));
  sphere.synthesise(f, modes, spin);
  sphere.differentiate(f, spin, up, down);
  const gap = (factor: (l: number) => number): number =>
    Math.max(...all.map(([l, m]) => distance(found.get(l, m), scale(factor(l), modes.get(l, m))))) /
    factor(sphere.lmax);
  sphere.analyse(f, spin, found);
  const roundTrip = gap(() => 1);
  sphere.analyse(up, spin + 1, found);
  const raising = gap((l) => Math.sqrt((l - spin) * (l + spin + 1)));
  sphere.differentiate(up, spin + 1, undefined, upDown);
  sphere.differentiate(down, spin - 1, downUp);
  const size = rootMeanSquare(sphere, upDown);
  addField(sphere, upDown, 1, downUp, -1);
  addField(sphere, upDown, 1, f, -2 * spin);
  return [roundTrip, raising, rootMeanSquare(sphere, upDown) / size];
}

function measureGhosts(sphere: PatchSphere, exact: Exact, spin: number): number {
  const { ghosts, ghostCounts } = sphere.grid;
  sphere.eachShell(makeField(sphere, exact), spin, "second", () => {});
  const errors = ghosts
    .slice(0, ghostCounts.second)
    .map(({ index, θ, φ, γ }) =>
      distance(sphere.arena.complex(sphere.padded, index), multiply(polar(1, spin * γ), exact(θ, φ))),
    );
  return Math.max(...errors);
}

interface Metric {
  readonly J: Exact;
  readonly K: Exact;
  readonly R: (θ: number, φ: number) => number;
}

/** J = sin²θ with unit determinant is dx²/F + F dφ², for x = cos θ and F = J (K − J). Its curvature is −F″. */
const AXIAL: Metric = {
  J: (θ) => toComplex(Math.sin(θ) ** 2),
  K: (θ) => toComplex(Math.hypot(1, Math.sin(θ) ** 2)),
  R(θ) {
    const J = Math.sin(θ) ** 2;
    const K = Math.hypot(1, J);
    return 2 * (K + (J * J) / K - 2 * J) - 4 * (1 - J) * ((3 * J) / K - (J / K) ** 3 - 2);
  },
};

const AXES = [1, 1.2, 1.5];

/** The Cartesian components of the dyad, times the axes of the ellipsoid. */
const stretchedDyad = (θ: number, φ: number) =>
  toDirection(θ + Math.PI / 2, φ).map((part, k) =>
    scale(-AXES[k], { re: part, im: [-Math.sin(φ), Math.cos(φ), 0][k] }),
  );

const ELLIPSOID: Metric = {
  J: (θ, φ) => stretchedDyad(θ, φ).reduce((sum, q) => add(sum, scale(1 / 2, multiply(q, q))), ZERO),
  K: (θ, φ) => toComplex(sumOver(stretchedDyad(θ, φ), (q) => modulus(q) ** 2 / 2)),
  R: (θ, φ) => 2 / (AXES[1] * AXES[2] * sumOver(toDirection(θ, φ), (n, k) => (n / AXES[k]) ** 2)) ** 2,
};

/** The largest error of the curvature, and that of the Gauss–Bonnet integral. */
function testCurvature(sphere: Sphere, { J, K, R }: Metric): number[] {
  const curvature = computeCurvature(sphere, makeField(sphere, J), makeField(sphere, K));
  const area = (θ: number, φ: number): number => Math.sqrt(K(θ, φ).re ** 2 - modulus(J(θ, φ)) ** 2);
  const integral = sumOver(
    viewPart(sphere, curvature),
    (value, n) => value * sphere.weights[n] * area(sphere.θ[n], sphere.φ[n]),
  );
  return [measureError(sphere, curvature, (θ, φ) => toComplex(R(θ, φ))), Math.abs(integral - 8 * Math.PI)];
}

async function checkCurvature(metric: Metric): Promise<Check[]> {
  const [error, integral] = await withArena((arena) => testCurvature(new SpectralSphere(arena, 64), metric));
  const onPatches = await inTurn(["cubed", "square", "circular"], async (kind) => {
    const errors = await onRisingGrids(
      (size) => ({ kind, size, order: 2 }),
      (sphere) => testCurvature(sphere, metric),
    );
    return ["R", "∮ R dS"].map((name, k) =>
      atLeast(`${kind}: order of ${name}`, measureOrder(SIZES, errors[k]), 2, 1.8),
    );
  });
  return [
    atMost("spectral: largest error of R", error, 0, 1e-6),
    atMost("  of ∮ R dS = 8π", integral, 0, 1e-6),
    ...onPatches,
  ];
}

export const cases: readonly Case[] = [
  {
    name: "sphere-harmonics",
    summary: "the transforms, ð and its commutator on random harmonics up to l = 32, for spins from −3 to 3",
    citation: "the ladder relations and (ð̄ð − ðð̄)f = 2s f; the value of ₂Y₄₃: Wigner's closed form",
    async run() {
      const errors = await withArena((arena) => {
        const sphere = new SpectralSphere(arena, 32);
        return listOver(7, (k) => testHarmonics(sphere, k - 3));
      });
      return [
        ...["round trip", "ladder", "commutator"].map((name, k) =>
          atMost(`relative error of the ${name}`, Math.max(...errors.map((each) => each[k])), 0, 1e-11),
        ),
        within("₂Y₄₃ at θ = 1, φ = 0", spinHarmonics(2, 3, 4, 1)[4], -0.1464413441, 1e-10),
      ];
    },
  },
  {
    name: "sphere-cubed",
    summary: "the order of ð on the cubed sphere, edges and corners included, and of its quadrature",
    citation: `ð ₂Y₄₃ = √14 ₃Y₄₃; the orders: ${CUBED}, Figs. 2 and 4`,
    slow: true,
    run: () =>
      inTurn([2, 4, 6, 8], async (order) => {
        const [errors, areas] = await onRisingGrids(
          (size) => ({ kind: "cubed", size, order }),
          (sphere) => {
            const eth = newField(sphere);
            sphere.differentiate(makeField(sphere, harmonic(2, 4, 3)), 2, eth);
            const area = sumOver(sphere.weights, (weight) => weight);
            return [measureError(sphere, eth, harmonic(3, 4, 3, Math.sqrt(14))), Math.abs(area - 4 * Math.PI)];
          },
        );
        const derivative = atLeast(`differences of order ${order}`, measureOrder(SIZES, errors), order, order - 0.5);
        return order === 2 ? [derivative, within("  the area", measureOrder(SIZES, areas), 2, 0.1)] : [derivative];
      }),
  },
  {
    name: "sphere-patches",
    summary: "the order of the ghosts, of ð and of ð̄ð on two stereographic patches",
    citation: `the ladder relations; the orders: ${PATCHES}, §2.1`,
    slow: true,
    run: () =>
      inTurn(["square", "circular"], async (shape) => {
        const rows = await inTurn(SIZES, (size) =>
          withArena((arena) => {
            // The overlap grows with the grid, so that all three cover the same part of the sphere.
            const sphere = new PatchSphere(arena, stereographicAtlas(size, size / 8, shape), 2);
            const out = newField(sphere);
            const errors = [0, 1, 2].flatMap((spin) => {
              const f = makeField(sphere, harmonic(spin, 3, 1));
              const up = ladder(3, spin, 1);
              sphere.differentiate(f, spin, out);
              const once = measureError(sphere, out, harmonic(spin + 1, 3, 1, up));
              sphere.differentiateTwice(out, f, spin, 1, -1);
              const twice = measureError(sphere, out, harmonic(spin, 3, 1, -up * up));
              return [measureGhosts(sphere, harmonic(spin, 3, 1), spin), once, twice];
            });
            return [errors];
          }),
        );
        const orders = rows[0].map((_, k) =>
          measureOrder(
            SIZES,
            rows.map((row) => row[k]),
          ),
        );
        return [0, 1, 2].flatMap((spin) => [
          atLeast(`${shape}, spin ${spin}: ghosts`, orders[3 * spin], 3.9, 3.7),
          within("  ð", orders[3 * spin + 1], 2, 0.2),
          within("  ð̄ð", orders[3 * spin + 2], 2, 0.2),
        ]);
      }),
  },
  {
    name: "sphere-curvature",
    summary: "the curvature of the metric J = sin²θ on every backend",
    citation: `the closed form R = −F″(cos θ), with F = J (K − J); the order: ${PATCHES}, Fig. 2`,
    slow: true,
    async run() {
      const [pole, equator] = await withArena((arena) => {
        const sphere = new SpectralSphere(arena, 64);
        const curvature = computeCurvature(sphere, makeField(sphere, AXIAL.J), makeField(sphere, AXIAL.K));
        const interpolator = new Interpolator(sphere);
        const out = newField(sphere);
        interpolator.aim(
          sphere.θ.map((_, n) => ((n % 2) * Math.PI) / 2),
          sphere.φ,
        );
        interpolator.interpolate(out, curvature, 0);
        return arena.read(out.at, 2);
      });
      return [
        within("R at a pole", pole, 10, 1e-6),
        within("on the equator", equator, 3 * Math.SQRT2 - 4, 1e-6),
        ...(await checkCurvature(AXIAL)),
      ];
    },
  },
  {
    name: "sphere-ellipsoid",
    summary: "the same for an ellipsoid, whose metric has no unit determinant",
    citation: "the closed form R = 2/(abc Σ nᵢ²/aᵢ²)², for the axes 1, 1.2 and 1.5",
    slow: true,
    run: () => checkCurvature(ELLIPSOID),
  },
];
