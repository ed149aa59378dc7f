import type {testSchemas} from "../../tables/schemas/tests.js";
import type {Makers} from "../context.js";
import {calibration} from "./calibration.js";
import {edgeTests} from "./edge-tests.js";
import {cellValues, influence, omnibusTests, stability, subjectTests} from "./subject-tests.js";

export const testTables: Makers<typeof testSchemas> = {
  edge_tests: edgeTests,
  cell_values: cellValues,
  subject_tests: subjectTests,
  omnibus_tests: omnibusTests,
  stability,
  influence,
  calibration
};
