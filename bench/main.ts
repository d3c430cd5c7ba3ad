// npm run bench. It times the built package in dist/, which is what users run.
import { cpus } from "node:os";
import { aligned } from "../dist/cli/summary.js";
import { withArena } from "../dist/wasm/arena.js";
import { kernelTable } from "./kernel-table.ts";
import { memoryTable, runTable } from "./run-table.ts";

console.log(
  `${cpus()[0]?.model ?? "Unknown processor"}, Node ${process.versions.node}. Medians, ± half the interquartile range.\n`,
);
for (const table of [kernelTable, runTable, memoryTable]) console.log(`${aligned(await withArena(table))}\n`);
