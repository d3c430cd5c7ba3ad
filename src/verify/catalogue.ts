import { cases as bondiEnergy } from "./bondi/energy.ts";
import { cases as bondiScheme } from "./bondi/scheme.ts";
import { cases as bondiWorldtube } from "./bondi/worldtube.ts";
import { cases as berger } from "./cauchy/berger.ts";
import { cases as mongwane } from "./cauchy/mongwane.ts";
import type { Case } from "./checks.ts";
import { cases as collapse } from "./collapse.ts";
import { cases as converge } from "./converge.ts";
import { cases as critical } from "./critical.ts";
import { cases as adaptiveMultigrid } from "./elliptic/adaptive.ts";
import { cases as holes } from "./elliptic/holes.ts";
import { cases as evolve } from "./evolve.ts";
import { cases as extractionByDifferences } from "./extract/differences.ts";
import { cases as parallelogram } from "./extract/parallelogram.ts";
import { cases as spectralExtraction } from "./extract/spectral.ts";
import { cases as circular } from "./flux/circular.ts";
import { cases as eccentric } from "./flux/eccentric.ts";
import { cases as kerr } from "./flux/kerr.ts";
import { cases as layer } from "./flux/layer.ts";
import { cases as initialData } from "./initial-data.ts";
import { cases as ringdown } from "./ringdown.ts";
import { cases as robinsonTrautman } from "./robinson-trautman.ts";
import { cases as scalarOnBackgrounds } from "./scalar-cones/backgrounds.ts";
import { cases as scalarWithGravity } from "./scalar-cones/gravity.ts";
import { cases as selfForce } from "./self-force.ts";
import { cases as spectral } from "./spectral.ts";
import { cases as sphereOperators } from "./sphere/operators.ts";
import { cases as sphereWave } from "./sphere/wave.ts";
import { cases as waveform } from "./waveform/orbits.ts";

/** Every case of `nullcone verify`, under the name of the problem or the method that it tests. */
export const catalogue: Readonly<Record<string, readonly Case[]>> = {
  evolve,
  flux: [...circular, ...eccentric, ...layer, ...kerr],
  "self-force": selfForce,
  ringdown,
  waveform,
  collapse,
  critical,
  cauchy: [...berger, ...mongwane],
  "initial-data": initialData,
  elliptic: [...adaptiveMultigrid, ...holes],
  extract: [...spectralExtraction, ...extractionByDifferences, ...parallelogram],
  sphere: [...sphereOperators, ...sphereWave],
  "robinson-trautman": robinsonTrautman,
  bondi: [...bondiScheme, ...bondiEnergy, ...bondiWorldtube],
  "scalar-cones": [...scalarOnBackgrounds, ...scalarWithGravity],
  spectral,
  converge,
};
