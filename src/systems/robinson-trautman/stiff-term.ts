import { Modes } from "../../numerics/sphere/modes.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { addField, copyField, type Field, newField, type Sphere } from "../../numerics/sphere/sphere.ts";

/** The operator ð̄²ð² = ∇²(∇² + 2) on scalars, which makes the Robinson–Trautman equation stiff. */
export interface StiffTerm {
  /** Writes ð²f and ð̄²ð²f. */
  differentiate(f: Field, twice: Field, fourTimes: Field): void;
  /** Replaces f by about (1 + τ ð̄²ð²)⁻¹ f. With τ = 0 it only drops what the grid has no equation for. */
  invert(f: Field, τ: number): void;
}

const eigenvalue = (l: number): number => (l - 1) * l * (l + 1) * (l + 2);

function inHarmonics(sphere: SpectralSphere): StiffTerm {
  const modes = new Modes(sphere.arena, sphere.lmax);
  const root = (l: number): number => Math.sqrt(eigenvalue(l));
  return {
    differentiate(f, twice, fourTimes) {
      sphere.analyse(f, 0, modes).scale(root);
      sphere.synthesise(twice, modes, 2);
      modes.scale(root);
      sphere.synthesise(fourTimes, modes, 0);
    },
    invert(f, τ) {
      sphere.analyse(f, 0, modes).scale((l) => 1 / (1 + τ * eigenvalue(l)));
      sphere.synthesise(f, modes, 0);
    },
  };
}

/** Chebyshev's iteration cuts the residual by this factor. More would cost more than it saves of GMRES. */
const REDUCTION = 4;

/** On patches 1 + τ∇⁴ is inverted as (1 − √τ ∇²)², which is within a factor 2 of it, and far better conditioned. */
function onPatches(sphere: Sphere): StiffTerm {
  const [laplacian, residual, change] = [0, 1, 2].map(() => newField(sphere));

  /** f becomes about (1 − area ∇²)⁻¹ f, by Chebyshev's iteration on the interval of that operator's eigenvalues. */
  function smooth(f: Field, area: number): void {
    const halfWidth = (area * sphere.stiffness) / 2;
    const middle = 1 + halfWidth;
    const rounds = Math.acosh(REDUCTION) / Math.acosh(middle / halfWidth);
    copyField(sphere, residual, f);
    addField(sphere, change, 0, f, 1 / middle);
    copyField(sphere, f, change);
    for (let round = 1, ratio = halfWidth / middle; round < rounds; round++) {
      sphere.differentiateTwice(laplacian, change, 0, 1, -1);
      addField(sphere, residual, 1, change, -1);
      addField(sphere, residual, 1, laplacian, area);
      const next = 1 / ((2 * middle) / halfWidth - ratio);
      addField(sphere, change, next * ratio, residual, (2 * next) / halfWidth);
      addField(sphere, f, 1, change, 1);
      ratio = next;
    }
  }

  return {
    differentiate(f, twice, fourTimes) {
      sphere.differentiateTwice(twice, f, 0, 1, 1);
      sphere.differentiateTwice(laplacian, f, 0, 1, -1);
      sphere.differentiateTwice(fourTimes, laplacian, 0, 1, -1);
      addField(sphere, fourTimes, 1, laplacian, 2);
    },
    invert(f, τ) {
      for (let pass = 0; pass < 2; pass++) smooth(f, Math.sqrt(τ));
    },
  };
}

export function stiffTermOn(sphere: Sphere): StiffTerm {
  return sphere instanceof SpectralSphere ? inHarmonics(sphere) : onPatches(sphere);
}
