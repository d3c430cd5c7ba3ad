import { realHarmonic } from "../../numerics/harmonics.ts";
import { movingHole, quadrupoleWave } from "../../physics/solutions/worldtubes.ts";
import {
  linearWorldtube,
  pulseWorldtube,
  twistWorldtube,
  worldtubeOfMetric,
} from "../../systems/extraction/analytic.ts";
import { robinsonTrautmanWorldtube } from "../../systems/extraction/robinson-trautman.ts";
import type { WorldtubeOn } from "../../systems/extraction/worldtube.ts";

/** A worldtube that is built in, with the settings that suit it. */
export interface Analytic {
  readonly title: string;
  readonly usual: Readonly<Record<"amplitude" | "radius" | "lmax" | "radialPoints" | "step" | "endTime", number>>;
  /** Whether it is known beyond the worldtube, as the scheme of differences needs. */
  readonly hasShells: boolean;
  /** Within this radius the waves have passed the worldtube before the start, so the first cone is a guess. */
  readonly junkBelow?: number;
  worldtube(amplitude: number, radius: number): WorldtubeOn;
}

export const ANALYTIC = {
  quadrupole: {
    title: "a turning quadrupole's burst",
    usual: { amplitude: 1e-6, radius: 20, lmax: 6, radialPoints: 12, step: 0.25, endTime: 40 },
    hasShells: false,
    // At this radius the burst starts with under 1e-8 of its peak.
    junkBelow: 18,
    worldtube: (amplitude, radius) => worldtubeOfMetric(quadrupoleWave(amplitude), radius),
  },
  "moving-hole": {
    title: "a black hole in moving coordinates, which has no waves",
    usual: { amplitude: 2, radius: 15, lmax: 16, radialPoints: 12, step: 0.25, endTime: 24 },
    hasShells: false,
    worldtube: (amplitude, radius) => worldtubeOfMetric(movingHole(amplitude), radius),
  },
  pulse: {
    title: "a strong pulse outside a black hole",
    usual: { amplitude: 1, radius: 2, lmax: 16, radialPoints: 20, step: 0.1, endTime: 3.2 },
    hasShells: false,
    worldtube: pulseWorldtube,
  },
  "robinson-trautman": {
    title: "a Robinson–Trautman spacetime",
    usual: { amplitude: 0.5, radius: 3, lmax: 16, radialPoints: 5, step: 0.01, endTime: 2 },
    hasShells: true,
    worldtube: (λ, radius) =>
      robinsonTrautmanWorldtube((θ, φ) => 1 + λ * Math.SQRT1_2 * realHarmonic(2, 2)(θ, φ), radius),
  },
  linear: {
    title: "a linear wave with l = 2 and m = 0",
    usual: { amplitude: 1e-6, radius: 2, lmax: 4, radialPoints: 10, step: 0.1, endTime: 8 },
    hasShells: true,
    worldtube: (amplitude, radius) => linearWorldtube([[2, 0]], amplitude, radius),
  },
  twist: {
    title: "a black hole in twisting angles, which has no waves",
    usual: { amplitude: 1, radius: 5, lmax: 16, radialPoints: 5, step: 0.05, endTime: 1.5 },
    hasShells: true,
    worldtube: twistWorldtube,
  },
} as const satisfies Record<string, Analytic>;
