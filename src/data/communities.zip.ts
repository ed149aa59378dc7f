// The communities of each average, and how far weighting moves them.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables(["communities", "discrepancy", "discrepancy_sweep"]);

process.stdout.write(toArchive(tables));
