import * as Plot from "@observablehq/plot";
import type { Figure, Series } from "../../core/result.ts";
import { drawLines } from "./lines.ts";
import { drawNullMap } from "./null-map.ts";
import { drawOrbit } from "./orbit.ts";
import type { Drawing, LegendEntry } from "./style.ts";

export interface Picture {
  readonly svg: Element;
  readonly legend: readonly LegendEntry[];
}

/** Draws any figure as SVG in `document`, which may be a browser's or a stand-in. */
export function drawFigure(figure: Figure, series: Series, document: Document): Picture {
  const { options, legend } = drawing(figure, series);
  const svg = Plot.plot({ ...options, document, ariaLabel: figure.title });
  svg.setAttribute("font-size", "12");
  return { svg, legend };
}

function drawing(figure: Figure, series: Series): Drawing {
  switch (figure.kind) {
    case "lines":
      return drawLines(figure, series);
    case "nullMap":
      return drawNullMap(figure, series);
    case "orbit":
      return drawOrbit(series);
  }
}
