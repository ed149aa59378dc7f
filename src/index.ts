export {InputError} from "./errors.js";
export {
  frobeniusNorm,
  oracleWeights,
  procrustes,
  simulateBlockModel,
  simulateLatentPositions,
  spectralBound,
  spectralNorm,
  twoInfinityNorm
} from "./library/simulation.js";
export type {BlockModelOptions, Noise, SimulatedCohort, SimulationOptions, SubGamma} from "./library/simulation.js";
