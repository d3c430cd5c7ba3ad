import { writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type FluxParameters, flux } from "../dist/index.js";
import { lineColour } from "../dist/io/plots/colours.js";
import { measure, type Table, timedAsync } from "./harness.ts";

// Work against accuracy: the true error of the (2,2) flux at infinity, from zero data, as the tolerance tightens.

/** With their fluxes from the frequency domain. */
const ORBITS: Readonly<Record<string, [FluxParameters, number]>> = {
  "circular, r = 7.9456": [{ radius: 7.9456, start: "zero" }, 1.706219546865e-4],
  "eccentric, e = 0.189": [{ p: 7.5047784, e: 0.18891539 }, 2.578368349593e-4],
};

const TOLERANCES = {
  galerkin: [1e-2, 1e-4, 1e-6, 1e-8, 1e-10],
  collocation: [1e-2, 1e-4, 1e-6, 1e-8, 1e-10],
  characteristic: [1e-2, 1e-4, 1e-5, 1e-6, 1e-7],
} as const;

interface Point {
  readonly orbit: string;
  readonly method: string;
  readonly tolerance: number;
  readonly seconds: number;
  readonly error: number;
}

function drawing(points: readonly Point[]): string {
  const methods = Object.keys(TOLERANCES);
  const position = { x: "error", y: "seconds", fx: "orbit" };
  const coarsest = points.filter((point, k) => point.method !== points[k - 1]?.method);
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 760,
    height: 340,
    marginLeft: 56,
    marginBottom: 44,
    x: {
      type: "log",
      reverse: true,
      label: "relative error of the flux",
      labelArrow: false,
      labelAnchor: "center",
      tickFormat: ".0e",
      ticks: 5,
      inset: 44,
      grid: true,
    },
    y: {
      type: "log",
      label: "seconds",
      labelArrow: false,
      labelAnchor: "center",
      tickFormat: "~g",
      ticks: [0.1, 0.3, 1, 3, 10],
      inset: 24,
      grid: true,
    },
    fx: { label: null },
    color: { domain: methods, range: methods.map((_, k) => lineColour(k, false)) },
    marks: [
      Plot.frame({ stroke: "#ccc" }),
      Plot.line(points, { ...position, stroke: "method", marker: "circle" }),
      Plot.text(coarsest, { ...position, text: "method", fill: "method", dy: 12, fontSize: 12 }),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: #1c2430");
  return `${svg.outerHTML}\n`;
}

export async function accuracyTable(): Promise<Table[]> {
  const points: Point[] = [];
  for (const [orbit, [parameters, exact]] of Object.entries(ORBITS)) {
    for (const [method, tolerances] of Object.entries(TOLERANCES)) {
      for (const tolerance of tolerances) {
        let error = Number.NaN;
        const run = async (): Promise<void> => {
          const { values } = await flux(
            { ...parameters, l: 2, m: 2, method: method as keyof typeof TOLERANCES, tolerance },
            { threads: 1 },
          );
          // The references have 13 digits.
          error = Math.max(Math.abs(values.energyFluxInfinity.value / exact - 1), 1e-13);
        };
        const [{ median }] = await measure([{ time: timedAsync(run), isSlow: tolerance < 1e-2 }], 1);
        points.push({ orbit, method, tolerance, seconds: median, error });
      }
    }
  }
  writeFileSync(new URL("../build/accuracy.svg", import.meta.url), drawing(points));
  const rows = points
    .filter(({ tolerance }) => tolerance === 1e-6)
    .map(({ orbit, method, seconds, error }) => [orbit, method, seconds.toPrecision(2), error.toExponential(0)]);
  return [
    {
      title: "The (2,2) flux from zero data at tolerance 1e-6; build/accuracy.svg plots the rest",
      rows: [["orbit", "method", "seconds", "true error"], ...rows],
    },
  ];
}
