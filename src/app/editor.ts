import {html} from "../components/dom.js";
import {plural} from "../components/format.js";
import type {StudyCheck} from "../engine/analysis/interface.js";
import {InputError} from "../engine/errors.js";
import {sectionsOf} from "./fields.js";
import {Form} from "./form.js";
import {type Message, messageElement, messagesOf} from "./messages.js";
import type {StudyInProgress} from "./study.js";

const TYPING_PAUSE = 500;

const NOTHING: StudyCheck = {facts: [], notices: [], problems: []};

/** Keeps the form, the text of the study file and what the check says of them in step. */
export class Editor {
  private readonly form: Form;
  private readonly text: HTMLTextAreaElement;
  private edits: Promise<unknown> = Promise.resolve();
  private checking?: AbortController;
  private typing?: ReturnType<typeof setTimeout>;
  private verdict = NOTHING;
  private isClosed = false;

  constructor(
    private readonly box: HTMLElement,
    readonly study: StudyInProgress
  ) {
    this.part("form").replaceChildren();
    this.form = new Form(this.part("form"), (key, keys) => this.edit(() => study.choose(key, keys)));
    this.text = box.querySelector("textarea")!;
    this.text.oninput = () => {
      study.write(this.text.value);
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.edit(() => {}), TYPING_PAUSE);
    };
    this.show(NOTHING);
    this.edit(() => study.open());
  }

  /** Resolves once every edit is in the study file. The check stops, since a report does all that it does. */
  async settle(): Promise<void> {
    clearTimeout(this.typing);
    await this.edits;
    this.checking?.abort();
  }

  /** Checks the study, unless the check on show is of it as it stands. */
  resume(): void {
    if (this.checking?.signal.aborted) void this.check();
  }

  /** Shows why there is no report, and goes to the first reason. */
  fail(error: unknown): void {
    this.show({...NOTHING, problems: problemsIn(error)});
    this.box.querySelector<HTMLElement>(".message.problem")?.focus();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.typing);
    this.checking?.abort();
  }

  /** Edits take turns, since one may rest on guesses that the last has changed. */
  private edit(change: () => unknown): void {
    this.checking?.abort();
    this.status("Looking at the files…", true);
    const done = (this.edits = this.edits
      .then(async () => {
        await change();
        await this.study.survey();
        if (this.isClosed) return;
        const {text, keys} = this.study;
        if (this.text.value !== text) this.text.value = text;
        this.form.show(keys ? sectionsOf(this.study) : [], keys ?? {});
        if (!keys) this.text.closest("details")!.open = true;
        this.tell(messagesOf(this.study, this.verdict));
        if (this.edits === done) void this.check();
      })
      .catch((error) => this.isClosed || this.fail(error)));
  }

  private async check(): Promise<void> {
    const {signal} = (this.checking = new AbortController());
    const progress = (stage: string, done: number, total: number) =>
      signal.aborted || this.status(`Checking: ${stage.toLowerCase()}, ${Math.floor(done)} of ${total}…`, true);
    this.status("Checking…", true);
    const verdict = await this.study
      .check({signal, progress})
      .catch((error) => ({...NOTHING, problems: problemsIn(error)}));
    if (signal.aborted) return;
    this.checking = undefined;
    this.show(verdict);
  }

  private show(verdict: StudyCheck): void {
    this.verdict = verdict;
    const messages = messagesOf(this.study, verdict);
    const counted = (level: Message["level"]) => messages.filter((message) => message.level === level).length;
    const [problems, warnings] = [counted("problem"), counted("warning")];
    this.tell(messages);
    this.part("facts").replaceChildren(
      ...verdict.facts.map(
        ([name, text]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${text}</dd>
          </div>`
      )
    );
    this.part("understood").hidden = verdict.facts.length === 0;
    if (problems > 0) this.status(`There ${problems === 1 ? "is" : "are"} ${plural(problems, "thing")} to mend first.`);
    else this.status(`The study can be analysed${warnings > 0 ? `, with ${plural(warnings, "warning")}` : ""}.`);
  }

  private tell(messages: Message[]): void {
    const isRoutine = ({level}: Message) => level === "info" || level === "repair";
    this.part("others").replaceChildren(
      ...this.form.tell(messages.filter((message) => !isRoutine(message))).map(messageElement)
    );
    this.part("notes").replaceChildren(...messages.filter(isRoutine).map(messageElement));
  }

  private status(text: string, isBusy = false): void {
    this.part("status").ariaBusy = String(isBusy);
    this.part("status").textContent = text;
  }

  private part(name: string): HTMLElement {
    return this.box.querySelector(`[data-part=${name}]`)!;
  }
}

function problemsIn(error: unknown): StudyCheck["problems"] {
  if (error instanceof InputError) return error.problems;
  const remedy =
    "Close other tabs and try again. Or save the study file in the folder, and run: netcohort build FOLDER --single-file --out report.html";
  return [{cause: error instanceof Error ? error.message : String(error), remedy}];
}
