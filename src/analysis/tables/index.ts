import type {TableName, Tables} from "../../tables/schema.js";
import type {Analysis} from "../context.js";
import {calibration} from "./calibration.js";
import {communities, discrepancy, discrepancySweep} from "./communities.js";
import {edgeTests} from "./edge-tests.js";
import {heldOut} from "./held-out.js";
import {qcfc, qcfcBins} from "./motion.js";
import {eigenvectors, embeddings, networks, spectra} from "./networks.js";
import {cellValues, influence, omnibusTests, stability, subjectTests} from "./subject-tests.js";
import {nodes, scans, subjects} from "./subjects.js";
import {weightSummary, weights} from "./weights.js";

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
  cell_values: cellValues,
  subject_tests: subjectTests,
  omnibus_tests: omnibusTests,
  stability,
  influence,
  calibration,
  discrepancy,
  discrepancy_sweep: discrepancySweep,
  communities,
  qcfc,
  qcfc_bins: qcfcBins,
  scans
};
