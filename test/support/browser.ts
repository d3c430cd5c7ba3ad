import { onTestFinished } from "vitest";
import { CHROMIUM, launchChromium } from "../../bench/browser/chromium.ts";
import { needs } from "./helpers.ts";

let starting = null;

/** For afterAll. */
export async function closeBrowser() {
  await (await starting)?.close();
}

/** A page in a fresh profile, with all that it complains of and all that it fetches. */
export async function newPage(context, options = {}) {
  needs(context, [CHROMIUM]);
  starting ??= launchChromium();
  const profile = await (await starting).newContext({ reducedMotion: "reduce", ...options });
  onTestFinished(() => profile.close());
  const [errors, requests] = [[], []];
  profile.on("console", (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()));
  profile.on("weberror", (failure) => errors.push(String(failure.error())));
  profile.on("request", (request) => requests.push(request.url()));
  return { page: await profile.newPage(), errors, requests };
}
