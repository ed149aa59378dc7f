import {dirname, resolve} from "pathe";
import type {StudyCheck} from "../engine/analysis/interface.js";
import {decodeText} from "../engine/formats/encoding.js";
import type {Column} from "../engine/study/init/columns.js";
import type {Guess, Keys} from "../engine/study/init/draft.js";
import {FILL_IN} from "../engine/study/study-file.js";
import type {BrowserEngine} from "../host/browser/index.js";
import type {Controls} from "../host/browser/serve.js";
import {type Folder, findStudyFile} from "./folder.js";
import type {appJobs} from "./jobs.js";
import {keysOf, withKeys} from "./study-text.js";

export type Engine = BrowserEngine<typeof appJobs>;

const OF_PEOPLE =
  "id group compare labels covariates categorical continuous predictor pair motion site family moderator moderator_levels incomplete";

/** The keys that must be guessed again when one of these changes. */
const FOLLOWERS: Record<string, string[]> = {
  networks: `input variable order runs measure transform participants nodes system atlas ${OF_PEOPLE}`.split(" "),
  participants: OF_PEOPLE.split(" "),
  group: ["compare", "labels"],
  nodes: ["system"],
  moderator: ["moderator_levels"]
};

/** The keys from which `init` makes its other guesses. */
const PREMISES = ["networks", "input", "variable", "participants", "id", "group", "nodes"];

/** A folder, and the study file that is being made for it. The folder itself is never written to. */
export class StudyInProgress {
  /** What the folder offers for each key. */
  guesses = new Map<string, Guess>();
  columns = {participants: [] as Column[], nodes: [] as Column[]};
  /** Whether the study file came with the folder. */
  readonly isFound: boolean;
  readonly path: string;
  files: Map<string, Blob>;
  text = "";

  constructor(
    private readonly engine: Engine,
    readonly folder: Folder
  ) {
    const found = findStudyFile(folder);
    this.isFound = found !== undefined;
    this.path = found ?? `${folder.root}/study.yaml`;
    this.files = folder.files;
  }

  /** Undefined while the text is not YAML. */
  get keys(): Keys | undefined {
    return keysOf(this.text);
  }

  /** Reads the folder's study file, or drafts one. */
  async open(): Promise<void> {
    if (this.isFound) this.text = decodeText(new Uint8Array(await this.files.get(this.path)!.arrayBuffer()));
    else this.write((await this.guess({})).text);
  }

  write(text: string): void {
    this.text = text;
    this.files = new Map(this.folder.files).set(this.path, new Blob([text]));
  }

  /** Makes one choice. If other keys follow from `key`, they are guessed anew. */
  async choose(key: string, keys: Keys): Promise<void> {
    const followers = (FOLLOWERS[key] ?? []).filter((name) => !(name in keys));
    this.write(withKeys(this.text, {...Object.fromEntries(followers.map((name) => [name, undefined])), ...keys}));
    if (followers.length === 0 || keys[key] === undefined) return;
    await this.guess(this.premises());
    const guessed = followers.map((name) => {
      const {state, value} = this.guesses.get(name) ?? {};
      return [name, state === "open" ? FILL_IN : state === "set" ? value : undefined];
    });
    this.write(withKeys(this.text, Object.fromEntries(guessed)));
  }

  /** Finds what the form can offer, given the study file as it stands. */
  async survey(): Promise<void> {
    for (const key of ["participants", "nodes"] as const) {
      const file = this.keys?.[key];
      const path = typeof file === "string" && resolve(dirname(this.path), file);
      this.columns[key] = path ? await this.engine.run("columns", this.folder.files, [path]) : [];
    }
    if (this.guesses.size === 0) await this.guess(this.premises());
  }

  check(controls: Controls): Promise<StudyCheck> {
    return this.engine.run("check", this.files, [this.path], controls);
  }

  private premises(): Keys {
    return Object.fromEntries(
      Object.entries(this.keys ?? {}).filter(([key, value]) => PREMISES.includes(key) && value !== FILL_IN)
    );
  }

  private async guess(given: Keys): Promise<{text: string}> {
    const draft = await this.engine.run("draft", this.folder.files, [dirname(this.path), given]);
    this.guesses = new Map(draft.guesses.map((guess) => [guess.key, guess]));
    return draft;
  }
}
