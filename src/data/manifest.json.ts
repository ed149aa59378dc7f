// What was analysed, and how: the settings, groups, systems, contrasts and warnings.
import {studyManifest} from "netcohort/workbook";

process.stdout.write(`${JSON.stringify(await studyManifest(), null, 2)}\n`);
