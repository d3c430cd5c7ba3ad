import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { movingHole } from "../dist/physics/solutions/worldtubes.js";
import { sampleTables, worldtubeBytes } from "../dist/verify/extract/sample-files.js";
import { digits, measure, ratioText, speedUp, type Table, timedAsync } from "./harness.ts";
import { ADAPTIVE } from "./run-tables.ts";

// What is measured in processes of its own.

const LIBRARY = JSON.stringify(new URL("../dist/index.js", import.meta.url).href);
const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(process.uptime(), (userCPUTime + systemCPUTime) / 1e6, (maxRSS * 1024) / 1e6);
})`;

async function node(...args: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, args)).stdout;
}

/** Any numbers that it prints; and then seconds on the clock, seconds of CPU and megabytes at the peak. */
async function measureUsage(...args: string[]): Promise<number[]> {
  return (await node("--import", REPORT_USAGE, ...args)).trim().split(/\s+/).map(Number);
}

function freshCall(problem: string, parameters: object, threads = 1): Promise<number[]> {
  const call = `await (await import(${LIBRARY})).${problem}(${JSON.stringify(parameters)}, { threads: ${threads} })`;
  const script = `const { converged, cost } = ${call};
    if (!converged) throw new Error("The run fell short of its tolerance.");
    console.log(cost.seconds);`;
  return measureUsage("--input-type=module", "-e", script);
}

export async function jobTable(only = ""): Promise<Table[]> {
  const jobs: [string, string, object][] = [
    ["adaptive test", "evolve", ADAPTIVE],
    ["the same on a domain of 4000", "evolve", { ...ADAPTIVE, size: 4000 }],
    [
      "flux (2,2) at r = 7.9456 from zero data, to 1e-9",
      "flux",
      { radius: 7.9456, l: 2, m: 2, start: "zero", tolerance: 1e-9 },
    ],
    ["flux l ≤ 20 there, to 1e-8", "flux", { radius: 7.9456, lmax: 20 }],
    ["self-force at r = 10, to 1e-6", "selfForce", { radius: 10 }],
    ["flux l = 2 at p = 8.75, e = 0.764, to 1e-6", "flux", { p: 8.75456059, e: 0.76412402, l: 2, tolerance: 1e-6 }],
    ["ringdown, l = 2", "ringdown", {}],
    ["waveform l ≤ 4 at p = 8, e = 0.6, to 1e-6", "waveform", { p: 8, e: 0.6 }],
    ["collapse of a Gaussian shell, to 1e-3", "collapse", {}],
    ["a field about a hole on ingoing cones, to 1e-4", "collapse", { holeMass: 0.5, tolerance: 1e-4 }],
    ["a 2D wave on two adaptive levels", "cauchy", {}],
    [
      "initial data for the binary QC-0, to 1e-4",
      "initialData",
      {
        punctures: [1, -1].map((side) => ({
          mass: 0.453,
          position: [side * 1.168642873, 0, 0],
          momentum: [0, side * 0.3331917498, 0],
        })),
      },
    ],
    ["a 2D Bratu problem, to 1e-4", "elliptic", { dimensions: 2, source: "1.5*exp(u)" }],
    ["Kerr: flux (2,2) at spin 0.9, r = 6, to 1e-8", "flux", { field: "scalar", spin: 0.9, radius: 6, l: 2, m: 2 }],
    ["Kerr: self-force there, to 1e-6", "selfForce", { spin: 0.9, radius: 6 }],
    ["Kerr: gravitational ringdown (2,2) at spin 0.9", "ringdown", { spin: 0.9, m: 2 }],
    ["Kerr: a scalar field to τ = 10, spectrally, to 1e-8", "spectral", { spin: 0.9 }],
    ["Robinson–Trautman, to 1e-8", "robinsonTrautman", {}],
    ["a strong axisymmetric wave, to 0.02", "bondi", {}],
    ["scalar cones about a hole, to 1e-4", "scalarCones", {}],
    ["scalar cones there on the cubed sphere, to 5e-3", "scalarCones", { sphere: "cubed", tolerance: 5e-3 }],
    ["scalar cones with gravity, to 1e-3", "scalarCones", { background: "self-gravitating" }],
    ["a quadrupole's burst by the parallelogram", "extract", { analytic: "quadrupole", scheme: "parallelogram" }],
    ["critical: A*, Δ and γ of a Gaussian shell", "critical", { center: 1, width: 0.25, outerRadius: 4 }],
  ];
  const rows: string[][] = [];
  for (const [title, problem, parameters] of jobs.filter(([name]) => name.includes(only)))
    rows.push([title, ...(await freshCall(problem, parameters)).map(digits)]);
  return [
    {
      title: "Jobs on one thread, each in a fresh process, error estimates included",
      rows: [["job", "seconds solving", "in all", "CPU seconds", "peak MB"], ...rows],
    },
  ];
}

export async function processTable(): Promise<Table[]> {
  const sum = (threads: number): Promise<unknown> => freshCall("flux", { radius: 10, lmax: 60 }, threads);
  const sums = [() => sum(1), () => sum(2), () => Promise.all([sum(1), sum(1)])];
  const [one, two, apart] = await measure(
    sums.map((run) => ({ time: timedAsync(run), isSlow: true })),
    3,
  );
  const starts = [() => node("-e", "0"), () => node(COMMAND, "--help")];
  const [bare, help] = await measure(starts.map((run) => ({ time: timedAsync(run) })));
  const rows = [
    ["", "seconds", "ratio"],
    ["flux l ≤ 60, on one thread", digits(one.median), ""],
    ["on two threads", digits(two.median), `${ratioText(speedUp(two, one))} as fast`],
    ["twice over, in two processes at once", digits(apart.median), `${ratioText(2 * speedUp(apart, one))} as fast`],
    ["node -e 0", digits(bare.median), ""],
    ["nullcone --help", digits(help.median), `${ratioText(speedUp(bare, help))} as long`],
  ];
  return [{ title: "Threads and start-up", rows }];
}

/** A sweep into a folder, beside a plain loop over the library that does the same work and keeps nothing. */
export async function sweepTable(): Promise<Table[]> {
  const points = 10_000;
  const loop = `const { evolve } = await import(${LIBRARY});
    for (let k = 1; k <= ${points}; k++) await evolve({ radius: 10 + k / 1000, size: 4, step: 0.25, levels: 0, order: 2 });`;
  const flags = "sweep evolve --radius 10.001:20:0.001 --size 4 --step 0.25 --levels 0 --order 2 --quiet";
  const folder = mkdtempSync(join(tmpdir(), "nullcone-"));
  try {
    const [alone, , loopMemory] = await measureUsage("--input-type=module", "-e", loop);
    const rows = [
      ["", "seconds", "peak MB", "overhead, thread-ms a point"],
      ["a loop over the library", digits(alone), digits(loopMemory), ""],
    ];
    for (const threads of ["1", "2"]) {
      const [seconds, , memory] = await measureUsage(
        COMMAND,
        ...flags.split(" "),
        "--threads",
        threads,
        "--out",
        join(folder, threads),
      );
      const overhead = (1000 * (Number(threads) * seconds - alone)) / points;
      rows.push([`sweep --out --threads ${threads}`, ...[seconds, memory, overhead].map(digits)]);
    }
    return [{ title: `${points} small evolutions`, rows }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** From a file of the metric up to l = 16, on the default grid of lmax 20 and 15 radial points. */
export async function extractionTable(): Promise<Table[]> {
  const length = 60;
  const times = Array.from({ length: 4 * length + 1 }, (_, k) => k / 4);
  const folder = mkdtempSync(join(tmpdir(), "nullcone-"));
  try {
    const path = join(folder, "CceR0100.h5");
    writeFileSync(
      path,
      await worldtubeBytes(
        await sampleTables(movingHole(2), 100, times, { form: "metric", order: "rising", lmax: 16 }),
      ),
    );
    const rows = [["errors", "CPU seconds for each M", "peak MB"]];
    for (const errors of ["coarser", "none"]) {
      const [, , seconds, memory] = await freshCall("extract", { worldtube: [path], errors });
      rows.push([errors, digits(seconds / length), digits(memory)]);
    }
    return [{ title: `Extraction over ${length} M from radius 100`, rows }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
