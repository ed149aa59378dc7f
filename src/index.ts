export {InputError} from "./engine/errors.js";
export type {Problem} from "./engine/errors.js";
export {averageNetworks, denoiseNetworks, leadingEigenpairs, screenNetworks} from "./library/averages.js";
export type {Average, AverageOptions} from "./library/averages.js";
export {communityDiscrepancy, findCommunities} from "./library/communities.js";
export {testConnections} from "./library/connections.js";
export type {ConnectionDesign, ConnectionTests} from "./library/connections.js";
export {analyzeStudy} from "./library/study.js";
export {adjustPValues, testEdges, testSubjects} from "./library/tests.js";
export type {SubjectDesign, SubjectTests} from "./library/tests.js";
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
export type {Manifest} from "./engine/tables/manifest.js";
export type {Row, TableName} from "./engine/tables/schema.js";
