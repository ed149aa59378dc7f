// Who and what was studied: the people, their scans and the nodes, and how each scan compares with the rest.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables([
  "subjects",
  "nodes",
  "balance",
  "scans",
  "cell_values",
  "global_values",
  "qcfc",
  "qcfc_bins"
]);

process.stdout.write(toArchive(tables));
