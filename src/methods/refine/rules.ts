// Every constant by which differences between resolutions become an error bar, and by which a climb is given up.
// Unless a reason says otherwise, each is from experiment: seeded runs against exact or far finer solutions.

/** How one method's ladder of resolutions is judged. */
export interface Rule {
  /** The finer rung's error is this times its change from the rung before, if three rungs show that the changes fall so fast. */
  readonly share: number;
  /** A change is taken to be at least the one before it over this, lest two rungs agree by chance. */
  readonly fastestFall?: number;
  /** For rungs that divide a spacing: the order of the scheme. `share` then multiplies Richardson's estimate. */
  readonly order?: number;
  /** Rungs that an estimate takes: 2 if left out, and 1 if each rung holds a comparison of its own. */
  readonly fewestRungs?: number;
  /** Whether to answer with the rung of least error, and not the last. */
  readonly keepsBest?: boolean;
  /** Give up when `times` rungs in a row have each cut the error by less than `gain`, once the solution is resolved. */
  readonly stall?: { readonly gain: number; readonly times: number };
  /** Give up when the part of the error that refinement lessens is this share of the rest. */
  readonly floor?: number;
}

/** The rules. Those that depend on a choice of method are functions of it. */
export const RULES = {
  /** A hierarchy played back ×2, ×4, …: twice Richardson's estimate. Below round-off a finer grid only adds more. */
  playback: (order: number): Rule => ({ share: 2, order, fewestRungs: 3, floor: 1 }),
  /** A circular orbit's mode. On slices a rung gains a factor 8 or more, but junk from zero data blurs the change. */
  circularOnSlices: (start: "steady" | "zero"): Rule => ({ ...CIRCULAR, share: start === "steady" ? 1 : 2 }),
  circularOnNullGrid: (order: number): Rule => ({ ...CIRCULAR, share: nullGridShare(order) }),
  /** A mode of any orbit. On slices each rung has about a tenth of the last one's error. */
  movingOnSlices: (): Rule => ({ ...MOVING, share: 0.5 }),
  movingOnNullGrid: (order: number): Rule => ({ ...MOVING, share: nullGridShare(order) }),
  /** More multipoles in a self-force. Once the modes' own errors dominate, they help too slowly to be worth having. */
  modeSum: { share: 1, fewestRungs: 1, stall: { gain: 1.5, times: 1 } },
  /** A finer grid cannot lessen the scatter of a fit, so it stops at a change of half of that. */
  ringdown: { share: 1, keepsBest: true, floor: 1 / 12 },
  /** At second order the change is three times the error. The margin covers the jitter of placing levels afresh. */
  collapse: { share: 1, fastestFall: 4, fewestRungs: 3 },
  /** Spectral errors fall so fast that the change is all the coarser rung's. One that no longer halves is round-off. */
  spectralSlabs: { share: 1, stall: { gain: 2, times: 1 } },
  /** Beside a hole the largest error falls unevenly, so no more is assumed than that it falls threefold. */
  uniformElliptic: (order: number): Rule => ({
    share: 1 / 2,
    fastestFall: 2 ** (order + 1),
    stall: { gain: 1, times: 1 },
  }),
  /**
   * Harmonics or Chebyshev points, a third more on each rung. The change is the coarser rung's error; but with a kink the
   * errors fall slowly and unevenly.
   */
  spectralCones: (hasKinks: boolean): Rule => ({
    share: hasKinks ? 3 : 1,
    fastestFall: hasKinks ? 3 : undefined,
    fewestRungs: 3,
    floor: 1,
  }),
  /**
   * Axisymmetric cones, extrapolated from pairs of grids. The vertex and the poles leave an error of third order, and a
   * kink one of first.
   */
  bondi: (hasKinks: boolean): Rule => ({ share: 3, order: hasKinks ? 1 : 3, fewestRungs: 3 }),
  /** Patches on the sphere: thrice Richardson's estimate, since their edges keep the first grids from their order. */
  patches: (order: number): Rule => ({ share: 3, order, fewestRungs: 3, floor: 1 }),
  /** Each rung extrapolates from two pairs of meshes, and its change is that between the two extrapolations. */
  multigrid: { share: 1, fewestRungs: 1 },
} as const;

