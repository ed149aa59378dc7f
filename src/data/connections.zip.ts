// Which connections, subnetworks and nodes differ, and what each level could have found.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables([
  "levels",
  "node_tests",
  "connection_tests",
  "subnetworks",
  "subnetwork_sweep",
  "distributions"
]);

process.stdout.write(toArchive(tables));
