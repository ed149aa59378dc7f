import {diskFiles} from "../host/node/files.js";
import type {Progress} from "../engine/notice.js";
import {type Site, withFramework} from "./render.js";

export interface SiteOptions {
  identify: boolean;
  jobs?: number;
  cache: boolean;
  progress?: Progress;
}

/** The report of the study at `path`, in memory. Framework's data loader analyses it while the pages are built. */
export function buildSite(
  path: string,
  {identify, jobs, cache, progress}: SiteOptions
): Promise<{site: Site; key?: string; title: string}> {
  return withFramework(async (render) => {
    const [{readStudy}, {openCohort}] = await Promise.all([
      import("../engine/study/study-file.js"),
      import("../engine/study/enrol.js")
    ]);
    const study = await readStudy(diskFiles, path);
    const {groups} = await openCohort(study);
    const tests = groups.length > 1 || study.predictor !== undefined;
    const results = {study: path, jobs, cache};
    return {...(await render({study, results, identified: identify, tests, progress})), title: study.title};
  });
}
