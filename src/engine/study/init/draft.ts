import {FILL_IN} from "../study-file.js";

export type Value = string | string[] | Record<string, string>;

/** Keys of a study file, with their values. */
export type Keys = Record<string, Value | undefined>;

/** One answer to a question: the keys that it sets, and how to tell it from the others. */
export interface Choice {
  /** A key that is undefined is to be left out. */
  keys: Keys;
  description: string;
}

/** What was made of one key. */
export interface Guess {
  key: string;
  /** An `open` key is written as FILL_IN, and an `offered` one as a comment. */
  state: "set" | "open" | "offered";
  /** Undefined when the key is open, or when nothing in the folder suggests one. */
  value?: Value;
  /** The comments about this key alone. */
  notes: string[];
  /** Whether its notes tell of a guess that the user should look at. */
  doubtful: boolean;
  question?: string;
  /** What the folder has for this key, likeliest first. */
  choices: Choice[];
}

/** Asks which of several choices is right, and gives its position, or undefined if the user does not say. */
export type Ask = (question: string, choices: string[]) => Promise<number | undefined>;

export interface DraftOptions {
  ask?: Ask;
  /** Answers that are known already: the `keys` of earlier choices. Later guesses follow from them. */
  given?: Keys;
}

export interface Question<T> {
  key: string;
  question: string;
  /** The options that nothing in the folder tells apart. */
  likely: T[];
  /** Those that would also do. They are never guessed. */
  others?: T[];
  toChoice: (option: T) => Choice;
}

/** A study file in the writing. */
export class Draft {
  readonly guesses: Guess[] = [];
  private readonly lines = [
    `# A netcohort study. Paths are relative to this file; "netcohort check" says how it is understood.`
  ];
  private readonly questions = new Map<string, Pick<Guess, "question" | "choices">>();
  private notes: string[] = [];
  private doubtful = false;

  constructor(private readonly options: DraftOptions = {}) {}

  get text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  /** Starts a paragraph. */
  explain(comment: string): this {
    this.lines.push("");
    return this.comment(comment);
  }

  /** Says something of the next key. */
  note(comment: string): this {
    this.notes.push(comment);
    return this.comment(comment);
  }

  /** Like `note`, for what may be wrong. */
  doubt(comment: string): this {
    this.doubtful = true;
    return this.note(comment);
  }

  /** Changes a key, if it has been set. */
  amend(key: string, value: Value): void {
    const guess = this.guesses.find((guess) => guess.key === key && guess.state === "set");
    if (!guess) return;
    this.lines[this.lines.indexOf(line(key, guess.value!))] = line(key, value);
    guess.value = value;
  }

  set(key: string, value: Value): this {
    this.lines.push(line(key, value));
    return this.record(key, "set", value);
  }

  /** Shows a key that the user may want, commented out, with a likely value or else an example. */
  offer(key: string, value: Value | undefined, example: Value = "COLUMN"): this {
    return this.comment(line(key, value ?? example)).record(key, "offered", value);
  }

  mark(key: string): this {
    this.lines.push(line(key, FILL_IN));
    return this.record(key, "open");
  }

  /** The option that was given, the only likely one, or the one that the user picks. Otherwise lists the likely. */
  async choose<T>(question: Question<T>): Promise<T | undefined> {
    const {likely, toChoice} = question;
    const answer = await this.answer(question);
    if (answer !== undefined || !likely.length) return answer;
    this.comment(question.question);
    for (const option of likely) this.comment(`  ${toChoice(option).description}`);
  }

  /** Like `choose`, for a key that has a default and so needs no list. */
  async answer<T>({key, question, likely, others = [], toChoice}: Question<T>): Promise<T | undefined> {
    const {ask, given = {}} = this.options;
    const all = [...likely, ...others];
    const choices = all.map(toChoice);
    this.questions.set(key, {question, choices});
    const agrees = ([name, value]: [string, Value | undefined]) =>
      !(name in given) || JSON.stringify(given[name]) === JSON.stringify(value);
    const fitting = key in given ? all.filter((_, k) => Object.entries(choices[k].keys).every(agrees)) : [];
    if (fitting.length === 1) return fitting[0];
    if (likely.length < 2) return likely[0];
    const descriptions = choices.slice(0, likely.length).map(({description}) => description);
    const position = await ask?.(question, descriptions);
    return position === undefined ? undefined : likely[position];
  }

  private comment(text: string): this {
    this.lines.push(`# ${text.replace(/[\p{Cc}\u2028\u2029]/gu, " ")}`);
    return this;
  }

  private record(key: string, state: Guess["state"], value?: Value): this {
    this.guesses.push({
      key,
      state,
      value,
      notes: this.notes,
      doubtful: this.doubtful,
      choices: [],
      ...this.questions.get(key)
    });
    [this.notes, this.doubtful] = [[], false];
    return this;
  }
}

export function line(key: string, value: Value): string {
  return `${key}: ${inFlowStyle(value)}`;
}

function inFlowStyle(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(inFlowStyle).join(", ")}]`;
  if (typeof value === "object") {
    const pairs = Object.entries(value).map(([name, text]) => line(inFlowStyle(name), text));
    return `{${pairs.join(", ")}}`;
  }
  return /^[\p{L}\d][\p{L}\d_./ -]*(?<! )$/u.test(value) && value !== "null" ? value : JSON.stringify(value);
}
