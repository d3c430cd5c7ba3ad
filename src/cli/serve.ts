import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { InputError } from "../core/errors.ts";
import { quoted } from "../core/text.ts";
import { reasonFor } from "../io/node/files.ts";
import { serveFolder } from "../io/node/static-server.ts";
import { EXIT } from "./exit.ts";

const PAGE = fileURLToPath(new URL("../web", import.meta.url));
const USUAL_PORT = 8642;

async function listening(port: string | undefined): Promise<Server> {
  if (port === undefined) return serveFolder(PAGE, USUAL_PORT).catch(() => serveFolder(PAGE, 0));
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError(`--port ${quoted(port)}: it must be a whole number from 0 to 65535.`);
  }
  return serveFolder(PAGE, Number(port)).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== "listen") throw error;
    throw new InputError(`--port ${port}: ${reasonFor(error)}. Choose another, or leave it out.`);
  });
}

/** `nullcone serve`. */
export async function serveCommand(args: string[]): Promise<number> {
  const command = new Command("nullcone serve")
    .description("serve the laboratory, a page that solves every problem in your browser, to this machine alone")
    .option("--port <number>", `the port; 0 is any free one (default: ${USUAL_PORT}, if it is free)`)
    .addHelpText("after", `\nTo publish the page, copy this folder to any web server:\n  ${PAGE}`)
    .exitOverride()
    .parse(args, { from: "user" });
  const server = await listening(command.opts().port);
  const stopped = Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  const { address, port } = server.address() as AddressInfo;
  process.stdout.write(`The laboratory is at http://${address}:${port}/ until you press Ctrl-C.\n`);
  await stopped;
  server.close().closeAllConnections();
  return EXIT.done;
}
