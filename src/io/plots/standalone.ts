import type { Figure, Series } from "../../core/result.ts";
import { type Attributes, type Child, filled } from "../dom.ts";
import { drawFigure } from "./figure.ts";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 12;
const LINE = 20;
/** Pixels for a letter of the legend, on the generous side, since text cannot be measured without a browser. */
const LETTER = 7;

/** A figure as an SVG file, with the title and the legend that a page would put beside it. */
export function figureSvg(figure: Figure, series: Series, document: Document): string {
  const element = (tag: string, attributes: Attributes, ...children: Child[]): Element =>
    filled(document.createElementNS(SVG, tag), attributes, children);

  const { svg, legend } = drawFigure(figure, series, document);
  // The title is the file's own text, and an attribute would not be escaped as XML asks.
  svg.removeAttribute("aria-label");
  const width = Number(svg.getAttribute("width"));
  let [x, y] = [width, LINE];
  const keys = legend.flatMap(({ label, colour, shape }) => {
    const length = 36 + LETTER * label.length;
    if (x + length > width) [x, y] = [MARGIN, y + LINE];
    const height = shape === "line" ? 2 : 12;
    // A patch may be as white as the paper.
    const stroke = shape === "line" ? "none" : "#ccc";
    const swatch = element("rect", { x, y: y - 4 - height / 2, width: 16, height, fill: colour, stroke });
    const text = element("text", { x: x + 21, y }, label);
    x += length;
    return [swatch, text];
  });

  const height = y + Number(svg.getAttribute("height"));
  const whole = element(
    "svg",
    { xmlns: SVG, width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "sans-serif", "font-size": 12 },
    element("rect", { width, height, fill: "white" }),
    element("text", { x: MARGIN, y: LINE, "font-size": 15, "font-weight": "bold" }, figure.title),
    ...keys,
    element("g", { transform: `translate(0 ${y})` }, svg),
  );
  return `${whole.outerHTML}\n`;
}
