import type {testSchemas} from "../../tables/schemas/tests.js";
import type {Makers} from "../context.js";
import {calibration} from "./calibration.js";
import {edgeTests} from "./edge-tests.js";
import {globalTests, globalValues, relativeOmnibusTests, relativeTests} from "./global-tests.js";
import {siteEffects} from "./site-effects.js";
import {cellValues, influence, omnibusTests, stability, subjectTests} from "./subject-tests.js";

export const testTables: Makers<typeof testSchemas> = {
  edge_tests: edgeTests,
  cell_values: cellValues,
  subject_tests: subjectTests,
  omnibus_tests: omnibusTests,
  global_values: globalValues,
  global_tests: globalTests,
  relative_tests: relativeTests,
  relative_omnibus_tests: relativeOmnibusTests,
  site_effects: siteEffects,
  stability,
  influence,
  calibration
};
