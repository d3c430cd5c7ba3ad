import type { Complex } from "../../core/complex.ts";
import { InputError } from "../../core/errors.ts";
import { short } from "../../core/text.ts";
import { equatorialParity, schwarzschildPotential } from "../../physics/potentials.ts";
import { circularOrbit, tortoise } from "../../physics/schwarzschild.ts";
import { pointSource, scalarChargeSource } from "../../physics/sources.ts";
import type { WaveEquation } from "../../solvers/characteristic/equation.ts";
import { userData, userPotential, userSource } from "./formulas.ts";
import { type EvolutionParameters, hasPulse } from "./schema.ts";

/** The physical problem that some parameters pose, whatever the grid. */
export interface Wave {
  readonly equation: WaveEquation;
  /** x on the worldline. */
  readonly position: number;
  /** The shortest length that is known beforehand to need resolving, apart from the potential's. */
  readonly scale: number;
  readonly title: string;
  /** The physical parameters whose defaults were filled in here. */
  readonly filled: Partial<EvolutionParameters>;
  readonly warnings: string[];
}

interface Pulse {
  readonly pulseCenter: number;
  readonly pulseWidth: number;
  readonly pulseAmplitude: number;
}

export function poseWave(given: EvolutionParameters): Wave {
  const { field, l, radius } = given;
  const orbit = radius === undefined ? undefined : circularOrbit(radius);
  const position = orbit ? tortoise(orbit.radius) : (given.position ?? 10);
  const m = given.m ?? (orbit ? l : 0);
  const parity = field === "gravity" ? (given.parity ?? equatorialParity(l, m)) : undefined;
  const charged = orbit !== undefined && given.source === undefined;

  const V =
    given.potential === undefined ? schwarzschildPotential(field, l, parity) : userPotential(given.potential, { l, m });
  const ownSource = given.source === undefined ? undefined : pointSource(userSource(given.source, { l, m }));
  const source = charged ? scalarChargeSource(orbit, l, m) : ownSource;

  // With nothing else to excite the field, there is a pulse.
  const pulse =
    hasPulse(given) || (!source && given.initialData === undefined) ? fillPulse(given, position) : undefined;
  const ownData = given.initialData === undefined ? undefined : userData(given.initialData, { l, m });
  const Ψ = pulse ? gaussianPulse(pulse, position) : ownData;

  const warnings: string[] = [];
  if (charged && (l + m) % 2 !== 0) {
    warnings.push("A charge in the equatorial plane does not excite modes with l + m odd: the source is zero.");
  }

  const medium = given.potential === undefined ? `${parity ?? ""} ${field} mode l = ${l}, m = ${m}` : "your potential";
  const causes = [
    charged && `a charge on the circular orbit r = ${short(orbit.radius)}`,
    ownSource && `your source at x = ${short(position)}`,
    pulse && `a pulse from x = ${short(pulse.pulseCenter)}`,
    ownData && "your initial data",
  ];
  const title = `${medium.trim()}, with ${causes.filter(Boolean).join(" and ")}`;

  return {
    equation: {
      potential: (ξ) => V(position + ξ),
      source,
      data: Ψ && ((rv, ru) => Ψ((rv + ru) / 2, position + (rv - ru) / 2)),
    },
    position,
    scale: Math.min(pulse?.pulseWidth ?? Infinity, charged ? 1 / Math.abs(m * orbit.frequency) : Infinity),
    title: title[0].toUpperCase() + title.slice(1),
    filled: { m, parity, position: orbit ? undefined : position, ...pulse },
    warnings,
  };
}

function fillPulse(given: EvolutionParameters, position: number): Pulse {
  const { pulseWidth = 2, pulseCenter = position + 8 * pulseWidth, pulseAmplitude = 1, size } = given;
  const arrival = Math.abs(pulseCenter - position);
  if (arrival > size) {
    const message =
      `pulseCenter = ${short(pulseCenter)}: the pulse would reach the worldline at t = ${short(arrival)}, after the ` +
      `domain ends. Move it nearer to x = ${short(position)}, or raise size from ${short(size)}.`;
    throw new InputError([{ parameter: "pulseCenter", message }]);
  }
  return { pulseCenter, pulseWidth, pulseAmplitude };
}

/** The pulse as it would be in flat space, moving towards the worldline. It enters through one initial face. */
function gaussianPulse(pulse: Pulse, position: number): (t: number, x: number) => Complex {
  const { pulseCenter, pulseWidth, pulseAmplitude } = pulse;
  const velocity = pulseCenter >= position ? -1 : 1;
  return (t, x) => ({
    re: pulseAmplitude * Math.exp(-0.5 * ((x - velocity * t - pulseCenter) / pulseWidth) ** 2),
    im: 0,
  });
}
