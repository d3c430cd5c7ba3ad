// Real arithmetic as a graph, and complex arithmetic on pairs of such graphs. Parts that are 0 fold away.

export type Term =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "field"; readonly field: number }
  | { readonly kind: "temporary"; readonly slot: number }
  | { readonly kind: "derivative"; readonly field: number; readonly axes: readonly number[] }
  | { readonly kind: "call"; readonly name: string; readonly operand: Term }
  | { readonly kind: Operator; readonly left: Term; readonly right: Term };

type Operator = "+" | "-" | "*" | "/";

export const OPERATIONS: Record<Operator, string> = { "+": "add", "-": "sub", "*": "mul", "/": "div" };

export const number = (value: number): Term => ({ kind: "number", value });
export const is = (term: Term, value: number): boolean => term.kind === "number" && term.value === value;
const isNegation = (term: Term): term is Term & { right: Term } => term.kind === "-" && is(term.left, 0);
const negated = (term: Term): Term => (isNegation(term) ? term.right : combine("-", number(0), term));

function combine(kind: Operator, left: Term, right: Term): Term {
  if (left.kind === "number" && right.kind === "number") {
    const [a, b] = [left.value, right.value];
    return number({ "+": a + b, "-": a - b, "*": a * b, "/": a / b }[kind]);
  }
  if (kind === "/" && right.kind === "number") return combine("*", number(1 / right.value), left);
  if (kind === "/" && is(left, 0)) return left;
  if (kind === "*") {
    if (right.kind === "number") return combine("*", right, left);
    if (is(left, 0) || is(left, 1)) return is(left, 0) ? left : right;
    if (is(left, -1)) return negated(right);
    if (isNegation(left)) return negated(combine("*", left.right, right));
    if (isNegation(right)) return negated(combine("*", left, right.right));
  }
  if ((kind === "+" || kind === "-") && isNegation(right)) return combine(kind === "+" ? "-" : "+", left, right.right);
  if (kind === "+" && is(left, 0)) return right;
  return (kind === "+" || kind === "-") && is(right, 0) ? left : { kind, left, right };
}

export type Value = readonly [re: Term, im: Term];

export const real = (term: Term): Value => [term, number(0)];

export function realPartOnly([re, im]: Value): Term {
  if (!is(im, 0)) throw new Error("A value is complex where it must be real.");
  return re;
}

export function operate(kind: Operator, [a, b]: Value, [c, d]: Value): Value {
  if (kind === "/") return [combine("/", a, realPartOnly([c, d])), combine("/", b, c)];
  if (kind !== "*") return [combine(kind, a, c), combine(kind, b, d)];
  return [combine("-", combine("*", a, c), combine("*", b, d)), combine("+", combine("*", a, d), combine("*", b, c))];
}

const ofReal =
  (name: string) =>
  (z: Value): Value =>
    real({ kind: "call", name, operand: realPartOnly(z) });

export const FUNCTIONS: Readonly<Record<string, (z: Value) => Value>> = {
  conj: ([re, im]) => [re, negated(im)],
  Re: ([re]) => real(re),
  Im: ([, im]) => real(im),
  abs2: ([re, im]) => real(combine("+", combine("*", re, re), combine("*", im, im))),
  exp: ofReal("exp"),
  log: ofReal("log"),
  sqrt: ofReal("sqrt"),
};
