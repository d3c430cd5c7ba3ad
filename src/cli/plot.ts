import { Command } from "commander";
import { readResult, writeFigures, writeReport } from "../run/output.ts";
import { EXIT } from "./exit.ts";

/** `nullcone plot DIR`. */
export async function plotCommand(args: string[]): Promise<number> {
  const command = new Command("nullcone plot")
    .description("redraw the report of a finished run, and write each figure as SVG in its folder figures/")
    .argument("<folder>", "the run's --out")
    .exitOverride()
    .parse(args, { from: "user" });
  const [directory] = command.args;
  const result = readResult(directory);
  const paths = [await writeReport(directory, result), ...(await writeFigures(directory, result))];
  process.stdout.write(`${paths.join("\n")}\n`);
  return EXIT.done;
}
