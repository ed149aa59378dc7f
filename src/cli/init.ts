import {lstatSync, statSync, writeFileSync} from "node:fs";
import {createInterface} from "node:readline";
import {join, resolve} from "pathe";
import {inFile, refuse, shown} from "../engine/problems.js";
import type {Ask} from "../engine/study/init/draft.js";
import {type StudyDraft, draftStudy} from "../engine/study/init/init.js";
import {diskFiles} from "../host/node/files.js";
import {say} from "../host/node/messages.js";

/** Writes a folder's study file. Returns its path, and what is in it. */
export async function writeStudyFile(path: string, ask?: Ask): Promise<StudyDraft & {file: string}> {
  const folder = resolve(path);
  await inFile(
    folder,
    () => statSync(folder).isDirectory() || refuse("This is a file.", "Name the folder that holds the data.")
  );
  const file = join(folder, "study.yaml");
  for (const existing of [file, join(folder, "study.yml")].filter((name) => lstatSync(name, {throwIfNoEntry: false}))) {
    await inFile(existing, () =>
      refuse("This study file exists already, and is left as it is.", "Edit it, or move it away first.")
    );
  }
  const draft = await draftStudy(diskFiles, folder, {ask});
  writeFileSync(file, draft.text, {flag: "wx"});
  return {...draft, file};
}

export async function init(folder: string): Promise<void> {
  const {file, open, guesses} = await writeStudyFile(
    folder,
    process.stdin.isTTY && process.stderr.isTTY ? askInTerminal : undefined
  );
  say(`Wrote ${shown(file)}.`);
  for (const {key, notes} of guesses.filter(({doubtful}) => doubtful)) say(`  ${key}: ${notes.join(" ")}`);
  if (open.length) say(`It marks what is left to fill in: ${open.join(", ")}.`);
  say(
    `${open.length ? "After that" : "Read it over, then"} run: netcohort check ${/\s/.test(folder) ? `"${folder}"` : folder}`
  );
}

const askInTerminal: Ask = async (question, choices) => {
  say(`\n${question}\n${choices.map((choice, k) => `  ${k + 1}. ${choice}`).join("\n")}`);
  // The terminal's own line editing is enough, and leaves Ctrl-C its usual meaning.
  const lines = createInterface({input: process.stdin, output: process.stderr, terminal: false});
  try {
    lines.setPrompt(`Type 1 to ${choices.length}, or just Enter to decide later: `);
    lines.prompt();
    for await (const line of lines) {
      if (!line.trim()) break;
      if (/^\s*\d+\s*$/.test(line) && +line - 1 in choices) return +line - 1;
      lines.prompt();
    }
  } finally {
    lines.close();
  }
};
