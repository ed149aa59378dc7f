import type {TableName, Tables} from "../../tables/schema.js";
import type {Analysis} from "../context.js";
import {atlasTables} from "./atlas.js";
import {communities, discrepancy, discrepancySweep} from "./communities.js";
import {connectionTables} from "./connections.js";
import {heldOut} from "./held-out.js";
import {qcfc, qcfcBins} from "./motion.js";
import {eigenvectors, embeddings, networks, spectra} from "./networks.js";
import {peopleTables} from "./people.js";
import {testTables} from "./tests.js";
import {scans, subjects} from "./subjects.js";
import {weightSummary, weights} from "./weights.js";

export const makers: {[T in TableName]: (analysis: Analysis) => Promise<Tables[T]>} = {
  subjects,
  ...peopleTables,
  ...atlasTables,
  weights,
  weight_summary: weightSummary,
  networks,
  spectra,
  embeddings,
  eigenvectors,
  held_out: heldOut,
  ...testTables,
  ...connectionTables,
  discrepancy,
  discrepancy_sweep: discrepancySweep,
  communities,
  qcfc,
  qcfc_bins: qcfcBins,
  scans
};
