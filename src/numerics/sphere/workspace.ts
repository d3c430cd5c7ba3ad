import type { Pointer } from "../../wasm/kernels.ts";
import { POINTWISE } from "../../wasm/pointwise.generated.ts";
import type { PointwiseKernel } from "../../wasm/sphere-kernels.ts";
import { type Field, newField, type Sphere } from "./sphere.ts";

export type FieldName = (typeof POINTWISE)[PointwiseKernel][number];

const MOST_FIELDS = Math.max(...Object.values(POINTWISE).map((names) => names.length));

/** The fields that the equations name, each made when it is first asked for, and the means to run their kernels. */
export class Workspace {
  readonly fields: Readonly<Record<FieldName, Field>>;
  private readonly sphere: Sphere;
  private readonly shells: number;
  private readonly table: Pointer;

  /** A `given` field of one shell stands for the same values on all. */
  constructor(sphere: Sphere, shells: number, given: Partial<Record<FieldName, Field>> = {}) {
    this.sphere = sphere;
    this.shells = shells;
    this.table = sphere.arena.allocate(8 * MOST_FIELDS);
    this.fields = new Proxy({ ...given } as Record<FieldName, Field>, {
      get(made, name: FieldName) {
        made[name] ??= newField(sphere, shells);
        return made[name];
      },
    });
  }

  /** The components of a vector. */
  vector(stem: string): Field[] {
    return [0, 1, 2].map((axis) => this.fields[`${stem}_${axis}` as FieldName]);
  }

  /** The `standIns` take the place of fields for this call. */
  run(kernel: PointwiseKernel, standIns: Partial<Record<FieldName, Field>> = {}): void {
    const { arena, points } = this.sphere;
    const fields = POINTWISE[kernel].map((name) => standIns[name] ?? this.fields[name]);
    const { integers } = arena;
    for (const [k, { at, shells }] of fields.entries()) {
      integers[this.table / 4 + 2 * k] = at;
      integers[this.table / 4 + 2 * k + 1] = shells > 1 ? 16 * points : 0;
    }
    arena.kernels[kernel](this.table, 8 * points, this.shells);
  }
}
