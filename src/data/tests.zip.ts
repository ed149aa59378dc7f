// Which cells differ, by the paper's test across edges and the test across people, and how firm each verdict is.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables([
  "edge_tests",
  "subject_tests",
  "omnibus_tests",
  "global_tests",
  "relative_tests",
  "relative_omnibus_tests",
  "site_effects",
  "stability",
  "influence",
  "calibration"
]);

process.stdout.write(toArchive(tables));
