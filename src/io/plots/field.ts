import * as Plot from "@observablehq/plot";
import { listOver } from "../../core/collections.ts";
import type { FieldFigure, Series } from "../../core/result.ts";
import { short } from "../../core/text.ts";
import { css, levelRgb, type Rgb, SLICE_COLOUR, signedRgb } from "./colours.ts";
import { pngAddress } from "./png.ts";
import { type Drawing, type Look, squareFrame } from "./style.ts";

const SHADES = 254;

/** The value of the pixel at a place within the frame. */
export function fieldValueAt(figure: FieldFigure, { columns }: Series, x: number, y: number): number {
  const values = columns[figure.column];
  const side = Math.sqrt(values.length);
  const pixel = (at: number, [from, to]: readonly [number, number]): number =>
    Math.min(side - 1, Math.floor((side * (at - from)) / (to - from)));
  return values[pixel(y, figure.y.range) * side + pixel(x, figure.x.range)];
}

/** A quantity on a square of pixels, with the boxes of the finer levels. The legend samples the colour map. */
export function drawField(
  { x, y, column, outlines, aspect = 1 }: FieldFigure,
  { columns }: Series,
  look: Look,
): Drawing {
  const values = columns[column];
  const side = Math.sqrt(values.length);
  const finite = values.filter(Number.isFinite);
  let [low, high] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  // A small undershoot does not make a quantity one of both signs.
  const isSigned = Math.min(-low, high) > 0.05 * (high - low);
  if (isSigned) [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  const colourAt = (share: number): Rgb =>
    isSigned ? signedRgb(2 * share - 1, look.dark) : levelRgb(2 * share, 2, look.dark);

  // The last shade is for where there is no value.
  const palette = [...listOver(SHADES + 1, (shade) => colourAt(shade / SHADES)), [128, 128, 128] as const];
  const shades = new Uint8Array(values.length).map((_, pixel) => {
    const value = values[(side - 1 - Math.floor(pixel / side)) * side + (pixel % side)];
    return Number.isFinite(value) ? Math.round((SHADES * (value - low)) / (high - low || 1)) : SHADES + 1;
  });
  const square = squareFrame(look, aspect > 1 ? 680 : 520, x, y);
  const width = Number(square.width) - Number(square.marginLeft) - Number(square.marginRight);
  const height = width / aspect;
  const frame = { ...square, height: Number(square.height) - width + height };
  const src = pngAddress(side, shades, palette);
  const digits = 2 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low || 1)) || 0));
  return {
    options: {
      ...frame,
      marks: [
        Plot.image([0], { src: () => src, frameAnchor: "middle", width, height, preserveAspectRatio: "none" }),
        Plot.line(
          outlines.flatMap((corners) => [...corners, corners[0], [Number.NaN, Number.NaN]]),
          { stroke: SLICE_COLOUR, strokeWidth: 0.8, clip: true },
        ),
        Plot.frame({ strokeOpacity: 0.3 }),
      ],
    },
    legend: [
      ...[0, 0.25, 0.5, 0.75, 1].map((share) => ({
        label: short(Number((low + share * (high - low)).toPrecision(Math.min(digits, 12)))),
        colour: css(colourAt(share)),
        shape: "patch" as const,
      })),
      ...(outlines.length > 0 ? [{ label: "finer boxes", colour: SLICE_COLOUR, shape: "line" as const }] : []),
    ],
  };
}
