import { dot } from "../../numerics/linear.ts";
import { taylorWeights } from "../../numerics/stencils.ts";

// The wave equation in flat space, from φ = exp(−r²/σ²) at rest.

function inThree(σ: number, r: number, t: number): number {
  if (r < 1e-5 * σ) return (1 - 2 * (t / σ) ** 2) * Math.exp(-((t / σ) ** 2));
  const odd = (s: number): number => s * Math.exp(-((s / σ) ** 2));
  return (odd(r - t) + odd(r + t)) / (2 * r);
}

/** Samples to a width: the trapezoid rule is then exact to round-off, and the table good to 1e-11. */
const [ALONG_LINE, IN_TABLE] = [4, 100];

/** By descent: the solution in three dimensions, summed along z. It is tabulated in r as it is needed. */
function inTwo(σ: number, t: number): (r: number) => number {
  const table: number[] = [];
  const entry = (n: number): number => {
    if (table[n] === undefined) {
      let sum = 0;
      for (let k = 0; k < ALONG_LINE * (t / σ + 7); k++) {
        sum += (k === 0 ? 1 : 2) * inThree(σ, σ * Math.hypot(n / IN_TABLE, k / ALONG_LINE), t);
      }
      table[n] = sum / (ALONG_LINE * Math.sqrt(Math.PI));
    }
    return table[n];
  };
  const nodes = [-2, -1, 0, 1, 2, 3];
  return (r) => {
    const place = (IN_TABLE * r) / σ;
    const n = Math.floor(place);
    return dot(
      taylorWeights(nodes, place - n, 0)[0],
      nodes.map((node) => entry(Math.abs(n + node))),
    );
  };
}

/** φ at time t, as a function of r. */
export function spreadingPulse(dimensions: number, σ: number, t: number): (r: number) => number {
  if (dimensions === 1 || t === 0)
    return (r) => (Math.exp(-(((r - t) / σ) ** 2)) + Math.exp(-(((r + t) / σ) ** 2))) / 2;
  return dimensions === 2 ? inTwo(σ, t) : (r) => inThree(σ, r, t);
}
