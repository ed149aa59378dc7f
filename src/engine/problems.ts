import {basename, dirname, isAbsolute, relative} from "pathe";
import {InputError, type Problem} from "./errors.js";

/** Throws a problem whose file a caller will add with `inFile`. */
export function refuse(cause: string, remedy: string, place?: string): never {
  throw new InputError({place, cause, remedy});
}

export function damaged(why: string): never {
  refuse(`The file is damaged or cut short: ${why}.`, "Copy or export it again.");
}

export function noSuchFile(): never {
  refuse(...SYSTEM_ERRORS.ENOENT);
}

const SYSTEM_ERRORS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ["There is no such file.", "Check the path. Paths in a study file are relative to that file."],
  ENOTDIR: ["There is no such file.", "Check the path. Paths in a study file are relative to that file."],
  EISDIR: ["This is a folder, not a file.", "Name a file inside it."],
  EACCES: ["You may not read this file.", "Ask its owner for permission."],
  EPERM: ["You may not read this file.", "Close any program that has it open, and check its permissions."],
  ELOOP: ["This link leads back to itself.", "Point it at the file."],
  ENAMETOOLONG: ["The name is too long for a file.", "Check the path."]
};

/** Names the file, and the member of it if any, in whatever goes wrong while reading it. */
export async function inFile<T>(path: string, read: () => T | Promise<T>, member?: string): Promise<T> {
  try {
    return await read();
  } catch (error) {
    const [cause, remedy] = SYSTEM_ERRORS[(error as {code?: string})?.code ?? ""] ?? [];
    const problems = cause && remedy ? [{cause, remedy}] : problemsOf(error);
    const locate = ({place, ...rest}: Problem) => ({
      ...rest,
      file: shown(path),
      place: [member, place].filter(Boolean).join(", ") || undefined
    });
    throw new InputError(problems.map((problem) => ("file" in problem ? problem : locate(problem))));
  }
}

/** The problems of an InputError. Any other error is a fault of ours, and is thrown on. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof InputError) return error.problems;
  throw error;
}

/** Runs one of several independent steps, so that all of their problems can be reported at once. */
export async function attempt<T>(problems: Problem[], step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    for (const problem of problemsOf(error)) problems.push(problem);
  }
}

/** One error for many problems, in which those that differ only in their numbers and place are told once. */
export function mergeProblems(problems: readonly Problem[]): InputError {
  const kinds = new Map<string, Problem[]>();
  for (const problem of problems) {
    const kind = `${problem.cause}\n${problem.remedy}`.replace(/-?\d[\d.,]*(e[-+]?\d+)?/g, "0");
    append(kinds, kind, problem);
  }
  const merged = [...kinds.values()].flatMap((alike) => {
    if (alike.length <= 3) return alike;
    const [first, ...others] = alike;
    const beside = (file?: string) =>
      file && first.file && dirname(file) === dirname(first.file) ? basename(file) : file;
    const places = others.map(({file, place}) => (file === first.file ? place : beside(file)) ?? "elsewhere");
    const where = listed([...new Set(places)], 10, "; ");
    return {...first, cause: `${first.cause} Likewise ${count(others.length)} more times: ${where}.`};
  });
  if (merged.length <= 50) return new InputError(merged);
  const cause = `There are ${count(merged.length - 50, "more problem")}.`;
  return new InputError([...merged.slice(0, 50), {cause, remedy: "Mend those above, then check again."}]);
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** A path as the user would type it. */
export function shown(path: string): string {
  const short = relative(".", path);
  return short.startsWith("..") || isAbsolute(short) ? path : short || ".";
}

/** A number with its thousands marked, and its noun if given. Intl would add milliseconds to start-up. */
export function count(n: number, one?: string, many = `${one}s`): string {
  const digits = String(n).replace(/\B(?=(\d{3})+$)/g, ",");
  return one ? `${digits} ${n === 1 ? one : many}` : digits;
}

export function listed(items: readonly string[], most = 10, separator = ", "): string {
  const rest = items.length > most ? ` and ${count(items.length - most)} more` : "";
  return items.slice(0, most).join(separator) + rest;
}

/** Text from a file, made short and safe for a terminal. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, "?")}"`;
}
