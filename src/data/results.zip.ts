import {analyzeStudy} from "../analysis/analyze.js";
import {toArchive} from "../site/archive.js";
import {runLoader} from "../site/loader.js";

// Framework serves each member of this archive as data/results/NAME.
await runLoader(async (study, options, publish) => toArchive(publish(await analyzeStudy(study, options))));
