// Writes the kernels that are made from files of equations.
import { readFileSync, writeFileSync } from "node:fs";
import { pointwiseKernels } from "./pointwise.ts";
import { compileTensors } from "./tensors.ts";
import { OPERATIONS, type Term } from "./terms.ts";

const STRIDES = ["x", "y", "z"];

/** They are loaded from a table, which V8 does faster than it builds them. */
const constants: number[] = [];

function spelt(term: Term): string {
  switch (term.kind) {
    case "number":
      if (!constants.includes(term.value)) constants.push(term.value);
      return `v128.load(CONSTANTS + ${16 * constants.indexOf(term.value)})`;
    case "field":
      return `v128.load(state + ${term.field} * field)`;
    case "temporary":
      return `v128.load(KEPT + ${16 * term.slot})`;
    case "call":
      return `${term.name}(${spelt(term.operand)})`;
    case "derivative": {
      const [at, [a, b]] = [`state + ${term.field} * field`, term.axes.map((axis) => STRIDES[axis])];
      if (a === "x" && b === undefined) return `f64x2.mul(over12h, inline.always(firstAlongX(${at})))`;
      if (a === "x" && b !== "x") return `f64x2.mul(over144hh, mixedWithX(${at}, ${b}))`;
      if (b === undefined) return `f64x2.mul(over12h, inline.always(first(${at}, ${a})))`;
      if (a === b) return `f64x2.mul(over12hh, inline.always(second(${at}, ${a})))`;
      return `f64x2.mul(over144hh, mixed(${at}, ${a}, ${b}))`;
    }
    default:
      return `f64x2.${OPERATIONS[term.kind]}(${spelt(term.left)}, ${spelt(term.right)})`;
  }
}

const { slots, assignments } = compileTensors(readFileSync("assembly/cauchy/bssn.tensors", "utf8"));
// Every intermediate goes through memory: V8 would otherwise issue all the loads first, and spill each of them.
const lines = assignments.map(({ target, value }) => {
  const place = "rate" in target ? `rates + ${target.rate} * field` : `KEPT + ${16 * target.slot}`;
  return `  v128.store(${place}, ${spelt(value)});`;
});
writeFileSync(
  "assembly/cauchy/bssn.generated.ts",
  `// Made from bssn.tensors by scripts/generate-kernels.ts.
import { exp } from "../lanes";
import { first, firstAlongX, mixed, mixedWithX, second } from "./stencils";

const KEPT: usize = memory.data(${16 * slots}, 16);
const CONSTANTS: usize = memory.data<f64>([${constants.flatMap((value) => [value, value])}], 16);
const x: usize = 8;

export function bssnPair(
  rates: usize, state: usize, y: usize, z: usize, field: usize, over12h: v128, over12hh: v128, over144hh: v128,
): void {
${lines.join("\n")}
}
`,
);

const sources = ["cone", "worldtube", "scri", "robinson-trautman"].map((name) =>
  readFileSync(`assembly/extraction/${name}.tensors`, "utf8"),
);
const { assembly, listing } = pointwiseKernels(sources);
const NOTICE = "// Made from assembly/extraction/*.tensors by scripts/generate-kernels.ts.\n";
writeFileSync("assembly/extraction/pointwise.generated.ts", NOTICE + assembly);
writeFileSync("src/wasm/pointwise.generated.ts", NOTICE + listing);
