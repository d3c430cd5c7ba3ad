import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { serveFolder } from "../../dist/io/node/static-server.js";
import { digits, ratioText, type Table } from "../harness.ts";
import { launchChromium } from "./chromium.ts";
import { services } from "./services.ts";

const ROUNDS = 5;

/** The page's benchmark tab in headless Chromium, in turns with the same code in Node. */
export async function browserTable(): Promise<Table[]> {
  const server = await serveFolder(fileURLToPath(new URL("../../dist/web", import.meta.url)), 0);
  const browser = await launchChromium();
  try {
    const rates = new Map<string, { node: number; chromium: number }[]>();
    for (let round = 0; round < ROUNDS; round++) {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/#benchmark`);
      await page.waitForSelector("[data-state=done]", { timeout: 120_000 });
      const shown = (await page.locator("td:nth-child(2)").allTextContents()).map(Number.parseFloat);
      await page.close();
      await services.kernels(undefined, ({ title, simd }) => {
        rates.set(title, [
          ...(rates.get(title) ?? []),
          { node: Number.parseFloat(simd), chromium: Number(shown.shift()) },
        ]);
      });
    }
    const median = (values: number[]): number => values.sort((a, b) => a - b)[ROUNDS >> 1];
    const rows = [...rates].map(([title, rounds]) => [
      title,
      digits(median(rounds.map(({ node }) => node))),
      digits(median(rounds.map(({ chromium }) => chromium))),
      ratioText(median(rounds.map(({ node, chromium }) => chromium / node))),
    ]);
    const title = `Millions a second, in Node and in Chromium ${browser.version()}`;
    return [{ title, rows: [["kernel", "Node", "Chromium", "ratio"], ...rows] }];
  } finally {
    await browser.close();
    server.close();
  }
}
