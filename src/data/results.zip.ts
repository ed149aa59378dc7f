import {analyzeStudy} from "../engine/analysis/analyze.js";
import {toArchive} from "../publish/report-files.js";
import {runLoader} from "../workbook/loader.js";

// Framework serves each member of this archive as data/results/NAME.
await runLoader(async (study, options, publish) => toArchive(publish(await analyzeStudy(study, options))));
