import { add, type Complex, scale } from "../core/complex.ts";
import { Taylor } from "../numerics/taylor.ts";

// Hyperboloidal slices in the minimal gauge, with σ = 2/r and t = 4(τ − H(σ)). Null infinity is σ = 0, where
// t − x = 4τ, and the horizon is σ = 1, where t + x = 4τ + 4. With Π = Ψ_τ, a mode obeys
//
//   Γ Π_τ = ε Π_σ − ρ Π + P Ψ_σσ + P′ Ψ_σ − W Ψ,
//
// and neither end takes a boundary condition.

/** dt/dτ at a fixed radius. */
export const TIME_UNIT = 4;

export function height(σ: number): number {
  return (Math.log(1 - σ) - 1 / σ + Math.log(σ)) / 2;
}

/** t along a worldline σ(τ), about τ = `time`. */
export function standardTime(σ: Taylor, time: number): Taylor {
  const heightSlope = σ.plus(1).over(σ.squared()).minus(σ.from(1).inverse()).times(0.5);
  return heightSlope
    .times(σ.derivative())
    .from(1)
    .integral(time - height(σ.value))
    .times(TIME_UNIT);
}

/** The coefficients of a wave equation of the form above, in any coordinates. */
export interface Coefficients<T> {
  readonly Γ: T;
  readonly ε: T;
  readonly ρ: T;
  readonly P: T;
  readonly Pprime: T;
  readonly W: T;
}

export function gaugeAt(σ: number, W: number): Coefficients<number> {
  return { Γ: 1 + σ, ε: 1 - 2 * σ * σ, ρ: 2 * σ, P: σ * σ * (1 - σ), Pprime: σ * (2 - 3 * σ), W };
}

/** The same along a series. */
export function gaugeSeries(σ: Taylor, W: Taylor): Coefficients<Taylor> {
  const σ2 = σ.squared();
  return {
    Γ: σ.plus(1),
    ε: σ2.times(2).from(1),
    ρ: σ.times(2),
    P: σ2.times(σ.from(1)),
    Pprime: σ.times(σ.times(3).from(2)),
    W,
  };
}

/** The coefficients in t and x, where the equation is −Ψ_tt + Ψ_xx − VΨ = 0. */
export function standardSeries(V: Taylor): Coefficients<Taylor> {
  const [zero, one] = [Taylor.of(V.terms), Taylor.of(V.terms, 1)];
  return { Γ: one, ε: zero, ρ: zero, P: one, Pprime: zero, W: V };
}

/**
 * k = (1 − εv)/P on a worldline with v = dx/dt, in a form that is regular at the horizon, with Z = 1 + L²/r².
 * Along the worldline dt/dτ = 4/(kP) and dσ/dτ = −2v/k.
 */
export function slicingFactor(σ: Taylor, v: Taylor, E: Taylor, L: Taylor): Taylor {
  const σ2 = σ.squared();
  const ε = σ2.times(2).from(1);
  const Z = σ2.times(L.squared()).times(0.25).plus(1);
  const numerator = σ
    .plus(1)
    .times(4)
    .plus(ε.squared().times(Z).over(σ2.times(E.squared())));
  return numerator.over(ε.times(v).plus(1));
}

/** A mode and its first derivatives at an event. */
export interface FieldValues {
  readonly value: Complex;
  /** ∂/∂t and ∂/∂x. */
  readonly rate: Complex;
  readonly slope: Complex;
}

/** From Ψ, Π = Ψ_τ and Q = Ψ_σ. */
export function standardDerivatives(σ: number, Ψ: Complex, Π: Complex, Q: Complex): FieldValues {
  const { ε, P } = gaugeAt(σ, 0);
  return { value: Ψ, rate: scale(1 / TIME_UNIT, Π), slope: add(scale(-P / 2, Q), scale(-ε / TIME_UNIT, Π)) };
}
