import { bisect } from "../../numerics/roots.ts";

// Exact solutions of the conservation laws.

export interface Gas {
  readonly ρ: number;
  readonly v: number;
  readonly p: number;
}

/** Two gases at rest, with the higher pressure on the left: a rarefaction, a contact and a shock. It depends on x/t alone. */
export function shockTube(left: Gas, right: Gas, γ: number): (ξ: number) => Gas {
  const μ = (γ - 1) / (γ + 1);
  const sound = Math.sqrt((γ * left.p) / left.ρ);
  const behindShock = (p: number): number => (p - right.p) * Math.sqrt((1 - μ) / (right.ρ * (p + μ * right.p)));
  const behindFan = (p: number): number => ((2 * sound) / (γ - 1)) * (1 - (p / left.p) ** ((γ - 1) / (2 * γ)));
  const p = bisect((trial) => behindShock(trial) - behindFan(trial), right.p, left.p);
  const v = behindShock(p);
  const compressed = (right.ρ * (p + μ * right.p)) / (right.p + μ * p);
  return (ξ) => {
    if (ξ >= (v * compressed) / (compressed - right.ρ)) return right;
    if (ξ > v) return { ρ: compressed, v, p };
    const speed = Math.max(0, Math.min((1 - μ) * (ξ + sound), v));
    const cooling = 1 - ((γ - 1) * speed) / (2 * sound);
    return { ρ: left.ρ * cooling ** (2 / (γ - 1)), v: speed, p: left.p * cooling ** ((2 * γ) / (γ - 1)) };
  };
}

/** u_t + u u_x = 0 from u = mean + sin(2πx)/2. It breaks at t = 1/π, and the shock then rides at x = ½ + mean · t. */
export function breakingSine(mean: number, x: number, t: number): number {
  const moved = x - mean * t;
  const place = moved - Math.round(moved);
  const side = Math.abs(place);
  // The foot of the characteristic, on the branch that has not yet run into the shock.
  const turn = Math.PI * t > 1 ? Math.acos(-1 / (Math.PI * t)) / (2 * Math.PI) : 0.5;
  const foot = side === 0.5 ? 0.5 : bisect((start) => start + (t * Math.sin(2 * Math.PI * start)) / 2 - side, 0, turn);
  return mean + (Math.sign(place) * Math.sin(2 * Math.PI * foot)) / 2;
}

/** u_t + u u_x + u u_y = 0 from the quadrants ½, ¼, ¼ and −½ about (½, ½) (Gropp 1980). On a jump it is the mean. */
export function meetingShocks(x: number, y: number, t: number): number {
  const [d, z] = [Math.abs(x - y), (x + y - 1) / 2];
  const past = (at: number): number => (Math.abs(z - at) < 1e-12 ? 0.5 : Number(z > at));
  if (t > 2 * d) return 0.5 - past(d / 4);
  return 0.5 - past((3 * t) / 8 - d / 2) / 4 - (3 * past(d / 2 - t / 8)) / 4;
}
