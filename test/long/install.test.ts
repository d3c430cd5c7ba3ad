import { execFile } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build, createServer, preview } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { closeBrowser, newPage } from "../support/browser.ts";
import { expectRelative, needs, ROOT, scratch } from "../support/helpers.ts";

/** As from a user's shell, and not from within `npm test`, whose own project npm would take for the current one. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name)),
);
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;

const PROGRAM = `import { flux, type Result } from "nullcone";
const result: Result = await flux({ radius: 10, lmax: 3 }, { threads: 2 });
console.log(result.values.energyFluxInfinity.value);
// @ts-expect-error The parameters are typed.
export const wrong = () => flux({ field: "sound" });
`;

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
import { flux } from "nullcone";
const { values } = await flux({ radius: 10, lmax: 3 });
document.body.innerHTML = "<output>" + values.energyFluxInfinity.value + "</output>";
</script>`;

afterAll(closeBrowser);

async function installed(source) {
  const folder = scratch();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return folder;
}

async function packed() {
  const folder = scratch();
  await run(ROOT, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

async function expectWorking(folder) {
  const job = ["run", "node_modules/nullcone/examples/thornburg.toml", "--out", "out", "--json"];
  const { values } = JSON.parse(await run(folder, "npx", "--no", "--", "nullcone", ...job));
  expectRelative(values.particleAmplitude.value, 0.3227556, 1e-6);
  expect(readdirSync(join(folder, "out"))).toEqual(expect.arrayContaining(["series.h5", "report.html"]));
  for (const file of ["problem.schema.json", "dist/web/index.html"]) {
    expect(existsSync(join(folder, "node_modules/nullcone", file)), file).toBe(true);
  }

  writeFileSync(join(folder, "program.ts"), PROGRAM);
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  await run(folder, process.execPath, compiler, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
  expectRelative(Number(await run(folder, process.execPath, "program.js")), 6.04e-5, 0.01);
}

test("the packed package works in an empty folder, and in a Vite project with no configuration", async (context) => {
  const root = await installed(await packed());
  await expectWorking(root);

  const { page, errors } = await newPage(context);
  writeFileSync(join(root, "index.html"), PAGE);
  const address = { host: "127.0.0.1", port: 0 };
  const project = { root, logLevel: "error", server: address, preview: address };
  await build(project);
  for (const serve of [() => preview(project), async () => (await createServer(project)).listen()]) {
    const server = await serve();
    onTestFinished(() => server.close());
    await page.goto(server.resolvedUrls.local[0]);
    expectRelative(Number(await page.textContent("output")), 6.04e-5, 0.01);
  }
  expect(errors).toEqual([]);
});

test("the last commit works, installed from git", async (context) => {
  needs(context, ["git"]);
  if (!existsSync(join(ROOT, ".git"))) context.skip("needs a git checkout");
  await expectWorking(await installed(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`));
});
