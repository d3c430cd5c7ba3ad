// Expands equations in index notation into a list of scalar assignments, which a target language then spells out.
import { type Expression, parseFormula } from "../src/numerics/formula/parse.ts";
import { FUNCTIONS, number, operate, real, realPartOnly, type Term, type Value } from "./terms.ts";

export interface Assignment {
  /** The field whose rate this is, or else the temporary that it fills. */
  readonly target: { readonly rate: number } | { readonly slot: number };
  readonly value: Term;
}

type Binding = Readonly<Record<string, number>>;

const indicesIn = (name: string): string[] => [...(name.split("_")[1] ?? "")];

const valuesOf = (name: string, binding: Binding): number[] =>
  indicesIn(name).map((letter) => binding[letter] ?? Number(letter));

/** The index letters of an expression that are not summed within it. */
function freeIndices(expression: Expression): string[] {
  const once = (letters: string[]): string[] =>
    letters.filter((letter) => /\D/.test(letter) && letters.indexOf(letter) === letters.lastIndexOf(letter));
  switch (expression.kind) {
    case "number":
      return [];
    case "name":
      return once(indicesIn(expression.name));
    case "call":
      return once([...indicesIn(expression.name), ...freeIndices(expression.args[0])]);
    case "negate":
      return freeIndices(expression.operand);
    case "binary": {
      const [left, right] = [freeIndices(expression.left), freeIndices(expression.right)];
      if (expression.operator === "*" || expression.operator === "/") return once([...left, ...right]);
      if (expression.operator === "^") return [];
      if (left.toSorted().join() !== right.toSorted().join())
        throw new Error(`A sum has the indices ${left} and ${right}.`);
      return left;
    }
  }
}

function bindings(letters: readonly string[], start: Binding): Binding[] {
  return letters.reduce(
    (all, letter) => all.flatMap((each) => [0, 1, 2].map((value) => ({ ...each, [letter]: value }))),
    [start],
  );
}

/** The components of names in index notation, and the expansion of formulas in them. */
export class Notation {
  private readonly unsymmetric = new Set<string>();
  private readonly lookUp: (key: string) => Value;
  private readonly differentiate: ((operand: Value, axes: number[]) => Value) | undefined;

  /** A component's key is its stem and then its indices, as in γ_01. */
  constructor(lookUp: (key: string) => Value, differentiate?: (operand: Value, axes: number[]) => Value) {
    this.lookUp = lookUp;
    this.differentiate = differentiate;
  }

  /** Each statement begins on a line that is not indented: a keyword perhaps, a name, and perhaps "=" and a formula. */
  *statements(
    text: string,
  ): Generator<{ keyword?: string; name: string; components: [key: string, value?: () => Value][] }> {
    for (const statement of text.replace(/#.*/g, "").split(/\n(?=\S)/)) {
      const [, keyword, name, formula] = /^(?:([a-z]+) (?!=))?([^=]*[^=\s])\s*(?:=(.*))?$/s.exec(statement) ?? [];
      if (name === undefined) continue;
      if (keyword === "unsymmetric") this.unsymmetric.add(name.split("_")[0]);
      const expression = formula === undefined ? undefined : parseFormula(formula);
      if (expression && freeIndices(expression).sort().join() !== indicesIn(name).sort().join())
        throw new Error(`The two sides of ${name} have different indices.`);
      const distinct = new Map(bindings(indicesIn(name), {}).map((each) => [this.keyOf(name, each), each]));
      yield {
        keyword,
        name,
        components: [...distinct].map(([key, each]) => [key, expression && (() => this.expand(expression, each))]),
      };
    }
  }

  private keyOf(name: string, binding: Binding): string {
    const [[stem], values] = [name.split("_"), valuesOf(name, binding)];
    if (values.length === 0) return stem;
    return `${stem}_${(this.unsymmetric.has(stem) ? values : [...values.slice(0, -2), ...values.slice(-2).sort()]).join("")}`;
  }

  private expand(expression: Expression, binding: Binding): Value {
    switch (expression.kind) {
      case "number":
        return real(number(expression.value));
      case "negate":
        return operate("-", real(number(0)), this.expand(expression.operand, binding));
      case "name": {
        if (expression.name === "i") return [number(0), number(1)];
        if (!expression.name.startsWith("ε_")) return this.lookUp(this.keyOf(expression.name, binding));
        const [i, j, k] = valuesOf(expression.name, binding);
        return real(number(((j - i) * (k - j) * (k - i)) / 2 + 0));
      }
      case "call": {
        const { name, args } = expression;
        const operand = this.expand(args[0], binding);
        if (Object.hasOwn(FUNCTIONS, name)) return FUNCTIONS[name](operand);
        if (!this.differentiate) throw new Error(`There is no function ${name}.`);
        return this.differentiate(operand, valuesOf(name, binding).sort());
      }
      case "binary": {
        const { operator, left, right } = expression;
        if (operator === "^") {
          if (right.kind !== "number" || freeIndices(left).length > 0)
            throw new Error("Only a scalar has powers, and whole ones.");
          return Array(right.value)
            .fill(this.expand(left, binding))
            .reduce((product, base) => operate("*", product, base));
        }
        const summed =
          operator === "*" ? freeIndices(left).filter((letter) => freeIndices(right).includes(letter)) : [];
        return bindings(summed, binding)
          .map((each) => operate(operator, this.expand(left, each), this.expand(right, each)))
          .reduce((sum, term) => operate("+", sum, term));
      }
    }
  }
}

/** Real evolution equations, with the keywords `field` and `rate`, and d_i for a derivative. */
export function compileTensors(text: string): { fields: number; slots: number; assignments: Assignment[] } {
  const known = new Map<string, Term>();
  const assignments: Assignment[] = [];
  let [fields, slots] = [0, 0];

  function keep(key: string, value: Term): Value {
    assignments.push({ target: { slot: slots }, value });
    known.set(key, { kind: "temporary", slot: slots++ });
    return lookUp(key);
  }
  function lookUp(key: string): Value {
    const term = known.get(key);
    if (!term) throw new Error(`${key} is not defined.`);
    return real(term);
  }
  function fieldOf([term]: Value): number {
    if (term.kind !== "field") throw new Error("Only a field has derivatives and a rate.");
    return term.field;
  }
  function differentiate(operand: Value, axes: number[]): Value {
    const key = `d${axes.join("")} ${fieldOf(operand)}`;
    return known.has(key) ? lookUp(key) : keep(key, { kind: "derivative", field: fieldOf(operand), axes });
  }

  for (const { keyword, components } of new Notation(lookUp, differentiate).statements(text)) {
    for (const [key, value] of components) {
      if (!value) known.set(key, { kind: "field", field: fields++ });
      else if (keyword !== "rate") keep(key, realPartOnly(value()));
      else assignments.push({ value: realPartOnly(value()), target: { rate: fieldOf(lookUp(key)) } });
    }
  }
  return { fields, slots, assignments };
}
