import { gzipSync, zlibSync } from "fflate";
import type { Rgb } from "./colours.ts";

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: Iterable<number>): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  // A gzip stream ends with the CRC-32 that PNG wants, little-endian, and then its length.
  const checksum = gzipSync(Uint8Array.from(body), { level: 0 }).slice(-8, -4).reverse();
  return [...bigEndian(body.length - 4), ...body, ...checksum];
}

/**
 * A picture as a data address, made without a canvas, since a report is drawn in Node.
 * `shades` index the palette, by rows from the top.
 */
export function pngAddress(width: number, shades: Uint8Array, palette: readonly Rgb[]): string {
  const height = shades.length / width;
  // Each row begins with its filter, which is none.
  const rows = new Uint8Array(height * (width + 1));
  for (let row = 0; row < height; row++)
    rows.set(shades.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const bytes = [
    ...[137, 80, 78, 71, 13, 10, 26, 10],
    ...chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0]),
    ...chunk("PLTE", palette.flat()),
    ...chunk("IDAT", zlibSync(rows)),
    ...chunk("IEND", []),
  ];
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""))}`;
}
