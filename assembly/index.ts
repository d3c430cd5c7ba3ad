// The exports of the one module. The build gives them their TypeScript types, in src/wasm/kernels.generated.ts.
export { extendBondiField, marchBondiCone } from "./bondi/march";
export { combineBoxes, gatherBilinear, largestOfFields, resampleAxis } from "./boxes/transfers";
export { addViscosity, advectionFlux, burgersFlux, eulerFlux } from "./cauchy/fluxes";
export { addDissipation, radiate, waveRates } from "./cauchy/rates";
export { accretionRates, moveRays } from "./collapse/accretion";
export { advanceDoubleNull, estimateDoubleNull, integrateMass, mostCompact } from "./collapse/double-null";
export { advanceIngoing, integrateMetric } from "./collapse/ingoing";
export { advanceDiamond2, estimateDiamond2 } from "./diamond/order2";
export { advanceDiamond4, estimateDiamond4 } from "./diamond/order4";
export * from "./equations.generated";
export { alongGenerators } from "./extraction/generators";
export { kerrEdges, kerrRates } from "./galerkin/kerr";
export { galerkinFluxes, galerkinInterior } from "./galerkin/moving";
export { injectPoints } from "./interpolation/inject";
export { applyMolecule } from "./interpolation/molecule";
export { collocationSources } from "./jumps/collocation";
export { extendJumps, recurrenceScratch } from "./jumps/recurrence";
export { jumpAtPlaces, shiftExpansion } from "./jumps/series";
export { multiplyMatrices } from "./linear/dense";
export { factorPivoted, solvePivoted } from "./linear/pivoted";
export { factorShifted, solveFactored } from "./linear/skyline";
export { multiplySpans } from "./linear/spans";
export { applyRows, fillGuards, relaxRows } from "./multigrid/boundaries";
export {
  applyLaplacian,
  multiplyArrays,
  prepareRelaxation,
  punctureSource,
  relaxColour,
  sumProducts,
} from "./multigrid/relaxation";
export { findFlaggedRuns } from "./null-slices/flags";
export { shadowErrors } from "./null-slices/shadow";
export { addTerms } from "./spacetime/terms";
export { butterfly, sumOrders } from "./sphere/fourier";
export {
  addDissipationOnPatches,
  addSecondOrderOnPatches,
  firstOrderOnPatches,
  interpolateOnPatches,
  turnOntoPatches,
} from "./sphere/patches";
export { addScaled, combineVectors } from "./stepping/combine";
export { rungeKuttaStage } from "./stepping/runge-kutta";

/** The first byte that the host may use. */
export function heapBase(): usize {
  return __heap_base;
}
