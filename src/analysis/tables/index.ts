import type {TableName, Tables} from "../../tables/schema.js";
import type {Analysis} from "../context.js";
import {calibration} from "./calibration.js";
import {communities, discrepancy, discrepancySweep} from "./communities.js";
import {edgeTests} from "./edge-tests.js";
import {heldOut} from "./held-out.js";
import {eigenvectors, embeddings, networks, spectra} from "./networks.js";
import {nodes, scans, subjects} from "./subjects.js";
import {weightSummary, weights} from "./weights.js";

// Student's quantile is slow to load, and the paper's own tables do without it.
const tests = () => import("./subject-tests.js");
const motion = () => import("./motion.js");

export const makers: {[T in TableName]: (analysis: Analysis) => Promise<Tables[T]>} = {
  subjects,
  nodes,
  weights,
  weight_summary: weightSummary,
  networks,
  spectra,
  embeddings,
  eigenvectors,
  held_out: heldOut,
  edge_tests: edgeTests,
  cell_values: async (analysis) => (await tests()).cellValues(analysis),
  subject_tests: async (analysis) => (await tests()).subjectTests(analysis),
  omnibus_tests: async (analysis) => (await tests()).omnibusTests(analysis),
  stability: async (analysis) => (await tests()).stability(analysis),
  influence: async (analysis) => (await tests()).influence(analysis),
  calibration,
  discrepancy,
  discrepancy_sweep: discrepancySweep,
  communities,
  qcfc: async (analysis) => (await motion()).qcfc(analysis),
  qcfc_bins: async (analysis) => (await motion()).qcfcBins(analysis),
  scans
};
