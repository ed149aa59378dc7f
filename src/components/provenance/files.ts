import {type Attachment, FileAttachment} from "observablehq:stdlib";
import type {TableName} from "../../engine/tables/schema.js";

/** Naming every table here is what puts them all in a report. None is fetched until it is read. */
export const tableFiles: Record<TableName, Attachment> = {
  subjects: FileAttachment("../../data/results/subjects.arrow"),
  nodes: FileAttachment("../../data/results/nodes.arrow"),
  weights: FileAttachment("../../data/results/weights.arrow"),
  weight_summary: FileAttachment("../../data/results/weight_summary.arrow"),
  networks: FileAttachment("../../data/results/networks.arrow"),
  spectra: FileAttachment("../../data/results/spectra.arrow"),
  embeddings: FileAttachment("../../data/results/embeddings.arrow"),
  eigenvectors: FileAttachment("../../data/results/eigenvectors.arrow"),
  held_out: FileAttachment("../../data/results/held_out.arrow"),
  edge_tests: FileAttachment("../../data/results/edge_tests.arrow"),
  cell_values: FileAttachment("../../data/results/cell_values.arrow"),
  subject_tests: FileAttachment("../../data/results/subject_tests.arrow"),
  omnibus_tests: FileAttachment("../../data/results/omnibus_tests.arrow"),
  stability: FileAttachment("../../data/results/stability.arrow"),
  influence: FileAttachment("../../data/results/influence.arrow"),
  calibration: FileAttachment("../../data/results/calibration.arrow"),
  discrepancy: FileAttachment("../../data/results/discrepancy.arrow"),
  discrepancy_sweep: FileAttachment("../../data/results/discrepancy_sweep.arrow"),
  communities: FileAttachment("../../data/results/communities.arrow"),
  qcfc: FileAttachment("../../data/results/qcfc.arrow"),
  qcfc_bins: FileAttachment("../../data/results/qcfc_bins.arrow"),
  scans: FileAttachment("../../data/results/scans.arrow")
};
