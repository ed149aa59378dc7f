import {existsSync, readdirSync, renameSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {InputError} from "../engine/errors.js";
import {readStudy} from "../engine/study/study-file.js";
import {diskFiles} from "../host/node/files.js";
import {withScratch} from "../host/node/output/scratch.js";
import {writeWorkbook} from "../workbook/new.js";
import {say} from "../host/node/messages.js";

/** A workbook is the user's from the start, so nothing is ever replaced. */
export async function newWorkbook(out: string, options: {study?: string}): Promise<void> {
  const folder = resolve(out);
  const status = diskFiles.stat(folder);
  if (status && (!status.isFolder || readdirSync(folder).some((name) => !/^(\.git|\.DS_Store)$/.test(name)))) {
    throw new InputError({
      file: out,
      cause: "This exists, and is not an empty folder.",
      remedy: "Choose a new or empty folder."
    });
  }
  const study = options.study === undefined ? undefined : await readStudy(diskFiles, options.study);
  await withScratch(status ? folder : dirname(folder), ".netcohort-new-", async (scratch) => {
    const draft = join(scratch, "workbook");
    await writeWorkbook(draft, folder, study);
    if (!existsSync(folder)) return renameSync(draft, folder);
    for (const name of readdirSync(draft)) renameSync(join(draft, name), join(folder, name));
  });
  say(`Wrote a workbook for ${study ? study.title : "the example"} to ${out}. Its README.md says more. To start:`);
  say(`  cd ${/\s/.test(out) ? `"${out}"` : out}\n  npm install\n  npm run dev`);
}
