import {resolve} from "pathe";
import type {Files} from "../files.js";
import type {Host} from "../host.js";
import {type Trace, holds, traced} from "../trace.js";

/** While nothing changes, asking again costs a search and a look at each stamp. */
export async function fingerprint({files, cache}: Host, path: string): Promise<string> {
  const key = `fingerprint ${resolve(path)}`;
  let trace = cache?.get<Trace>(key);
  if (!trace || !holds(files, trace)) {
    trace = await traceStudy(files, path);
    if (trace.settled) cache?.set(key, trace);
  }
  return files.digest(JSON.stringify([trace.stamps, trace.searches]));
}

/** Enrols the cohort, as far as its mistakes allow, and looks at the stamp of every file that its searches find. */
async function traceStudy(own: Files, path: string): Promise<Trace> {
  const [{attempt, inFile}, {enrolCohort}, {readStudy}] = await Promise.all([
    import("../problems.js"),
    import("../study/enrol.js"),
    import("../study/study-file.js")
  ]);
  const files = traced(own);
  const trace = files.begin();
  const found: string[] = [];
  const glob: Files["glob"] = (folder, ...rest) => {
    const names = files.glob(folder, ...rest);
    for (const name of names) found.push(resolve(folder, name));
    return names;
  };
  const cohort = await attempt([], async () => enrolCohort(await readStudy({...files, glob}, path), []));
  for (const {path} of cohort?.sources ?? []) found.push(path);
  for (const file of found.sort()) await attempt([], () => inFile(file, () => files.stat(file)));
  return trace;
}
