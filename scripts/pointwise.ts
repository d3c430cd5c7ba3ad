// Turns complex equations into kernels that work on fields point by point.
//
//   real a b     declares inputs that are real; any other name that a kernel does not define is a complex input
//   kernel f     begins the kernel f
//   a = …        defines a name within it; and with `out` in front, also stores it for later kernels
//
// ~a is a conjugate, and a' and a'' are spelt a1 and a2 outside the file. Indices are as in tensors.ts.
import { Notation } from "./tensors.ts";
import { is, number, OPERATIONS, type Term, type Value } from "./terms.ts";

class Kernel {
  readonly name: string;
  /** The fields that it reads or writes, in the order of its table. */
  readonly fields: string[] = [];
  readonly defined = new Map<string, Value>();
  private readonly lines: string[] = [];
  /** The variable of each term, and of each distinct expression. */
  private readonly variables = new Map<Term | string, string>();
  private readonly constants: number[];

  constructor(name: string, constants: number[]) {
    this.name = name;
    this.constants = constants;
  }

  /** Planes count from the first field's real part, to its imaginary part, and so on. */
  planeOf(key: string): number {
    if (!this.fields.includes(key)) this.fields.push(key);
    return 2 * this.fields.indexOf(key);
  }

  /** Both parts are computed before either is stored, since a field may be replaced in place. */
  store(key: string, value: Value): void {
    const parts = (is(value[1], 0) ? [value[0]] : value).map((term) => this.spelt(term));
    for (const [k, part] of parts.entries()) this.lines.push(`v128.store(${address(this.planeOf(key) + k)}, ${part});`);
  }

  private spelt(term: Term): string {
    if (term.kind === "number") {
      if (!this.constants.includes(term.value)) this.constants.push(term.value);
      return `v128.load(CONSTANTS, ${16 * this.constants.indexOf(term.value)})`;
    }
    if (!this.variables.has(term)) {
      const text = this.expressionOf(term);
      if (!this.variables.has(text)) {
        this.variables.set(text, `t${this.lines.length}`);
        this.lines.push(`const t${this.lines.length} = ${text};`);
      }
      this.variables.set(term, String(this.variables.get(text)));
    }
    return String(this.variables.get(term));
  }

  private expressionOf(term: Term): string {
    if (term.kind === "field") return `v128.load(${address(term.field)})`;
    if (term.kind === "call") return `${term.name}(${this.spelt(term.operand)})`;
    if (!("left" in term)) throw new Error(`A pointwise kernel has no ${term.kind}.`);
    return `f64x2.${OPERATIONS[term.kind]}(${this.spelt(term.left)}, ${this.spelt(term.right)})`;
  }

  get source(): string {
    const starts = this.fields.map(
      (_, k) => `const f${k} = load<usize>(table, ${8 * k}) + shell * load<usize>(table, ${8 * k + 4});`,
    );
    return `export function ${this.name}(table: usize, plane: usize, shells: usize): void {
  for (let shell: usize = 0; shell < shells; shell++) {
    ${starts.join("\n    ")}
    for (let re: usize = 0, im = plane; re < plane; re += 16, im += 16) {
      ${this.lines.join("\n      ")}
    }
  }
}
`;
  }
}

const address = (plane: number): string => `f${plane >> 1} + ${plane & 1 ? "im" : "re"}`;

/** AssemblyScript for the kernels, and TypeScript that lists the fields of each. */
export function pointwiseKernels(files: readonly string[]): { assembly: string; listing: string } {
  const [kernels, constants]: [Kernel[], number[]] = [[], []];
  for (const file of files) {
    const reals = new Set<string>();
    const notation = new Notation((key) => {
      const kernel = kernels[kernels.length - 1];
      const part = (k: number): Term => ({ kind: "field", field: kernel.planeOf(key) + k });
      return kernel.defined.get(key) ?? [part(0), reals.has(key.split("_")[0]) ? number(0) : part(1)];
    });
    const text = file
      .replaceAll("''", "2")
      .replaceAll("'", "1")
      .replace(/~([\p{L}\d_]+)/gu, "conj($1)")
      .replaceAll("~(", "conj(");
    for (const { keyword, name, components } of notation.statements(text)) {
      if (keyword === "real") for (const each of name.split(/\s+/)) reals.add(each);
      if (keyword === "kernel") kernels.push(new Kernel(name, constants));
      for (const [key, value] of components) {
        if (!value) continue;
        const [kernel, result] = [kernels[kernels.length - 1], value()];
        kernel.defined.set(key, result);
        if (keyword !== "out") continue;
        kernel.store(key, result);
        if (is(result[1], 0)) reals.add(key.split("_")[0]);
      }
    }
  }
  const table = `const CONSTANTS: usize = memory.data<f64>([${constants.flatMap((value) => [value, value])}], 16);`;
  const lists = JSON.stringify(Object.fromEntries(kernels.map(({ name, fields }) => [name, fields])));
  return {
    assembly: ['import { exp, log, sqrt } from "../lanes";', table, ...kernels.map(({ source }) => source)].join(
      "\n\n",
    ),
    listing: `export const POINTWISE = ${lists} as const;\n`,
  };
}
