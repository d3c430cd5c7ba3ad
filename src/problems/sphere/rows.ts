import { type Fault, fault } from "../../core/errors.ts";
import { memoryFaults } from "../../core/limits.ts";
import { short } from "../../core/text.ts";

/** A climb holds the rows of about this many runs. */
const KEPT_RUNS = 16;

/** The memory of `fields` waveforms that last for a `span` of Bondi time, and the faults of their step. */
export function planRows(
  span: number,
  { outputStep, outputLmax }: Record<"outputStep" | "outputLmax", number>,
  fields: number,
): { memory: number; faults: Fault[] } {
  const memory = 16 * KEPT_RUNS * fields * (outputLmax + 1) ** 2 * (span / outputStep);
  const faults = memoryFaults("The waveform", memory, "Use a larger outputStep, or a smaller outputLmax.");
  if (outputStep > span)
    faults.push(fault("outputStep", `outputStep = ${outputStep} is longer than the run, which lasts ${short(span)}.`));
  return { memory, faults };
}

/** 1, 2 or 5 times a power of ten, no more than a little above `value`. */
export function roundDown(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value) + 1e-2);
  return Number((decade * ([5, 2].find((digit) => digit * decade <= 1.03 * value) ?? 1)).toPrecision(1));
}
