import { listOver } from "../../core/collections.ts";
import type { Arena } from "../../wasm/arena.ts";
import { ON_SPHERES } from "../../wasm/equations.generated.ts";
import type { Pointer } from "../../wasm/kernels.ts";

/** `nx` cells from the vertex to scri in x = r/(1 + r), and `ny` from the equator to a pole in y = −cos θ. */
export type Grid = Readonly<Record<"nx" | "ny", number>>;

/** γ/sin²θ on the first cone. */
export type Shear = (x: number, y: number) => number;

const MARCH = ["bondiVertex", "bondiParallelogram", "bondiRedshift", "bondiShift", "bondiSources"] as const;

type Kernel = (typeof MARCH)[number] | "bondiMass";

/** The fields of which the old cone's values are needed. The others are overwritten shell by shell. */
const TWO_CONES = ["g", "S", "nodal", "radial"];

/** How assembly/bondi/bondi.tensors names a field's neighbours. */
const NEIGHBOUR = /^(.+?)(In|Out)?([PM])?(1)?$/;

/** Just within the longest stable step: Gómez, Papadopoulos and Winicour (1994), eq. (19), where the constant is 8. */
export function stableStep({ nx, ny }: Grid): number {
  return 7.5 / (nx * ny ** 2);
}

/** The fields of assembly/bondi on the latest cone and the one before. */
export class Cones {
  readonly grid: Grid;
  private readonly arena: Arena;
  private readonly du: number;
  /** Doubles in a shell, with its ghosts. */
  private readonly width: number;
  private readonly fields = new Map<string, Pointer>();
  /** Rows that are the same on every shell. */
  private readonly rows: ReadonlyMap<string, Pointer>;
  private readonly tables: readonly { march: Pointer; mass: Pointer }[];
  private latest = 0;

  constructor(arena: Arena, grid: Grid, du: number) {
    const { nx, ny } = grid;
    this.arena = arena;
    this.grid = grid;
    this.du = du;
    this.width = 2 * ny + 4;
    const row = (value: (j: number) => number): Pointer => arena.store(listOver(this.width, (k) => value(k - 1)));
    const constants = Object.entries({ nx, ny, du }).map(([name, value]) => [name, row(() => value)] as const);
    this.rows = new Map([...constants, ["y", row((j) => j / ny - 1)]]);
    this.tables = [0, 1].map((cone) => ({
      march: this.storeAddresses(MARCH.map((kernel) => this.tabulate(kernel, cone))),
      mass: this.tabulate("bondiMass", cone),
    }));
    for (let i = 0; i <= nx + 1; i++) this.view("x", i, 1).fill(i / nx);
    this.view("F", 0, 1).fill(1);
  }

  /** Takes the data, and solves the hypersurface equations. */
  start(shear: Shear): void {
    const { nx, ny } = this.grid;
    for (let i = 1; i <= nx; i++) {
      const shell = listOver(2 * ny + 1, (j) => shear(i / nx, j / ny - 1));
      this.view("g", i).set(shell);
    }
    this.fill(0);
  }

  step(): void {
    this.latest = 1 - this.latest;
    this.fill(this.du);
  }

  /** A field on a shell of the latest cone, from y = −1 to 1, and that many `ghosts` beyond. */
  view(name: string, shell: number, ghosts: 0 | 1 = 0): Float64Array {
    const first = this.address(name, this.latest) / 8 + shell * this.width;
    return this.arena.doubles.subarray(first + 1 - ghosts, first + this.width - 2 + 2 * ghosts);
  }

  /** Fills the fields `density` and `current`. */
  integrateMass(): void {
    this.arena.kernels.bondiMass(this.tables[this.latest].mass, 8 * this.width, 1, this.grid.nx + 1);
  }

  /** g is the whole state: the rest follows from it on the cone. */
  save(): Float64Array {
    return this.arena.read(this.address("g", this.latest), (this.grid.nx + 1) * this.width);
  }

  restore(saved: Float64Array): void {
    this.arena.doubles.set(saved, this.address("g", this.latest) / 8);
    this.fill(0);
  }

  private fill(du: number): void {
    const { latest, arena, grid } = this;
    const [g, oldG] = [latest, 1 - latest].map((cone) => this.address("g", cone));
    arena.kernels.marchBondiCone(this.tables[latest].march, g, oldG, grid.nx, grid.ny, du);
    for (const name of ["S", "radial"]) arena.kernels.extendBondiField(this.address(name, latest), grid.nx, grid.ny);
  }

  /** Of a field's vertex. It is made when first asked for, with a spare shell on each side for its neighbours. */
  private address(name: string, cone: number): Pointer {
    const key = TWO_CONES.includes(name) ? `${name} ${cone}` : name;
    const at = this.fields.get(key) ?? this.arena.store(new Float64Array((this.grid.nx + 4) * this.width));
    this.fields.set(key, at);
    return at + 8 * this.width;
  }

  /** The address and the stride between shells of each of a kernel's fields, when `cone` is the new one. */
  private tabulate(kernel: Kernel, cone: number): Pointer {
    const stride = 8 * this.width;
    const entries = ON_SPHERES[kernel].flatMap((full) => {
      const row = this.rows.get(full);
      if (row !== undefined) return [row, 0];
      const [, name, radial, angular, old] = NEIGHBOUR.exec(full) as RegExpExecArray;
      const shift = ({ In: -stride, Out: stride }[radial] ?? 0) + ({ P: 8, M: -8 }[angular] ?? 0);
      return [this.address(name, old ? 1 - cone : cone) + shift, stride];
    });
    return this.storeAddresses(entries);
  }

  private storeAddresses(list: readonly number[]): Pointer {
    const at = this.arena.allocate(4 * list.length);
    this.arena.integers.set(list, at / 4);
    return at;
  }
}
