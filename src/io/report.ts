import type { Figure, Result } from "../core/result.ts";
import { formatCost, formatEstimate, formatParameter, isSmall, tableCells } from "./format.ts";
import { drawFigure } from "./plots/figure.ts";

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 760px; margin: 2.5rem auto;
  padding: 0 1rem; }
h1 { font-size: 1.5rem; line-height: 1.25; margin: 0.2rem 0 1.2rem; }
h2 { font-size: 1.1rem; margin: 2.4rem 0 0.2rem; }
p { margin: 0.4rem 0; }
figure { margin: 0; }
svg { display: block; margin: 0 auto; }
table { border-collapse: collapse; margin: 0.6rem 0 1rem; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 0.25rem 1.6rem 0.25rem 0; border-bottom: 1px solid #e3e7ed; }
td + td { white-space: nowrap; }
.input td + td { white-space: normal; overflow-wrap: anywhere; }
.quiet, figcaption { color: #566173; font-size: 0.9rem; }
details { overflow-x: auto; font-size: 0.85rem; }
details th, details td { white-space: nowrap; }
.warning { border-left: 3px solid #d55e00; padding-left: 0.7rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0.1rem 1rem; margin-top: 0.5rem; font-size: 0.85rem; }
.legend i { display: inline-block; margin-right: 0.35rem; vertical-align: middle; }
.line { width: 1.2rem; height: 2px; }
.patch { width: 0.8rem; height: 0.8rem; outline: 1px solid #d0d6df; }
`;

/** Rows of a table that a page shows. */
const MOST_ROWS = 1000;

function rowCount(count: number): string {
  return count > MOST_ROWS ? `The first ${MOST_ROWS} of ${count} rows; result.json has them all` : `${count} rows`;
}

type Child = Node | string;

/** A page that needs no network and no scripts. It is built as elements, so users' text can only ever be text. */
export function reportHtml(result: Result, document: Document): string {
  function element(tag: string, attributes: Record<string, string>, ...children: Child[]): Element {
    const node = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  }

  const paragraphs = (texts: readonly string[], kind: string): Element[] =>
    texts.map((text) => element("p", { class: kind }, text));

  function table([heading, ...rows]: string[][]): Element {
    const line = (tag: string, cells: string[]): Element =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    return element("table", {}, line("th", heading), ...rows.map((row) => line("td", row)));
  }

  function section(figure: Figure): Element[] {
    const { svg, legend } = drawFigure(figure, result.series[figure.series], document);
    const keys = legend.map(({ label, colour, shape }) =>
      element("span", {}, element("i", { class: shape, style: `background: ${colour}` }), label),
    );
    const caption = element("figcaption", {}, figure.caption);
    return [
      element("h2", {}, figure.title),
      element("figure", {}, caption, element("div", { class: "legend" }, ...keys), svg),
    ];
  }

  const values = Object.entries(result.values).map(([name, estimate]) => [
    result.labels[name],
    formatEstimate(estimate),
    name,
  ]);
  const parameters = Object.entries(result.parameters).map(([name, value]) => [name, formatParameter(value)]);
  const tables = Object.entries(result.tables).filter(([, rows]) => rows.length > 0);
  const heading = (name: string): Element => element("h2", {}, name[0].toUpperCase() + name.slice(1));
  const body = element(
    "body",
    {},
    ...paragraphs([`nullcone ${result.version} · ${result.problem}`], "quiet"),
    element("h1", {}, result.label ?? result.title),
    ...paragraphs(result.label === undefined ? [] : [result.title], "quiet"),
    ...paragraphs(result.warnings, "warning"),
    ...(values.length > 0 ? [table([["Quantity", "Value", "Key"], ...values])] : []),
    ...paragraphs([...result.notes, `Cost: ${formatCost(result.cost)}.`], "quiet"),
    ...tables.filter(([, rows]) => isSmall(rows)).flatMap(([name, rows]) => [heading(name), table(tableCells(rows))]),
    ...result.figures.flatMap(section),
    ...tables
      .filter(([, rows]) => !isSmall(rows))
      .flatMap(([name, rows]) => [
        heading(name),
        element(
          "details",
          {},
          element("summary", {}, rowCount(rows.length)),
          table(tableCells(rows.slice(0, MOST_ROWS))),
        ),
      ]),
    element("h2", {}, "Input"),
    element("div", { class: "input" }, table([["Parameter", "Value"], ...parameters])),
    ...paragraphs(result.conventions, "quiet"),
  );
  const head = element(
    "head",
    {},
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("title", {}, `nullcone ${result.problem}`),
    element("style", {}, STYLE),
  );
  return `<!doctype html>\n${element("html", { lang: "en" }, head, body).outerHTML}\n`;
}
