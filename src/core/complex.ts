export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const ZERO: Complex = { re: 0, im: 0 };

export function toComplex(value: number | Complex): Complex {
  return typeof value === "number" ? { re: value, im: 0 } : value;
}

export const ONE: Complex = { re: 1, im: 0 };

export function conjugate(z: Complex): Complex {
  return { re: z.re, im: -z.im };
}

export function distance(a: Complex, b: Complex): number {
  return Math.hypot(a.re - b.re, a.im - b.im);
}

export function polar(radius: number, angle: number): Complex {
  return { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function scale(factor: number, z: Complex): Complex {
  return { re: factor * z.re, im: factor * z.im };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function divide(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return scale(1 / size, multiply(a, { re: b.re / size, im: -b.im / size }));
}

export function modulus(z: Complex): number {
  return Math.hypot(z.re, z.im);
}

export function isFiniteComplex(z: Complex): boolean {
  return Number.isFinite(z.re) && Number.isFinite(z.im);
}