/** A rung that does not halve the error has reached round-off, or the noise of the evolution. */
const CIRCULAR = { keepsBest: true, stall: { gain: 2, times: 1 } };

/** Refining and waiting for junk take turns, so either may gain little once. */
const MOVING = { keepsBest: true, stall: { gain: 1.5, times: 2 } };

/** Three times Richardson's estimate for a halved step, since the first grids have not reached their order. */
function nullGridShare(order: number): number {
  return order === 2 ? 1 : 0.2;
}

/** Above these errors a poor gain may only mean that the solution is not yet resolved. All but the last are relative. */
export const RESOLVED = { circular: 1e-6, moving: 1e-3, uniformElliptic: 1e-6, spectralSlabs: 1e-9 } as const;

/** Relative errors that no resolution lessens. */
export const NOISE = {
  /** Of a circular orbit's amplitudes at infinity and the horizon, and of its field at the particle. */
  galerkin: { far: 6e-13, near: 2e-15 },
  collocation: { far: 3e-12, near: 2e-14 },
  characteristic: { far: 1e-11, near: 1e-12 },
  kerr: { far: 2e-12, near: 4e-15 },
  /** Of a static mode, which is a ratio of two hypergeometric series. */
  staticMode: 8 * Number.EPSILON,
  /** What each of the modes that a spin couples has of the strongest. */
  sharedByCoupledModes: 2 * Number.EPSILON,
  /** The drift of a periodic state under time stepping, against the field at the particle. */
  stepping: 1e-11,
  /** Of a mode of any orbit, against its peak. */
  movingOnSlices: 1e-12,
  movingOnNullGrid: 1e-10,
  /** What ending a plunge's source just outside the horizon leaves on a null grid, by comparison with collocation. */
  plungeOnNullGrid: 3e-4,
  fittedFrequency: 1e-11,
  spectralSlabs: 1e-13,
  /** Of energies and waves on null cones, against the scale that their tolerance has. */
  onCones: 1e-12,
} as const;

/** Factors on evidence of an error other than the change between rungs. */
export const MARGIN = {
  /** On the movement of a fitted frequency with its window. Neighbouring windows share most of their bias. */
  scatterOfFit: 6,
  /** On the bound of what junk leaves in a waveform, which is of first order in M and guesses the orbit's past. */
  junkLeft: 2,
  /** On what one more point changes in an interpolation. */
  interpolation: 2,
  /** On what other samples change in the mass of the data on an ingoing cone. At a kink the finest keep a tenth of the error. */
  coneMass: 2,
  /** On the error of a user's equation at some places, for those between them. */
  betweenProbes: 1.5,
  /** On that again where the source has a kink or a feature as sharp, at which the error peaks within one cell. */
  kink: 1.7,
  /** A grid that only just sees a feature errs by at most this share of the feature's effect. */
  barelySeen: 1 / 4,
  /** On the error at some places on a Dirichlet wall, for those between them. */
  wall: 1.25,
  /** Two extrapolations may agree by chance, so the last correction over this is counted too. */
  extrapolation: 10,
  /** On the sum of the changes to come, when they are seen to fall more slowly than a rule expects. */
  slowFall: 1.5,
  /** On the errors of the echoing period and the mass exponents, whose estimates on coarse grids share a bias. */
  threshold: 1.5,
  /** On the gap between two spheres, which is measured at the coarsest steps and grows a little at finer ones. */
  coarseSteps: 1.5,
  /** A spectral solve aims this far below its tolerance, which leaves room for round-off. */
  spectralGoal: 2,
} as const;

/** Changes that fall more slowly than at this order, or not at all, are taken to fall at it: the bar is then 5 changes or more. */
export const LOWEST_ORDER = 1 / 4;

/** The end of a worldline is judged over this last part of it, so that a chance zero of the error cannot mislead. */
export const END_FRACTION = 0.05;
