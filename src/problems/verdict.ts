import type { Solution } from "../core/result.ts";
import { short } from "../core/text.ts";

export function shortfallText(reached: number, tolerance: number, kind = "relative"): string {
  return `The ${kind} error is ${reached.toExponential(1)}, above tolerance = ${short(tolerance)}`;
}

/** Whether an error meets the tolerance, if there is one; and if not, the warning, with any `advice` after it. */
export function verdict(
  reached: number,
  tolerance: number | undefined,
  advice?: string,
  kind?: "absolute",
): Pick<Solution, "converged" | "warnings"> {
  if (tolerance === undefined || reached <= tolerance) return { converged: true, warnings: [] };
  return { converged: false, warnings: [`${shortfallText(reached, tolerance, kind)}.${advice ? ` ${advice}` : ""}`] };
}
