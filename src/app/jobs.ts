/** What the page asks of the worker that coordinates the others. Rows of tables never cross to the page. */
import {Zip, ZipPassThrough} from "fflate";
import {exampleData} from "../../data/example.js";
import {analyzeStudy, checkStudy} from "../engine/analysis/index.js";
import type {Results, StudyCheck} from "../engine/analysis/interface.js";
import {InputError} from "../engine/errors.js";
import type {Host} from "../engine/host.js";
import {attempt} from "../engine/problems.js";
import {openCohort} from "../engine/study/enrol.js";
import {type Column, listColumns} from "../engine/study/init/columns.js";
import type {Keys} from "../engine/study/init/draft.js";
import {type StudyDraft, draftStudy} from "../engine/study/init/init.js";
import {readStudy} from "../engine/study/study-file.js";
import type {Controls} from "../host/browser/serve.js";
import {bytesOf} from "../publish/html.js";
import type {Bundle} from "../publish/single-file/format.js";
import {resultFiles} from "../publish/result-files.js";
import {reportFromTemplate} from "../publish/template.js";
import {sizeProblem} from "./size.js";

export interface Report {
  title: string;
  html: Blob;
  key: string;
}

/** Of the report that was made last, until its tables are saved or another is begun. */
let latest: Results | undefined;

export const appJobs = {
  example: (_: Host, {progress}: Controls): [string, Blob][] =>
    exampleData().map(
      ([path, text], done, {length}) => (progress?.("Writing the example", done, length), [path, new Blob([text()])])
    ),

  draft: ({files}: Host, _: Controls, root: string, given?: Keys): Promise<StudyDraft> =>
    draftStudy(files, root, {given}),

  columns: async ({files}: Host, _: Controls, path: string): Promise<Column[]> =>
    (await attempt([], () => listColumns(files, path))) ?? [],

  async check(host: Host, controls: Controls, path: string): Promise<StudyCheck> {
    const problems = await sizeProblems(host, path);
    return problems.length > 0 ? {facts: [], notices: [], problems} : checkStudy(host, path, controls);
  },

  async report(
    host: Host,
    controls: Controls,
    path: string,
    template: Bundle,
    libraries: Record<string, string>
  ): Promise<Report> {
    latest = undefined;
    const problems = await sizeProblems(host, path);
    if (problems.length > 0) throw new InputError(problems);
    latest = await analyzeStudy(host, path, controls);
    const {html, key} = await reportFromTemplate(template, latest, libraries);
    return {title: latest.manifest.title, html: new Blob([html], {type: "text/html"}), key};
  },

  /** What `netcohort analyze` writes, as a zip archive. */
  async tables(host: Host, controls: Controls, path: string): Promise<Blob> {
    const parts: Blob[] = [];
    const archive = new Zip((_, bytes) => parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>])));
    for (const [name, contents] of resultFiles(latest ?? (await analyzeStudy(host, path, controls)))) {
      const member = new ZipPassThrough(name);
      archive.add(member);
      for (const part of contents) member.push(typeof part === "string" ? bytesOf(part) : part);
      member.push(new Uint8Array(), true);
    }
    archive.end();
    return new Blob(parts, {type: "application/zip"});
  }
};

/** A cohort's size shows before its scans are read. Its other mistakes are for the check to tell. */
async function sizeProblems({files}: Host, path: string) {
  const cohort = await attempt([], async () => openCohort(await readStudy(files, path)));
  return [(cohort && sizeProblem(cohort.people.length, cohort.nodes.length)) ?? []].flat();
}
