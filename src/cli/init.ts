import {createInterface} from "node:readline";
import {diskFiles} from "../host/node/files.js";
import {type Ask, initStudy} from "../engine/study/init/init.js";
import {shown} from "../engine/problems.js";
import {say} from "./messages.js";

export async function init(folder: string): Promise<void> {
  const {file, open} = await initStudy(
    diskFiles,
    folder,
    process.stdin.isTTY && process.stderr.isTTY ? askInTerminal : undefined
  );
  say(`Wrote ${shown(file)}.`);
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
