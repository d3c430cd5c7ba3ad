/** One way of doing a benchmark's work. */
export interface Variant {
  readonly name: string;
  /** Does the work once from the starting state, and returns what it computed. */
  output(): Float64Array;
  /** Does the work `repeats` times, and returns the seconds that took. */
  time(repeats: number): number | Promise<number>;
}

export interface Measurement {
  /** Seconds for one repeat. */
  readonly median: number;
  /** Half the interquartile range, relative to the median. */
  readonly spread: number;
  /** Seconds for one repeat in each round. */
  readonly samples: readonly number[];
}

export interface Table {
  readonly title: string;
  /** The heading, and then the rows. */
  readonly rows: string[][];
}

const ROUNDS = 11;
const SAMPLE_SECONDS = 0.015;

export function timed(work: () => void): (repeats: number) => number {
  return (repeats) => {
    const start = performance.now();
    for (let n = 0; n < repeats; n++) work();
    return (performance.now() - start) / 1000;
  };
}

export function timedAsync(work: () => Promise<unknown>): (repeats: number) => Promise<number> {
  return async (repeats) => {
    const start = performance.now();
    for (let n = 0; n < repeats; n++) await work();
    return (performance.now() - start) / 1000;
  };
}

/** Throws unless all variants compute the same thing, to `tolerance` of its largest value. */
export function compareOutputs(benchmark: string, [first, ...others]: readonly Variant[], tolerance = 1e-9): void {
  const reference = first.output();
  const scale = reference.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const variant of others) {
    const output = variant.output();
    const agrees = reference.every((value, k) => Math.abs(output[k] - value) <= tolerance * scale);
    if (!(scale > 0 && agrees)) throw new Error(`${benchmark}: ${variant.name} and ${first.name} disagree.`);
  }
}

/** Times the variants in turns, so that a change in the machine's speed touches all alike. A slow one gets no warm-up. */
export async function measure(
  variants: readonly (Pick<Variant, "time"> & { isSlow?: boolean })[],
  rounds = ROUNDS,
): Promise<Measurement[]> {
  const repeats: number[] = [];
  for (const variant of variants) {
    let count = 1;
    if (!variant.isSlow) {
      // Finding the number of repeats also gives the compiler its warm-up.
      let seconds = await variant.time(1);
      for (let tries = 0; seconds < SAMPLE_SECONDS || (tries < 2 && seconds < 1); tries++) {
        count = Math.ceil(count * Math.min(20, (1.3 * SAMPLE_SECONDS) / seconds));
        seconds = await variant.time(count);
      }
    }
    repeats.push(count);
  }
  const samples = variants.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [k, variant] of variants.entries()) samples[k].push((await variant.time(repeats[k])) / repeats[k]);
  }
  return samples.map((seconds) => {
    const [lower, median, upper] = quartiles(seconds);
    return { median, spread: (upper - lower) / 2 / median, samples: seconds };
  });
}

function quartiles(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
}

/** How many times faster `a` is than `b`: the median of that ratio within each round. */
export function speedUp(a: Measurement, b: Measurement): number {
  return quartiles(a.samples.map((seconds, round) => b.samples[round] / seconds))[1];
}

/** Millions of `units` a second, with the spread. */
export function rateText(units: number, { median, spread }: Measurement): string {
  return `${Number((units / median / 1e6).toPrecision(3))} ±${(100 * spread).toFixed(0)}%`;
}

export function ratioText(ratio: number): string {
  return `${ratio.toPrecision(ratio < 1 ? 2 : 3)}×`;
}

export function digits(value: number): string {
  return String(Number(value.toPrecision(3)));
}
