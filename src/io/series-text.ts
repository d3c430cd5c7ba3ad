import type { Result, Series } from "../core/result.ts";

/** Columns for numpy and gnuplot. The `#` header has the input and the conventions, and ends with the column names. */
export function seriesText(result: Result, { description, columns }: Series): string {
  const header = [
    `nullcone ${result.version}, format ${result.format}: ${result.problem}`,
    // JSON keeps a formula's line breaks from ending the comment.
    `parameters: ${JSON.stringify(result.parameters)}`,
    ...result.conventions,
    description,
    Object.keys(columns).join(" "),
  ];
  const values = Object.values(columns);
  // 17 significant digits preserve a double.
  const rows = Array.from(values[0], (_, row) =>
    values.map((column) => column[row].toExponential(16).padStart(24)).join(" "),
  );
  return `${[...header.map((line) => `# ${line}`), ...rows].join("\n")}\n`;
}

export function readSeriesText(text: string): Series {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== "");
  const header = lines.filter((line) => line.startsWith("#")).map((line) => line.slice(1).trim());
  const names = header.at(-1)?.split(" ") ?? [];
  const rows = lines.filter((line) => !line.startsWith("#")).map((line) => line.trim().split(/\s+/));
  const isNumber = (word: string): boolean => word === "NaN" || !Number.isNaN(Number(word));
  const broken = rows.findIndex((row) => row.length !== names.length || !row.every(isNumber));
  if (names.length === 0) throw new Error("it has no header");
  if (broken >= 0) throw new Error(`row ${broken + 1} does not hold ${names.length} numbers`);
  const columns = names.map((name, k) => [name, Float64Array.from(rows, (row) => Number(row[k]))]);
  return { description: header.at(-2) ?? "", columns: Object.fromEntries(columns) };
}
