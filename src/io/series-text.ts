import type { Result, Series } from "../core/result.ts";

/** Columns for numpy and gnuplot. The `#` header has the input and the conventions, and ends with the column names. */
export function seriesText(result: Result, { description, columns }: Series): Uint8Array {
  const header = [
    `nullcone ${result.version}, format ${result.format}: ${result.problem}`,
    // JSON keeps a formula's line breaks from ending the comment.
    `parameters: ${JSON.stringify(result.parameters)}`,
    ...result.conventions,
    description,
    Object.keys(columns).join(" "),
  ];
  const values = Object.values(columns);
  // A long waveform is tens of megabytes, so each row goes straight to its bytes. 17 significant digits preserve a double.
  const encoder = new TextEncoder();
  const [head, width] = [encoder.encode(header.map((line) => `# ${line}\n`).join("")), 25 * values.length];
  const bytes = new Uint8Array(head.length + width * values[0].length);
  bytes.set(head);
  for (let row = 0; row < values[0].length; row++) {
    const line = values.map((column) => column[row].toExponential(16).padStart(24)).join(" ");
    encoder.encodeInto(`${line}\n`, bytes.subarray(head.length + row * width));
  }
  return bytes;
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
