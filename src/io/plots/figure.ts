import * as Plot from "@observablehq/plot";
import type { Figure, Series } from "../../core/result.ts";
import { drawField } from "./field.ts";
import { drawLevelMap } from "./level-map.ts";
import { drawLines } from "./lines.ts";
import { drawNullMap } from "./null-map.ts";
import { drawOrbit } from "./orbit.ts";
import { type Drawing, type LegendEntry, type Look, PAPER } from "./style.ts";

export interface Picture {
  /** It carries its scales, by which a page reads values off it. */
  readonly svg: Element & Plot.Plot;
  readonly legend: readonly LegendEntry[];
}

/** Draws any figure as SVG in `document`, which may be a browser's or a stand-in. */
export function drawFigure(figure: Figure, series: Series, document: Document, look = PAPER): Picture {
  return render(drawing(figure, series, look), figure.title, document);
}

export function render({ options, legend }: Drawing, title: string, document: Document): Picture {
  const svg = Plot.plot({ ...options, document, ariaLabel: title });
  svg.setAttribute("font-size", "12");
  return { svg, legend };
}

function drawing(figure: Figure, series: Series, look: Look): Drawing {
  switch (figure.kind) {
    case "lines":
      return drawLines(figure, series, look);
    case "nullMap":
      return drawNullMap(figure, series, look);
    case "levelMap":
      return drawLevelMap(figure, series, look);
    case "field":
      return drawField(figure, series, look);
    case "orbit":
      return drawOrbit(series, look);
  }
}
