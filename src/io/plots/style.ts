import type { PlotOptions } from "@observablehq/plot";
import { short } from "../../core/text.ts";

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly shape: "line" | "patch";
}

/** A figure ready for Observable Plot, and the key to its colours. */
export interface Drawing {
  readonly options: PlotOptions;
  readonly legend: readonly LegendEntry[];
}

export const WIDTH = 760;

/** From the palette of Okabe and Ito, which readers with a colour-vision deficiency can tell apart. */
const LINE_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"];

export function lineColour(index: number): string {
  return LINE_COLOURS[index % LINE_COLOURS.length];
}

/** Blue that darkens evenly from level 0 to the finest. */
export function levelColour(level: number, finest: number): string {
  const depth = level / Math.max(finest, 2);
  return `hsl(212, ${Math.round(35 + 30 * depth)}%, ${Math.round(94 - 66 * depth)}%)`;
}

export function finestOf(levels: Float64Array): number {
  return levels.reduce((most, level) => Math.max(most, level), 0);
}

export function levelLegend(finest: number, colour: (level: number) => string): LegendEntry[] {
  return Array.from({ length: finest + 1 }, (_, level) => ({
    label: level === 0 ? "level 0" : String(level),
    colour: colour(level),
    shape: "patch",
  }));
}

/** A plot whose two axes have the same scale, in a square of this side. */
export function squareFrame(
  side: number,
  xLabel: string,
  x: [number, number],
  yLabel: string,
  y: [number, number],
): PlotOptions {
  const margins = { marginLeft: 56, marginRight: 24, marginTop: 32, marginBottom: 48 };
  const axis = { labelArrow: false, labelAnchor: "center", tickFormat: short, ticks: 8 } as const;
  return {
    ...margins,
    width: side + margins.marginLeft + margins.marginRight,
    height: side + margins.marginTop + margins.marginBottom,
    x: { ...axis, label: xLabel, domain: x },
    y: { ...axis, label: yLabel, domain: y },
  };
}
