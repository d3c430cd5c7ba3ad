// Expands equations in index notation into a list of scalar assignments, which a target language then spells out.
import { type Expression, parseFormula } from "../src/numerics/formula/parse.ts";

export type Term =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "field"; readonly field: number }
  | { readonly kind: "temporary"; readonly slot: number }
  | { readonly kind: "derivative"; readonly field: number; readonly axes: readonly number[] }
  | { readonly kind: "exp"; readonly operand: Term }
  | { readonly kind: "+" | "-" | "*" | "/"; readonly left: Term; readonly right: Term };

export interface Assignment {
  /** The field whose rate this is, or else the temporary that it fills. */
  readonly target: { readonly rate: number } | { readonly slot: number };
  readonly value: Term;
}

type Binding = Readonly<Record<string, number>>;

const number = (value: number): Term => ({ kind: "number", value });
const is = (term: Term, value: number): boolean => term.kind === "number" && term.value === value;
const isNegation = (term: Term): term is Term & { right: Term } => term.kind === "-" && is(term.left, 0);

function combine(kind: "+" | "-" | "*" | "/", left: Term, right: Term): Term {
  if (left.kind === "number" && right.kind === "number") {
    const [a, b] = [left.value, right.value];
    return number({ "+": a + b, "-": a - b, "*": a * b, "/": a / b }[kind]);
  }
  if (kind === "/" && right.kind === "number") return combine("*", number(1 / right.value), left);
  if (kind === "*") {
    if (right.kind === "number") return combine("*", right, left);
    if (is(left, 0) || is(left, 1)) return is(left, 0) ? left : right;
    if (is(left, -1)) return combine("-", number(0), right);
    if (isNegation(left)) return combine("-", number(0), combine("*", left.right, right));
  }
  if (kind === "+" && isNegation(right)) return combine("-", left, right.right);
  if (kind === "+" && is(left, 0)) return right;
  return (kind === "+" || kind === "-") && is(right, 0) ? left : { kind, left, right };
}

const indicesIn = (name: string): string[] => [...(name.split("_")[1] ?? "")];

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

export function compileTensors(text: string): { fields: number; slots: number; assignments: Assignment[] } {
  const known = new Map<string, Term>();
  const unsymmetric = new Set<string>();
  const assignments: Assignment[] = [];
  let [fields, slots] = [0, 0];

  const valuesOf = (name: string, binding: Binding): number[] =>
    indicesIn(name).map((letter) => binding[letter] ?? Number(letter));
  function keyOf(name: string, binding: Binding): string {
    const [[stem], values] = [name.split("_"), valuesOf(name, binding)];
    return `${stem}_${(unsymmetric.has(stem) ? values : [...values.slice(0, -2), ...values.slice(-2).sort()]).join("")}`;
  }
  function keep(key: string, value: Term): Term {
    assignments.push({ target: { slot: slots }, value });
    known.set(key, { kind: "temporary", slot: slots++ });
    return lookUp(key);
  }
  function lookUp(key: string): Term {
    const term = known.get(key);
    if (!term) throw new Error(`${key} is not defined.`);
    return term;
  }
  function fieldOf(term: Term): number {
    if (term.kind !== "field") throw new Error("Only a field has derivatives and a rate.");
    return term.field;
  }

  function expand(expression: Expression, binding: Binding): Term {
    switch (expression.kind) {
      case "number":
        return number(expression.value);
      case "negate":
        return combine("-", number(0), expand(expression.operand, binding));
      case "name": {
        if (!expression.name.startsWith("ε_")) return lookUp(keyOf(expression.name, binding));
        const [i, j, k] = valuesOf(expression.name, binding);
        return number(((j - i) * (k - j) * (k - i)) / 2 + 0);
      }
      case "call": {
        const operand = expand(expression.args[0], binding);
        if (expression.name === "exp") return { kind: "exp", operand };
        const [field, axes] = [fieldOf(operand), valuesOf(expression.name, binding).sort()];
        const key = `d${axes.join("")} ${field}`;
        return known.get(key) ?? keep(key, { kind: "derivative", field, axes });
      }
      case "binary": {
        const { operator, left, right } = expression;
        if (operator === "^") throw new Error("Write a power as a product.");
        const summed =
          operator === "*" ? freeIndices(left).filter((letter) => freeIndices(right).includes(letter)) : [];
        return bindings(summed, binding)
          .map((each) => combine(operator, expand(left, each), expand(right, each)))
          .reduce((sum, term) => combine("+", sum, term));
      }
    }
  }

  for (const statement of text.replace(/#.*/g, "").split(/\n(?=\S)/)) {
    const [, keyword, name, formula] = /^(?:(field|rate|unsymmetric) )?(\S+)(?: =(.*))?/s.exec(statement) ?? [];
    if (name === undefined) continue;
    if (keyword === "unsymmetric") unsymmetric.add(name.split("_")[0]);
    const expression = formula === undefined ? undefined : parseFormula(formula);
    if (expression && freeIndices(expression).sort().join() !== indicesIn(name).sort().join()) {
      throw new Error(`The two sides of ${name} have different indices.`);
    }
    for (const [key, binding] of new Map(bindings(indicesIn(name), {}).map((each) => [keyOf(name, each), each]))) {
      if (!expression) known.set(key, { kind: "field", field: fields++ });
      else if (keyword !== "rate") keep(key, expand(expression, binding));
      else assignments.push({ value: expand(expression, binding), target: { rate: fieldOf(lookUp(key)) } });
    }
  }
  return { fields, slots, assignments };
}
