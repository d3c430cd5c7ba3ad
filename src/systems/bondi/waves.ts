import { mapValues } from "../../core/collections.ts";
import type { Observation } from "../../methods/observation.ts";
import { Recorder, unpackWaves } from "../../methods/scri-recorder.ts";
import { accumulateSamples, interpolateSamples } from "../../numerics/even-samples.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { newField, sampleField } from "../../numerics/sphere/sphere.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Cut } from "./scri.ts";

/** Degrees above the last that is written, so that they do not alias into it. */
const SPARE_DEGREES = 12;

/** Bondi time less u, and the strain, on each cut along the generator at θ. Bondi time is 0 on the first cut. */
function followGenerator(cuts: readonly Cut[], spacing: number, θ: number): Record<"delay" | "strain", Float64Array> {
  const readers = cuts.map(({ bondiY }) => interpolateSamples(bondiY, -Math.cos(θ)));
  const [delay, change] = [
    Float64Array.from(cuts, ({ delayRate }, n) => readers[n](delayRate)),
    Float64Array.from(cuts, ({ strainRate }, n) => readers[n](strainRate)),
  ].map((rate) => accumulateSamples(rate, spacing));
  const first = readers[0](cuts[0].strain);
  return { delay, strain: change.map((each) => first + each) };
}

/** The modes with m = 0, up to the Bondi time that every generator has reached on the cut numbered `last`. */
export function recordWaves(
  arena: Arena,
  cuts: readonly Cut[],
  { spacing, last, outputStep, outputLmax }: Record<"spacing" | "last" | "outputStep" | "outputLmax", number>,
): Observation["waves"] {
  const sphere = new SpectralSphere(arena, outputLmax + SPARE_DEGREES, 3);
  const generators = new Map([...new Set(sphere.θ)].map((θ) => [θ, followGenerator(cuts, spacing, θ)]));
  const end = last * spacing + Math.min(...Array.from(generators.values(), ({ delay }) => delay[last]));
  const recorder = new Recorder(sphere, { start: 0, outputStep, perRow: 1, lmax: outputLmax });
  const fields = { delay: newField(sphere), strain: newField(sphere) };
  for (const n of cuts.keys()) {
    for (const name of ["delay", "strain"] as const)
      sampleField(sphere, fields[name], (θ) => Number(generators.get(θ)?.[name][n]));
    recorder.add(n * spacing, fields.delay, fields.strain, end + 1e-4 * outputStep);
  }
  return mapValues(unpackWaves(recorder.recording.rows, outputLmax), (modes) =>
    modes.filter(({ m }) => m === 0).map((mode) => ({ ...mode, im: mode.im.fill(0) })),
  );
}
