import { z } from "zod";
import { type Fault, fault } from "../../core/errors.ts";
import { choice, grouped, integer, real } from "../parameters.ts";
import { spinParameter } from "../particle/schema.ts";
import type { Problem } from "../problem.ts";
import { planStudy, resolutionConflicts, resolutionShape } from "./study.ts";
import { freeBoundaryStudy, SPECTRAL_VALUES, starStudy, teukolskyStudy } from "./systems.ts";

const teukolskyShape = grouped("Teukolsky fields", {
  spin: spinParameter("the hole's spin"),
  spinWeight: integer("the field's spin weight s", { atLeast: -2, atMost: 2, otherwise: "0" }).optional(),
  l: integer("the harmonic of the data", { atLeast: 0, atMost: 12, otherwise: "2" }).optional(),
  m: integer("its azimuthal number", { otherwise: "0" }).optional(),
  lmax: integer("the highest harmonic that is kept", {
    atLeast: 0,
    atMost: 40,
    otherwise: "l + 4, and more for each finer degree",
  }).optional(),
  stretch: real("how strongly the nodes gather at null infinity", {
    atLeast: 0,
    atMost: 12,
    otherwise: "6 for a duration above 20, else 0",
  }).optional(),
});

export const spectralSchema = z.object({
  system: choice("the equations", ["teukolsky", "star", "free-boundary"]).default("teukolsky"),
  duration: real("the time to solve for; for teukolsky, τ = t/4M", {
    above: 0,
    atMost: 1e5,
    otherwise: "10; 2 for the star; 1 for the free boundaries",
  }).optional(),
  kick: real("for the star: its first velocity over r", { atLeast: -100, atMost: 100, otherwise: "0.0435" }).optional(),
  ...teukolskyShape,
  ...resolutionShape,
});

function conflicts(given: Partial<z.output<typeof spectralSchema>>): Fault[] {
  const { system, duration = 0, spinWeight = 0, l = 2, m = 0, lmax = l } = given;
  const owners = [...Object.keys(teukolskyShape).map((key) => [key, "teukolsky"]), ["kick", "star"]];
  const faults = owners
    .filter(([key, owner]) => system && system !== owner && given[key as keyof typeof given] !== undefined)
    .map(([key, owner]) => fault(key, `${key} is for system = ${owner}.`));
  if (l < Math.max(Math.abs(spinWeight), Math.abs(m)))
    faults.push(
      fault("l", `l = ${l}: it must be at least |spinWeight| = ${Math.abs(spinWeight)} and |m| = ${Math.abs(m)}.`),
    );
  if (lmax < l) faults.push(fault("lmax", `lmax = ${lmax}: it must be at least l, which is ${l}.`));
  if (system === "free-boundary" && duration >= 4 / 3)
    faults.push(fault("duration", `duration = ${duration}: the boundaries meet at 4/3.`));
  return [...faults, ...resolutionConflicts(given)];
}

export const problem: Problem<typeof spectralSchema, typeof SPECTRAL_VALUES> = {
  name: "spectral",
  schema: spectralSchema,
  values: SPECTRAL_VALUES,
  conflicts,
  plan(given) {
    if (given.system === "free-boundary") {
      const filled = { duration: 1, slab: 1, ...given };
      return planStudy(freeBoundaryStudy(filled.duration, filled.slab), filled);
    }
    if (given.system === "star") {
      const filled = { duration: 2, slab: 0.5, kick: 0.0435, ...given };
      return planStudy(starStudy(filled.duration, filled.slab, filled.kick), filled);
    }
    const filled = {
      duration: 10,
      slab: Number(given.l) > 4 ? 1 : 2,
      spin: 0,
      spinWeight: 0,
      l: 2,
      m: 0,
      stretch: Number(given.duration) > 20 ? 6 : 0,
      ...given,
    };
    return planStudy(teukolskyStudy(filled.duration, filled.slab, filled, given.lmax), filled);
  },
};
