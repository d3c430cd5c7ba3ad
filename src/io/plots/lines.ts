import * as Plot from "@observablehq/plot";
import { listOver } from "../../core/collections.ts";
import type { LineFigure, Series } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { lineColour } from "./colours.ts";
import { type Drawing, decades, finestLevel, type Look, levelLegend, PAPER } from "./style.ts";

type Point = [x: number, y: number];

/** A logarithmic axis shows at most this ratio; below it is round-off. */
const LOG_RANGE = 1e-17;

/** Keeps the lowest and highest point in each pixel's width, so that a long series draws the same and stays small. */
export function thinned(points: readonly Point[], [from, to]: readonly [number, number]): Point[] {
  const pixel = (point: Point): number => Math.floor((PAPER.width * (point[0] - from)) / (to - from));
  const kept: Point[] = [];
  for (let start = 0, end = 0; start < points.length; start = end) {
    let [lowest, highest] = [start, start];
    for (end = start + 1; end < points.length && pixel(points[end]) === pixel(points[start]); end++) {
      if (points[end][1] < points[lowest][1]) lowest = end;
      if (points[end][1] > points[highest][1]) highest = end;
    }
    for (const index of new Set([Math.min(lowest, highest), Math.max(lowest, highest)])) kept.push(points[index]);
  }
  return kept;
}

/** The stretches of x over which the level is constant. */
function levelBands(x: Float64Array, levels: Float64Array): { from: number; to: number; level: number }[] {
  const starts = [...levels.keys()].filter((k) => k === 0 || levels[k] !== levels[k - 1]);
  return starts.map((start, n) => ({ from: x[start], to: x[starts[n + 1] ?? x.length - 1], level: levels[start] }));
}

/** A short axis of dots at whole numbers gets no ticks in between. */
function wholeTicks(
  { lines }: LineFigure,
  x: Float64Array,
  [from, to]: readonly [number, number],
): number[] | undefined {
  return lines.some((line) => line.dots) && x.every(Number.isInteger) && to - from <= 12
    ? listOver(Math.floor(to) - Math.ceil(from) + 1, (k) => Math.ceil(from) + k)
    : undefined;
}

export function drawLines(figure: LineFigure, { columns }: Series, { width, dark }: Look): Drawing {
  const x = columns[figure.x.column];
  const range = figure.x.range ?? [x[0], x[x.length - 1]];
  // A line that crosses an end of the range needs its sample beyond.
  const shown = [...x.keys()].filter(
    (k) => (x[k] >= range[0] || x[k + 1] > range[0]) && (x[k] <= range[1] || x[k - 1] < range[1]),
  );
  const { log = false } = figure.y;

  const curves = figure.lines.map(({ column }) => {
    const y = columns[column];
    const floor = log ? LOG_RANGE * shown.reduce((most, k) => Math.max(most, y[k] || 0), 0) : -Infinity;
    const points = shown.map((k): Point => [x[k], y[k]]).filter((point) => !(point[1] <= floor));
    return figure.x.log ? points : thinned(points, range);
  });

  const levels = figure.levels ? columns[figure.levels] : new Float64Array();
  const finest = figure.finest ?? finestLevel(levels);
  const shade = (level: number): string => `rgba(110, 130, 160, ${((0.3 * level) / finest).toFixed(3)})`;
  const bands = (finest > 0 ? levelBands(x, levels) : [])
    .map((band) => ({ ...band, from: Math.max(band.from, range[0]), to: Math.min(band.to, range[1]) }))
    .filter((band) => band.from < band.to);
  const keys = figure.lines.map(({ label }, index) => ({
    label,
    colour: lineColour(index, dark),
    shape: "line" as const,
  }));
  // The first of several lines is often a total, which its largest part would hide.
  const dotRadius = (index: number): number => (index === 0 && figure.lines.length > 1 ? 4.5 : 3);
  const markers = figure.marker ? [figure.marker] : [];

  return {
    options: {
      width,
      height: Math.min(300, Math.round(0.72 * width)),
      marginLeft: 72,
      marginRight: 16,
      marginTop: 28,
      marginBottom: 44,
      x: {
        label: figure.x.label,
        domain: range,
        labelArrow: false,
        labelAnchor: "center",
        tickFormat: short,
        type: figure.x.log ? "log" : "linear",
        inset: figure.lines.some((line) => line.dots) ? 8 : 0,
        ticks: figure.x.log ? decades(range) : wholeTicks(figure, x, range),
      },
      y: {
        label: figure.y.label,
        labelArrow: false,
        labelAnchor: "center",
        type: log ? "log" : "linear",
        domain: figure.y.range,
        grid: true,
        nice: true,
        ticks: log ? decades(curves.flat().map(([, y]) => y)) : 6,
        tickFormat: short,
      },
      color: { type: "identity" },
      marks: [
        Plot.rectX(bands, { x1: "from", x2: "to", fill: (band) => shade(band.level) }),
        Plot.ruleX(markers, { x: "at", strokeDasharray: "4 4", strokeOpacity: 0.6 }),
        Plot.text(markers, { x: "at", text: "label", frameAnchor: "top", dy: -16 }),
        ...curves.map((points, index) =>
          Plot.line(points, {
            stroke: lineColour(index, dark),
            strokeWidth: 1.4,
            strokeDasharray: figure.lines[index].dashed ? "4 4" : undefined,
            clip: true,
          }),
        ),
        ...curves.map((points, index) =>
          figure.lines[index].dots
            ? Plot.dot(points, { fill: lineColour(index, dark), r: dotRadius(index), clip: true })
            : null,
        ),
        Plot.frame({ strokeOpacity: 0.3 }),
      ],
    },
    legend: [...(keys.length > 1 ? keys : []), ...(finest > 0 ? levelLegend(finest, shade) : [])],
  };
}
