import { type Result, type Series, seriesOfRows } from "../core/result.ts";
import { quoted } from "../core/text.ts";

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

/** A number as JavaScript, numpy or gnuplot writes it, or else undefined. */
function readNumber(word: string): number | undefined {
  if (/^[-+]?nan$/i.test(word)) return Number.NaN;
  const value = Number(word.replace(/inf(inity)?$/i, "Infinity"));
  return Number.isNaN(value) ? undefined : value;
}

/** The header is the comments above the first row. Later comments, such as a row that is struck out, are passed over. */
export function readSeriesText(text: string): Series {
  const header: string[] = [];
  const rows: number[][] = [];
  let names: string[] = [];
  for (const [index, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const line = untrimmed.trim();
    if (line === "") continue;
    if (line.startsWith("#")) {
      const comment = line.slice(1).trim();
      const words = comment.split(/\s+/);
      if (rows.length > 0 || comment === "" || words.every((word) => readNumber(word) !== undefined)) continue;
      header.push(comment);
      names = words;
      continue;
    }
    if (names.length === 0) break;
    const row = line.split("#")[0].trim().split(/\s+/).map(readNumber);
    if (row.length !== names.length || row.includes(undefined))
      throw new Error(`line ${index + 1} does not hold a number for each of the columns ${quoted(names.join(" "))}`);
    rows.push(row as number[]);
  }
  if (names.length === 0) throw new Error("it has no header that names the columns");
  return seriesOfRows(header.at(-2) ?? "", names, rows);
}
