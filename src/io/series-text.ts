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
