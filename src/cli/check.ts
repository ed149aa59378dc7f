import {InputError} from "../engine/errors.js";
import {readStudy} from "../engine/study/study-file.js";
import {diskFiles} from "../host/node/files.js";
import {checkStudy} from "../host/node/index.js";
import {findOwnPages} from "../workbook/own-pages.js";
import {builtInSources} from "../workbook/project.js";
import {formatNotice} from "../host/node/messages.js";
import {showProgress} from "../host/node/progress.js";

/** What was understood is this command's result, so it goes to standard output. */
export async function check(path: string): Promise<void> {
  const {facts, notices, problems} = await checkStudy(path, {blocking: true, progress: showProgress()});
  if (problems.length > 0) throw new InputError(problems);
  findOwnPages(await readStudy(diskFiles, path), builtInSources());
  const table = facts.map(([heading, text]) => heading.padEnd(11) + text);
  const lines = [...table, "", ...notices.map(formatNotice), "", "The study can be analysed."];
  console.log(lines.join("\n").replace(/[^\P{Cc}\n]/gu, "?"));
}
