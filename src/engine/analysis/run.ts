import {range} from "d3-array";
import {diskFiles} from "../../host/node/files.js";
import {openVetted} from "../study/inspect.js";
import {readStudy} from "../study/study-file.js";
import {type Tables, tableNames} from "../tables/schema.js";
import {checkNetworksFit, rankSweep, studyQuestions} from "./check.js";
import type {Analysis} from "./context.js";
import {describe} from "./describe.js";
import type {Pool} from "./pool.js";
import {readCohort} from "./scans/read.js";
import {makers} from "./results/index.js";
import type {AnalysisOptions, Results} from "./types.js";

export async function run(path: string, pool: Pool, options: AnalysisOptions): Promise<Results> {
  // A design that cannot be estimated is refused before the long read, and again if scans turn out to be absent.
  const opened = await openVetted(await readStudy(diskFiles, path), studyQuestions);
  const wanted = tableNames.filter((name) => options.only?.includes(name) ?? true);
  if (wanted.includes("networks")) checkNetworksFit(opened);
  const read = await readCohort(opened, pool, options);
  const {cohort, readings} = read;
  const [first, last] = rankSweep(
    cohort,
    readings.map(({summary}) => summary)
  );
  const analysis: Analysis = {
    ...read,
    pool,
    ranks: range(first, last + 1),
    questions: studyQuestions(cohort),
    wanted
  };

  const tables: Partial<Tables> = {};
  for (const name of analysis.wanted) Object.assign(tables, {[name]: await makers[name](analysis)});
  return {
    manifest: await describe(analysis, tables),
    tables,
    digests: new Map(cohort.people.map(({id}, scan) => [id, readings[scan].digest])),
    nodeNames: cohort.nodes.map(({name}) => name),
    decomposed: readings.filter(({decomposed}) => decomposed).length
  };
}
