import {diskFiles} from "../host/node/files.js";
import {checkCohort, studyQuestions} from "../engine/analysis/check.js";
import {describeCohort} from "../engine/study/describe.js";
import {inspectStudy} from "../engine/study/inspect.js";
import {readStudy} from "../engine/study/study-file.js";
import {formatNotice} from "./messages.js";
import {showProgress} from "./progress.js";

/** What was understood is this command's result, so it goes to standard output. */
export async function check(path: string): Promise<void> {
  const {cohort, summaries} = await inspectStudy(await readStudy(diskFiles, path), {
    vet: studyQuestions,
    progress: showProgress()
  });
  const notices = [...cohort.notices, ...checkCohort(cohort, summaries)];
  const facts = describeCohort(cohort, summaries).map(([heading, text]) => heading.padEnd(11) + text);
  const lines = [...facts, "", ...notices.map(formatNotice), "", "The study can be analysed."];
  console.log(lines.join("\n").replace(/[^\P{Cc}\n]/gu, "?"));
}
