// Every table as data/results/NAME.arrow, and the manifest: addresses that stay the same whichever loader makes a table.
import {studyManifest, studyTables, toArchive} from "netcohort/workbook";

process.stdout.write(toArchive(await studyTables(), await studyManifest()));
