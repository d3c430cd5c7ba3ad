import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { evolve } from "../../src/index.ts";
import { formatCell, formatEstimate } from "../../src/io/format.ts";
import { thinned } from "../../src/io/plots/lines.ts";
import { reportHtml } from "../../src/io/report.ts";
import { seriesText } from "../../src/io/series-text.ts";

test.each([
  [0.322755572393, 2.8e-9, "0.3227555724 ± 2.8e-9"],
  [-5.3687955123e-5, 3e-13, "-5.368795512e-5 ± 3.0e-13"],
  [1234.5, 210, "1.23e3 ± 2.1e2"],
  [1e-20, 1e-9, "0 ± 1.0e-9"],
  [0.25, null, "0.25"],
])("%d ± %d is shown as %s", (value, error, text) => {
  expect(formatEstimate({ value, error })).toBe(text);
});

test("a cell loses trailing zeros only after its point", () => {
  expect([100, 1e20, 1.5e-10, 0.1 + 0.2, null].map(formatCell)).toEqual(["100", "1e20", "1.5e-10", "0.3", "–"]);
});

test("thinning a long series keeps its extremes", () => {
  const points = Array.from({ length: 100_000 }, (_, k) => [k, k === 54_321 ? 9 : Math.sin(k)]);
  const kept = thinned(points, [0, 1e5]);
  expect(kept.length).toBeLessThan(2000);
  expect(kept).toContainEqual([54_321, 9]);
});

test("users' text stays text in the report and in the header of a series", async () => {
  const markup = '<script>alert("x")</script>\n1 2 3';
  const result = { ...(await evolve({ size: 20 })), title: markup, warnings: [markup], parameters: { source: markup } };
  const { document } = parseHTML(reportHtml(result, parseHTML("<html></html>").document));
  expect(document.querySelectorAll("script")).toHaveLength(0);
  expect(document.querySelector("h1").textContent).toBe(markup);
  const rows = new TextDecoder().decode(seriesText(result, result.series.waveform)).trimEnd().split("\n");
  expect(rows.filter((row) => !row.startsWith("#"))).toHaveLength(81);
});

test("a field that is zero everywhere still draws", async () => {
  const html = reportHtml(await evolve({ size: 20, pulseAmplitude: 0 }), parseHTML("<html></html>").document);
  expect(html.match(/<svg/g)).toHaveLength(4);
  expect(html).not.toContain("NaN");
});
