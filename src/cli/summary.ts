import { formatBytes } from "../core/limits.ts";
import type { Result } from "../core/result.ts";
import { formatCost, formatEstimate, isSmall, tableCells } from "../io/format.ts";
import type { Plan } from "../problems/problem.ts";

/** Rows of text in aligned, indented columns. */
export function aligned(rows: readonly string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const widths = (rows[0] ?? []).map((_, column) => width(column));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("   ")}`.trimEnd())
    .join("\n");
}

export function resultSummary(result: Result): string {
  const values = Object.entries(result.values).map(([name, estimate]) => [
    name,
    formatEstimate(estimate),
    result.labels[name],
  ]);
  const entries = Object.entries(result.tables);
  const tables = entries.filter(([, rows]) => isSmall(rows)).map(([, rows]) => aligned(tableCells(rows)));
  const large = entries.filter(([, rows]) => rows.length > 0 && !isSmall(rows)).map(([name]) => name);
  const pointer = large.length > 0 ? [`Tables, with --json or --out: ${large.join(", ")}.`] : [];
  const closing = [...result.notes, ...pointer, `Cost: ${formatCost(result.cost)}.`].join("\n");
  return `${[result.title, aligned(values), ...tables, closing].join("\n\n")}\n`;
}

export function planSummary({ parameters, memory, warnings }: Plan): string {
  const rows = Object.entries(parameters).map(([name, value]) => [name, JSON.stringify(value)]);
  const closing = [...warnings.map((warning) => `warning: ${warning}`), `Expected memory: ${formatBytes(memory)}.`];
  return `The input is valid.\n\n${aligned(rows)}\n\n${closing.join("\n")}\n`;
}
