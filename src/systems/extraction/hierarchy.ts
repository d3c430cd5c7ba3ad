import { clearField, copyField, type Field, rootMeanSquare, type Sphere } from "../../numerics/sphere/sphere.ts";
import type { Workspace } from "../../numerics/sphere/workspace.ts";

/** The kernels that write the source of each radial equation: Einstein's, or the truncation of Bishop et al. (1996). */
const SOURCES = {
  full: { β: "betaEquation", Q: "qEquation", U: "uEquation", W: "wEquation", Φ: "phiEquation" },
  "quasi-spherical": { β: "truncatedBeta", Q: "truncatedQ", U: "truncatedU", W: "truncatedW", Φ: "truncatedPhi" },
} as const;

export type Equations = keyof typeof SOURCES;
export type Unknown = keyof typeof SOURCES.full;

/** Each unknown f obeys a f − z ∂f/∂z = source with this a; or where it is 0, ∂f/∂z = source. */
export const POLE_ORDERS: Readonly<Record<Unknown, number>> = { β: 0, Q: 2, U: 0, W: 2, Φ: 1 };

/** The equation for Φ is of Volterra's kind, so its iteration always converges: in three or four rounds if J is small. */
const ITERATION_TOLERANCE = 1e-13;
const MOST_ROUNDS = 60;

/** The fields at scri from which the waves follow. J1 is ∂J/∂ρ, and Φ1 is its rate. */
export type AtScri = Readonly<Record<"J" | "J1" | "Φ1" | "U" | "β", Field>>;

/**
 * The hierarchy of assembly/extraction/cone.tensors, from J to ∂J/∂u. It solves a whole cone at once or one shell at
 * a time, as a subclass differentiates and integrates along the rays.
 */
export abstract class Hierarchy {
  readonly fields: Workspace["fields"];
  protected readonly sphere: Sphere;
  protected readonly volume: Workspace;
  private readonly equations: Equations;

  constructor(sphere: Sphere, volume: Workspace, equations: Equations) {
    this.sphere = sphere;
    this.volume = volume;
    this.fields = volume.fields;
    this.equations = equations;
  }

  /** Writes f′ = ∂f/∂ρ into `out`, and returns that. */
  protected abstract slope(out: Field, f: Field): Field;

  /** Writes the solution of one radial equation into its field. For Φ it is called again with a better source. */
  protected abstract integrate(unknown: Unknown, source: Field): void;

  protected writeSource(unknown: Unknown): void {
    this.volume.run(SOURCES[this.equations][unknown]);
  }

  /** J, its two radial derivatives, and ð and ð̄ of J and J′ must be in `fields`. */
  protected solveHierarchy(): void {
    const { fields: f } = this;
    this.writeSource("β");
    this.integrate("β", f.betaSource);
    this.differentiate(f.β, 0, f.β1, f.B);
    this.differentiate(f.β1, 0, this.slope(f.slope, f.β1), f.B1);

    this.writeSource("Q");
    this.integrate("Q", f.qSource);

    this.writeSource("U");
    this.integrate("U", f.uSource);
    this.differentiate(f.U, 1, f.U1, f.eU, f.bU);
    this.differentiate(f.U1, 1, this.slope(f.slope, f.U1), f.eU1, f.bU1);
    this.differentiate(f.B, 1, f.B1, f.eB, f.bB);
    this.differentiate(f.ν, 1, f.ν1, undefined, f.bν);

    this.writeSource("W");
    this.integrate("W", f.wSource);

    this.writeSource("Φ");
    this.solveForΦ();
  }

  /** ð and ð̄ at fixed r, which need f′ since the shells are not spheres of one r. */
  protected differentiate(f: Field, spin: number, slope: Field, eth: Field | undefined, ethBar?: Field): void {
    this.sphere.differentiate(f, spin, eth, ethBar);
    if (eth) this.volume.run("ethAtFixedRadius", { derivative: eth, slope });
    if (ethBar) this.volume.run("ethBarAtFixedRadius", { derivative: ethBar, slope });
  }

  private solveForΦ(): void {
    const { volume, fields: f, sphere } = this;
    copyField(sphere, f.iteratedSource, f.phiSource);
    clearField(sphere, f.coupling);
    const target = ITERATION_TOLERANCE * rootMeanSquare(sphere, f.phiSource);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.integrate("Φ", f.iteratedSource);
      volume.run("phiIteration");
      if (!(rootMeanSquare(sphere, f.change) > target)) return;
    }
  }
}
