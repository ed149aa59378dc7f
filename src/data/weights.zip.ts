// Each scan's noise at every rank, the weight that follows from it, and how evenly the weight is spread.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables(["subjects", "weights", "weight_summary"]);

process.stdout.write(toArchive(tables));
