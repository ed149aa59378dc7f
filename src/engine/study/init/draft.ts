import {FILL_IN} from "../study-file.js";

/** Asks which of several choices is right, and gives its position, or undefined if the user does not say. */
export type Ask = (question: string, choices: string[]) => Promise<number | undefined>;

/** A study file in the writing. */
export class Draft {
  /** The keys that are left to fill in. */
  readonly open: string[] = [];
  private readonly lines = [
    `# A netcohort study. Paths are relative to this file; "netcohort check" says how it is understood.`
  ];

  constructor(readonly ask?: Ask) {}

  get text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  /** Starts a paragraph. */
  explain(...comments: string[]): this {
    this.lines.push("");
    return this.note(...comments);
  }

  note(...comments: string[]): this {
    this.lines.push(...comments.map((comment) => `# ${comment.replace(/\p{Cc}/gu, " ")}`));
    return this;
  }

  set(key: string, value: string | string[]): this {
    this.lines.push(line(key, value));
    return this;
  }

  /** Shows a key that the user may want, commented out. */
  offer(key: string, value: string | string[]): this {
    return this.note(line(key, value));
  }

  mark(key: string): this {
    this.open.push(key);
    return this.set(key, FILL_IN);
  }

  /** The only option, or the one that the user picks. Otherwise lists the options, for the caller to mark its key. */
  async choose<T>(question: string, options: T[], describe: (option: T) => string): Promise<T | undefined> {
    if (options.length === 1) return options[0];
    const answer = await this.ask?.(question, options.map(describe));
    if (answer !== undefined) return options[answer];
    this.note(question, ...options.map((option) => `  ${describe(option)}`));
  }
}

export function line(key: string, value: string | string[]): string {
  const plain = (text: string) => /^[\p{L}\d][\p{L}\d_./ -]*(?<! )$/u.test(text) && text !== "null";
  const scalar = (text: string) => (plain(text) ? text : JSON.stringify(text));
  return `${key}: ${Array.isArray(value) ? `[${value.map(scalar).join(", ")}]` : scalar(value)}`;
}
