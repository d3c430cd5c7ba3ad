import { mapValues } from "../../core/collections.ts";
import { openSphere, type SphereGrid } from "../../numerics/sphere/backends.ts";
import { Modes } from "../../numerics/sphere/modes.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { type Field, newField, type Sphere } from "../../numerics/sphere/sphere.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { AtScri } from "./hierarchy.ts";
import { BONDI_NAMES, newBondiData, SPINS, type Worldtube, type WorldtubeOn } from "./worldtube.ts";

const SPINS_AT_SCRI = { J: 2, J1: 2, Φ1: 2, U: 1, β: 0 } as const;

/** A recorder takes a field and two of its derivatives to modes at once. */
const RECORDED_SHELLS = 3;

/** The cones may be on any grid. The worldtube's data and the inertial frame at scri are always in harmonics. */
export class Spheres {
  readonly cone: Sphere;
  readonly harmonic: SpectralSphere;
  private readonly modes: Modes;
  private readonly copies = new Map<string, Field>();

  /** Without `patches` the two are one. */
  constructor(arena: Arena, lmax: number, shells: number, patches?: SphereGrid) {
    this.harmonic = new SpectralSphere(arena, lmax, patches ? RECORDED_SHELLS : shells);
    this.cone = patches ? openSphere(arena, patches) : this.harmonic;
    this.modes = new Modes(arena, lmax);
  }

  /** A shell of the cone on the harmonic grid. It lasts until the next of the same name. */
  toHarmonic(name: string, f: Field, spin: number): Field {
    const { cone, harmonic, copies } = this;
    if (cone === harmonic) return f;
    const out = copies.get(name) ?? newField(harmonic);
    copies.set(name, out);
    harmonic.synthesise(out, cone.analyse(f, spin, this.modes), spin);
    return out;
  }

  cutToHarmonic(cut: AtScri): AtScri {
    return mapValues(cut, (field, name) => this.toHarmonic(name, field, SPINS_AT_SCRI[name]));
  }

  openWorldtube(worldtubeOn: WorldtubeOn): Worldtube {
    const { cone, harmonic, modes } = this;
    const worldtube = worldtubeOn(harmonic);
    if (cone === harmonic) return worldtube;
    const data = newBondiData(harmonic);
    const firstJ = newField(harmonic);
    const toCone = (out: Field, f: Field, spin: number): void =>
      cone.synthesise(out, harmonic.analyse(f, spin, modes), spin);
    return {
      write(out, u, z) {
        worldtube.write(data, u, z);
        for (const name of BONDI_NAMES) toCone(out[name], data[name], SPINS[name]);
      },
      firstCone:
        worldtube.firstCone &&
        ((out, u, z) => {
          worldtube.firstCone?.(firstJ, u, z);
          toCone(out, firstJ, 2);
        }),
    };
  }
}
