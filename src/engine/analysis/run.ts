import {range} from "d3-array";
import type {Files} from "../files.js";
import type {Host} from "../host.js";
import {mergeProblems} from "../problems.js";
import type {Cohort} from "../study/cohort.js";
import {readStudy} from "../study/study-file.js";
import type {TableName, Tables} from "../tables/schema.js";
import {joinTraces, traced} from "../trace.js";
import {checkNetworksFit, highestRank, rankSweep, studyQuestions} from "./check.js";
import type {Analysis} from "./context.js";
import {describe} from "./describe.js";
import {READING, forecast} from "./forecast.js";
import {type Contents, Kept, rememberStudy} from "./kept.js";
import {enrol, keepUsable} from "./open.js";
import type {Pool} from "./pool.js";
import {makers} from "./results/index.js";
import {readScans} from "./scans/read.js";
import {ScanStore, shelfFor} from "./scans/store.js";
import type {Timetable} from "./timetable.js";
import type {AnalysisOptions, Results} from "./types.js";

/** What a run has to work with, and what it is to make. */
interface Run extends Pick<AnalysisOptions, "windowBytes"> {
  host: Host;
  pool: Pool;
  timetable: Timetable;
  wanted: readonly TableName[];
}

export async function run(given: Run, path: string): Promise<Results> {
  const {timetable, wanted} = given;
  const analysis = await openAnalysis(given, path);
  const {cohort, readings, kept} = analysis;
  const found = new Map(wanted.map((name) => [name, kept.table(name)]));
  for (const [name, rows] of found) if (rows) timetable.finish(name, false);

  const tables: Partial<Tables> = {};
  for (const [name, rows] of found) {
    Object.assign(tables, {[name]: rows ?? kept.keepTable(name, await makers[name](analysis))});
    timetable.finish(name, !rows);
  }
  const description = await kept.description(wanted, async () => ({
    manifest: await describe(analysis, tables),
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

  const fits = (cohort: Cohort) => cohort.people.length <= shelfFor(cohort, windowBytes).capacity;
  timetable.plan(forecast(enrolled, wanted, fits(enrolled), Math.min(pool.jobs, host.cores)));
  const read = async (cohort: Cohort, keep?: number[]) => {
    const shelf = shelfFor(cohort, windowBytes);
    const maxRank = highestRank(study, cohort.nodes.length);
    return {shelf, ...(await readScans(host, pool, cohort, {maxRank, keep, shelf: fits(cohort) ? shelf : undefined}))};
  };
  let scans = await read(enrolled);
  const digests = scans.readings.map(({digest}) => digest);
  const traces = [trace, ...scans.readings.map(({trace}) => trace)];
  const {cohort, keep, ...usable} = keepUsable(enrolled, scans);
  let {readings, handles} = usable;
  if (keep) {
    // A scan's variance must not depend on nodes that are dropped.
    scans = await read(cohort, keep);
    if (scans.problems.length > 0) throw mergeProblems(scans.problems);
    readings = scans.readings.map((reading, scan) => ({...reading, summary: usable.readings[scan].summary}));
    handles = scans.handles;
  }
  // How long reading takes depends on the format, so it says little of the pace of the rest.
  timetable.finish(READING, false);
  const summaries = readings.map(({summary}) => summary);
  const [first, last] = rankSweep(cohort, summaries);
  const whole = summaries.map(({missingNodes, missingEdges}) => missingNodes.length + missingEdges === 0);

  const contents = contentsOf(host.files, cohort, [digests, readings.map(({digest}) => digest)]);
  rememberStudy(host, path, contents, joinTraces([...traces, ...readings.map(({trace}) => trace)]));
  return {
    cohort: {...cohort, study: {...cohort.study, files: sealed(host.files)}},
    readings,
    digests,
    store: new ScanStore(pool, handles, scans.shelf, whole),
    pool,
    kept: new Kept(host.cache, contents),
    version: host.version,
    ranks: range(first, last + 1),
    questions: studyQuestions(cohort),
    wanted
  };
}

/** A stage could depend on the whole cohort and its scans, but not on where they lie. */
function contentsOf(files: Files, {study, ...cohort}: Cohort, digests: string[][]): Contents {
  const {title, synthetic, pages, ...rest} = study;
  const settings = {...rest, files: null, file: null, folder: null};
  const text = JSON.stringify([settings, {...cohort, sources: null}, digests], (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return [String(value)];
    if (ArrayBuffer.isView(value)) return files.digest(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
  return {substance: files.digest(text), wording: files.digest(JSON.stringify([title, synthetic, pages]))};
}

/** A stage that read a file would depend on more than the cohort, and the cache would keep it past its time. */
function sealed(files: Files): Files {
  const refuse = () => {
    throw new Error("files are read when a cohort is enrolled, and not after");
  };
  return {...files, stat: refuse, read: refuse, glob: refuse};
}
