import {existsSync, mkdirSync, readFileSync} from "node:fs";
import {writeFile} from "node:fs/promises";
import {dirname, join} from "node:path";
import {exampleFiles} from "../../data/files.js";
import {replaceFolder} from "../host/node/output/replace.js";
import {printNotices, say} from "../host/node/messages.js";
import {showProgress} from "../host/node/progress.js";

const MOST_FILES_NAMED = 10;

/** Writes the synthetic study. People edit it to learn, so a second run restores only the files that are gone. */
export async function example(out: string): Promise<void> {
  const files = exampleFiles();
  const progress = showProgress();
  const edited: string[] = [];
  const write = async (folder: string) => {
    for (const [index, [path, text]] of files.entries()) {
      const original = Buffer.from(text());
      const current = existsSync(join(out, path)) ? readFileSync(join(out, path)) : original;
      if (!current.equals(original)) edited.push(path);
      mkdirSync(dirname(join(folder, path)), {recursive: true});
      await writeFile(join(folder, path), current);
      progress("Writing the example", index + 1, files.length);
    }
  };
  await replaceFolder(out, write, "study");
  if (edited.length) {
    const text = "These files differ from the example's, and were kept. Delete one to get the original next time.";
    const detail = edited.slice(0, MOST_FILES_NAMED).join(", ") + (edited.length > MOST_FILES_NAMED ? ", …" : "");
    printNotices([{level: "info", text, detail}]);
  }
  say(`Wrote a synthetic study to ${out}. Its README.md says what is planted in it.`);
}
