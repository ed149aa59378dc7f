import {CommanderError} from "commander";
import {InputError} from "../../engine/errors.js";
import type {Notice} from "../../engine/notice.js";
import {clearProgress} from "./progress.js";

const LABELS = {info: "Note", repair: "Repair", warning: "Warning"};

const MOST_PEOPLE_NAMED = 30;

/** What the system's refusals mean, for those that the user can mend. */
const REMEDIES: Record<string, string> = {
  EACCES: "Change the permissions, or choose another place.",
  EPERM: "Change the permissions, or close the program that has it open.",
  EROFS: "Choose a place that can be written to.",
  ENOSPC: "Free some space on that disk."
};

/** Writes a line to standard error. Control characters in users' text are shown, so that they cannot drive the terminal. */
export function say(message: string): void {
  clearProgress();
  process.stderr.write(`${message.replace(/[^\P{Cc}\n\t]/gu, (c) => JSON.stringify(c).slice(1, -1))}\n`);
}

export function formatNotice({level, text, advice, people = [], detail}: Notice): string {
  const unnamed = people.length - MOST_PEOPLE_NAMED;
  const names = people.slice(0, MOST_PEOPLE_NAMED).join(", ") + (unnamed > 0 ? ` and ${unnamed} more` : "");
  return [`${LABELS[level]}: ${text}`, advice, names, detail].filter(Boolean).join("\n").replaceAll("\n", "\n  ");
}

export function printNotices(notices: readonly Notice[]): void {
  for (const notice of notices) say(formatNotice(notice));
}

/** Says what went wrong, and returns the exit status: 2 for a mistake in the input, 1 for anything else. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // Commander has spoken already.
  if (error instanceof InputError) {
    say(error.message);
    return 2;
  }
  const {code = "", message, stack = String(error)} = Object(error) as NodeJS.ErrnoException;
  say(code in REMEDIES ? `${message}\n  ${REMEDIES[code]}` : stack);
  return 1;
}
