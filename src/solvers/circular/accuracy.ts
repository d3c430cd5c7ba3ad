import { modulus, multiply } from "../../core/complex.ts";
import { type Flux, modeFlux } from "../../physics/radiation.ts";
import { circularOrbit } from "../../physics/schwarzschild.ts";
import { isFar, type ModeRequest, nearSize, QUANTITIES, type Reading } from "./reading.ts";

type Orbiting = Pick<ModeRequest, "mode" | "radius">;

/** The flux of a far amplitude of this modulus, with m and −m together. */
export function fluxOfAmplitude({ mode, radius }: Orbiting, amplitude: number): Flux {
  const Ψ = { re: amplitude, im: 0 };
  return modeFlux(mode, Ψ, multiply(Ψ, { re: 0, im: -mode.m * circularOrbit(radius).frequency }));
}

/** The error of that flux, for an error in the amplitude: (A + δ)² − A² takes the place of A². */
export function fluxError(orbiting: Orbiting, amplitude: number, error: number): Flux {
  return fluxOfAmplitude(orbiting, Math.sqrt(error * (2 * amplitude + error)));
}

/** The errors over what the goal allows: at most 1 when it is met. */
export function shortfall(request: ModeRequest, reading: Reading, errors: Reading<number>): number {
  const { of, relative, absolute } = request.goal;
  if (of === "particle") {
    const near = QUANTITIES.filter((quantity) => !isFar(quantity));
    return Math.max(...near.map((quantity) => errors[quantity] / nearSize(reading, quantity))) / relative;
  }
  let [flux, error] = [0, 0];
  for (const end of QUANTITIES.filter(isFar)) {
    flux += fluxOfAmplitude(request, modulus(reading[end])).energy;
    error += fluxError(request, modulus(reading[end]), errors[end]).energy;
  }
  return error === 0 ? 0 : error / Math.max(relative * flux, absolute);
}
