import {range} from "d3-array";
import type {Files} from "../files.js";
import type {Host} from "../host.js";
import {readStudy} from "../study/study-file.js";
import type {TableName, Tables} from "../tables/schema.js";
import {joinTraces, traced} from "../trace.js";
import {checkNetworksFit, rankSweep, studyQuestions} from "./check.js";
import type {Analysis} from "./context.js";
import {describe} from "./describe.js";
import {READING, forecast} from "./forecast.js";
import {Kept, contentsOf, rememberStudy} from "./kept.js";
import {enrol, readCohort} from "./open.js";
import type {Pool} from "./pool.js";
import {makers} from "./results/index.js";
import {isResident} from "./scans/store.js";
import type {Timetable} from "./timetable.js";
import type {AnalysisOptions, Results} from "./interface.js";

/** What a run has to work with, and what it is to make. */
interface Run extends Pick<AnalysisOptions, "windowBytes" | "take"> {
  host: Host;
  pool: Pool;
  timetable: Timetable;
  wanted: readonly TableName[];
}

export async function run(given: Run, path: string): Promise<Results> {
  const {timetable, wanted, take} = given;
  const analysis = await openAnalysis(given, path);
  const {cohort, readings, kept} = analysis;
  const found = new Map(wanted.map((name) => [name, kept.table(name)]));
  for (const [name, rows] of found) if (rows) timetable.finish(name, false);

  const tables: Partial<Tables> = {};
  const counts: Record<string, number> = {};
  const make = async (name: TableName) => {
    const rows = found.get(name) ?? kept.keepTable(name, await makers[name](analysis));
    counts[name] = rows.length;
    if (!(await take?.(name, rows))) Object.assign(tables, {[name]: rows});
  };
  for (const [name, rows] of found) {
    await make(name);
    timetable.finish(name, !rows);
  }
  const description = await kept.description(wanted, async () => ({
    manifest: await describe(analysis, counts),
    digests: new Map(cohort.people.map(({id}, scan) => [id, readings[scan].digest])),
    nodeNames: cohort.nodes.map(({name}) => name)
  }));
  return {...description, tables, decomposed: readings.filter(({decomposed}) => decomposed).length};
}

async function openAnalysis({host, pool, timetable, wanted, windowBytes}: Run, path: string): Promise<Analysis> {
  const files = traced(host.files);
  const trace = files.begin();
  const study = await readStudy(files, path);
  const enrolled = await enrol(host, pool, study);
  if (wanted.includes("networks")) checkNetworksFit(enrolled);

  timetable.plan(forecast(enrolled, wanted, isResident(enrolled, windowBytes), Math.min(pool.jobs, host.cores)));
  const {cohort, readings, store, found} = await readCohort(host, pool, enrolled, windowBytes);
  // How long reading takes depends on the format, so it says little of the pace of the rest.
  timetable.finish(READING, false);
  const [first, last] = rankSweep(
    cohort,
    readings.map(({summary}) => summary)
  );

  const everyReading = [...found, ...readings];
  const contents = contentsOf(
    host.files,
    cohort,
    everyReading.map(({digest}) => digest)
  );
  rememberStudy(host, path, contents, joinTraces([trace, ...everyReading.map(({trace}) => trace)]));
  return {
    cohort: {...cohort, study: {...cohort.study, files: sealed(host.files)}},
    readings,
    digests: found.map(({digest}) => digest),
    store,
    pool,
    kept: new Kept(host.cache, contents),
    version: host.version,
    ranks: range(first, last + 1),
    questions: studyQuestions(cohort),
    wanted
  };
}

/** A stage that read a file would depend on more than the cohort, and the cache would keep it past its time. */
function sealed(files: Files): Files {
  const refuse = () => {
    throw new Error("files are read when a cohort is enrolled, and not after");
  };
  return {...files, stat: refuse, read: refuse, glob: refuse};
}
