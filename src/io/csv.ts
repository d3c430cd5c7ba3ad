import type { Row } from "../core/result.ts";

/** RFC 4180. A spreadsheet takes text that begins with = + - or @ for a formula, so that gains a leading apostrophe. */
function field(cell: Row[string]): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A label fills a first column, so that the tables of several runs can be joined. */
export function tableCsv(rows: readonly Row[], label?: string): string {
  const labelled = label === undefined ? rows : rows.map((row): Row => ({ label, ...row }));
  const names = Object.keys(labelled[0] ?? {});
  const lines = [names, ...labelled.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.map(field).join(",")}\r\n`).join("");
}
