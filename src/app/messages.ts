import {html} from "../components/dom.js";
import {withCode} from "../components/prose.js";
import type {StudyCheck} from "../engine/analysis/interface.js";
import type {Problem} from "../engine/errors.js";
import type {Notice} from "../engine/notice.js";
import {listed} from "../engine/problems.js";
import {FILL_IN} from "../engine/study/study-file.js";
import type {StudyInProgress} from "./study.js";
import {listOf} from "./study-text.js";

/** Something to show beside the field of its `key`, or else below the form. */
export interface Message {
  level: "problem" | "guess" | Notice["level"];
  key?: string;
  text: string;
  /** Whom or what it concerns, and what to do. */
  more: (string | undefined)[];
}

const LEADS: Record<Message["level"], string> = {
  problem: "To mend",
  guess: "Please check",
  warning: "Warning",
  repair: "Repaired",
  info: "Note"
};

const CODE = /\.(md|js|mjs|ts|py|r|m|sh|ipynb|html)$/i;

export function messagesOf(study: StudyInProgress, {problems, notices}: Omit<StudyCheck, "facts">): Message[] {
  const keys = study.keys ?? {};
  const open = Object.keys(keys).filter((key) => keys[key] === FILL_IN);
  const doubts = [...study.guesses.values()].filter(({key, doubtful, state, value}) => {
    const stands = state === "offered" ? !(key in keys) : JSON.stringify(keys[key]) === JSON.stringify(value);
    return !study.isFound && doubtful && stands;
  });
  return [
    ...open.map((key) => openQuestion(key, study)),
    ...problems.filter(({remedy}) => !remedy.includes(FILL_IN)).map((problem) => ofProblem(problem, study)),
    ...doubts.map(({key, notes}): Message => ({level: "guess", key, text: notes.join(" "), more: []})),
    ...notices.map(({level, key, text, advice, people, detail}) => ({
      level,
      key,
      text,
      more: [advice, people && listed(people, 20), detail]
    })),
    ...leftOutCode(study)
  ];
}

export function messageElement({level, text, more}: Message): HTMLElement {
  return html`<div class="message ${level}" tabindex="-1">
    <strong>${LEADS[level]}.</strong> ${withCode(text)}
    ${more.map((line) => (line ? html`<div>${withCode(line)}</div>` : ""))}
  </div>`;
}

function openQuestion(key: string, {guesses}: StudyInProgress): Message {
  const {question, notes = [], choices = []} = guesses.get(key) ?? {};
  const text =
    choices.length > 0
      ? `${question} The files do not show it, so choose one.`
      : `Nothing in the folder gives \`${key}\`.`;
  const remedy = "Choose the folder that holds the data, or fill this in under “The study file” below.";
  return {level: "problem", key, text, more: choices.length > 0 ? notes : [...notes, remedy]};
}

function ofProblem({file, place, key, cause, remedy}: Problem, {folder, path, keys}: StudyInProgress): Message {
  const own = file?.replace(/^\/?/, "/");
  const where =
    own === path ? (key ? "" : place) : [own?.replace(`${folder.root}/`, ""), place].filter(Boolean).join(", ");
  const isOutside =
    key !== undefined && /^(\.\.|\/|\w:)/.test(String(keys?.[key])) && /no such file|No file matches/.test(cause);
  const advice = isOutside
    ? "This page can see only the chosen folder. Choose one that holds the study file and all of its data."
    : remedy;
  return {level: "problem", key, text: where ? `${where}: ${cause}` : cause, more: [advice]};
}

function leftOutCode({keys, folder}: StudyInProgress): Message[] {
  const pages = listOf(keys?.pages);
  if (pages.length > 0) {
    const text = `The study's own pages (${listed(pages)}) are left out, because code in the folder is never run here.`;
    return [{level: "warning", text, more: ["The command netcohort build includes them."]}];
  }
  const hasCode = [...folder.files.keys()].some(
    (path) => CODE.test(path) && !/\/(readme|changes|license)[^/]*$/i.test(path)
  );
  return hasCode
    ? [{level: "info", text: "Scripts and pages in the folder are left out: its code is never run here.", more: []}]
    : [];
}
