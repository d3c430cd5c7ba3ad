import { Taylor } from "../../numerics/taylor.ts";
import { type Jumps, multipoleOf, type ParticleMode, particleJumps, ramp } from "../../physics/jumps.ts";
import { gaugeSeries, slicingFactor, standardSeries, TIME_UNIT } from "../../physics/minimal-gauge.ts";
import { reducedPotentialSeries } from "../../physics/potentials.ts";
import { tortoise } from "../../physics/schwarzschild.ts";
import type { Motion, Worldline } from "../../physics/worldline.ts";
import type { JumpSource } from "./track.ts";

// A particle's jumps, in the coordinates of each family of methods.

/** The source rises from nothing at `start` to full strength `duration` later. With a duration of 0 it is always on. */
export interface Ramp {
  readonly start: number;
  readonly duration: number;
}

function rampedJumps(mode: ParticleMode, motion: Motion, time: number, { start, duration }: Ramp): Jumps {
  const jumps = particleJumps(mode, motion);
  if (duration === 0 || time >= start + duration) return jumps;
  const factor = ramp(time - start, duration, motion.r.terms);
  return { value: jumps.value.times(factor), slope: jumps.slope.times(factor) };
}

/** In τ and σ, for a worldline on the clock τ. There [Ψ_σ] = −2k([Ψ_x] + (ε/4) d[Ψ]/dτ). */
export function hyperboloidalSource(mode: ParticleMode, worldline: Worldline, switchOn: Ramp): JumpSource {
  return (time, terms) => {
    const motion = worldline(time, terms);
    const { value, slope } = rampedJumps(mode, motion, time, switchOn);
    const σ = motion.r.inverse().times(2);
    const ε = σ.squared().times(2).from(1);
    const k = slicingFactor(σ, motion.u.over(motion.E), motion.E, motion.L);
    return {
      position: σ,
      value,
      slope: slope.plus(value.derivative().times(ε.times(1 / TIME_UNIT))).times(k.times(-2)),
      coefficients() {
        const nearby = Taylor.of(terms, σ.value, 1);
        return gaugeSeries(nearby, reducedPotentialSeries(multipoleOf(mode), nearby));
      },
    };
  };
}

/** In t and x − `origin`, for a worldline on the clock t. */
export function standardSource(mode: ParticleMode, worldline: Worldline, switchOn: Ramp, origin: number): JumpSource {
  return (time, terms) => {
    const motion = worldline(time, terms);
    const { r, u, E } = motion;
    return {
      position: Taylor.of(terms - 1, ...u.over(E).c).integral(tortoise(r.value) - origin),
      ...rampedJumps(mode, motion, time, switchOn),
      coefficients() {
        // f/r² = σ²(1 − σ)/4, and dσ/dx = −2f/r².
        const fOverR2 = (σ: Taylor): Taylor => σ.squared().times(σ.from(1)).times(0.25);
        const [σ] = Taylor.solve([2 / r.value], terms, ([y]) => [fOverR2(y).times(-2)]);
        return standardSeries(fOverR2(σ).times(reducedPotentialSeries(multipoleOf(mode), σ)));
      },
    };
  };
}
