import { addField, copyField, type Field, newField, type Sphere } from "../../numerics/sphere/sphere.ts";

/** A null cell is stable while a ð̄ð stays above −2. This leaves a margin. */
const LONGEST_PLAIN = 1.9;

/**
 * The Laplacian on patches has eigenvalues that lie off the real axis by up to a fifth of their size. A Chebyshev
 * polynomial that is scaled by its value at the cosh of this stays below 1 on an ellipse that holds them all.
 */
const ELLIPSE = 0.25;

/** On the real axis it then swings by no more than 1 over the cosh of this, which keeps the result above −2. */
const SWING = 2.3;

/** g(y) = T_s(ν + b y)/T_s(ν) = 1 + y + κy² + …, which is small for y from −`range` to about −2. */
interface Polynomial {
  readonly stages: number;
  readonly ν: number;
  readonly b: number;
  readonly κ: number;
  readonly range: number;
}

function describePolynomial(stages: number): Polynomial {
  const angle = Math.max(ELLIPSE, SWING / stages);
  const ν = Math.cosh(angle);
  const b = Math.sinh(angle) / (stages * Math.tanh(stages * angle));
  return { stages, ν, b, κ: ((b * stages) ** 2 - ν * b) / (2 * Math.sinh(angle) ** 2), range: (1 + ν) / b };
}

/**
 * The term a ð̄ðχ of a null cell. Beside a vertex a is of order 1 however small the step, and that term would be unstable.
 * So wherever it is too large for the grid, y = a ð̄ð is replaced by (g − 1) − κ(g − 1)², which differs from it by a term
 * in y³ and stays between −2 and 0. The step is then free of the limit Δu ≤ Δr Δ² of Gómez et al. (1997), eq. (23).
 */
export class AngularTerm {
  private readonly sphere: Sphere;
  private readonly stiffness: number;
  private readonly work: readonly Field[];
  private readonly polynomials = [describePolynomial(2)];

  constructor(sphere: Sphere, stiffness: number) {
    this.sphere = sphere;
    this.stiffness = stiffness;
    this.work = [0, 1, 2, 3].map(() => newField(sphere));
  }

  addTo(out: Field, χ: Field, a: number): void {
    const { sphere, polynomials } = this;
    const [laplacian, change] = this.work;
    const reach = a * this.stiffness;
    if (reach <= LONGEST_PLAIN) {
      sphere.differentiateTwice(laplacian, χ, 0, 1, -1);
      addField(sphere, out, 1, laplacian, a);
      return;
    }
    let index = 0;
    while (polynomials[index].range < reach) polynomials[++index] ??= describePolynomial(index + 2);
    const polynomial = polynomials[index];
    copyField(sphere, change, χ);
    for (const weight of [1, -polynomial.κ]) {
      addField(sphere, change, -1, this.applyPolynomial(change, a, polynomial), 1);
      addField(sphere, out, 1, change, weight);
    }
  }

  /** g(a ð̄ð) f. Each term of the recurrence is divided by its value at ν, which would overflow. */
  private applyPolynomial(f: Field, a: number, { stages, ν, b }: Polynomial): Field {
    const { sphere } = this;
    const [laplacian] = this.work;
    let [earlier, latest] = this.work.slice(2);
    copyField(sphere, latest, f);
    for (let stage = 1, ratio = ν; stage <= stages; stage++) {
      const next = 1 / (2 * ν - ratio);
      const twice = stage === 1 ? 1 : 2;
      sphere.differentiateTwice(laplacian, latest, 0, 1, -1);
      addField(sphere, earlier, stage === 1 ? 0 : -ratio * next, latest, twice * ν * next);
      addField(sphere, earlier, 1, laplacian, twice * a * b * next);
      [earlier, latest] = [latest, earlier];
      ratio = next;
    }
    return latest;
  }
}
