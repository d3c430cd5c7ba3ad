// npm run bench [-- part [kernel]]. It times the built package in dist/, which is what users run, and prints Markdown.
import { cpus } from "node:os";
import { accuracyTable } from "./accuracy.ts";
import { boxTables } from "./box-tables.ts";
import { browserTable } from "./browser/table.ts";
import type { Table } from "./harness.ts";
import { kernelTables } from "./kernel-tables.ts";
import { multigridTables } from "./multigrid-tables.ts";
import { extractionTable, jobTable, processTable, sweepTable } from "./process-tables.ts";
import { adaptiveTable, scalingTable } from "./run-tables.ts";
import { sphereTables } from "./sphere-tables.ts";

const [wanted, kernel] = process.argv.slice(2);
const parts: Record<string, () => Table[] | Promise<Table[]>> = {
  kernels: () => kernelTables(kernel),
  browser: browserTable,
  adaptive: adaptiveTable,
  boxes: () => boxTables(kernel),
  multigrid: multigridTables,
  sphere: sphereTables,
  extraction: extractionTable,
  scaling: scalingTable,
  jobs: () => jobTable(kernel),
  processes: processTable,
  sweep: sweepTable,
  accuracy: accuracyTable,
};
if (wanted !== undefined && !Object.hasOwn(parts, wanted)) {
  console.error(`There is no part ${wanted}. The parts are ${Object.keys(parts).join(", ")}.`);
  process.exit(2);
}

function markdown({ title, rows: [heading, ...rows] }: Table): string {
  const widths = heading.map((_, column) => Math.max(3, ...[heading, ...rows].map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [`${title}:`, "", ...[heading, widths.map((width) => "-".repeat(width)), ...rows].map(line), ""].join("\n");
}

console.log(
  `${cpus()[0]?.model ?? "Unknown processor"}, Node ${process.versions.node}. Medians, ± half the interquartile range.\n`,
);
for (const [name, part] of Object.entries(parts)) {
  if (wanted === undefined || wanted === name) for (const table of await part()) console.log(markdown(table));
}
