import {basename, isAbsolute, join, resolve} from "pathe";
import type {Files} from "../files.js";
import {naturalSort} from "./sheets/values.js";

/** A file that a pattern matched. */
export interface Found {
  path: string;
  /** What `{id}` could stand for, shortest first: `{id}_*.csv` splits `a_1_rest.csv` in two ways. */
  ids: string[];
}

export function hasWildcards(pattern: string): boolean {
  return /\*|\{id\}/.test(pattern);
}

/** Finds the files of a pattern, in which only `{id}`, `*` and `**` are special. */
export function findFiles(files: Files, folder: string, pattern: string): Found[] {
  const segments = pattern.split("/");
  const fixed = segments.findIndex(hasWildcards);
  if (fixed < 0) {
    const path = resolve(folder, pattern);
    return files.stat(path)?.isFolder === false ? [{path, ids: idsInNames([basename(path)])}] : [];
  }
  const prefix = segments.slice(0, fixed).join("/");
  const root = resolve(folder, prefix || (isAbsolute(pattern) ? "/" : "."));
  const rest = segments
    .slice(fixed)
    .filter((segment) => segment && segment !== ".")
    .join("/");
  const glob = rest.replace(/(\{id\}|\*)+|[^*{/]+|\{/g, (part) =>
    part === "**" ? part : hasWildcards(part) ? "*" : part.replace(/[()[\]{}?|!+@\\]/g, "\\$&")
  );
  const names = naturalSort(files.glob(root, glob));
  if (!rest.includes("{id}")) {
    const ids = idsInNames(names);
    return names.map((name, i) => ({path: join(root, name), ids: [ids[i]]}));
  }
  const readIds = idReader(rest);
  return names.map((name) => ({path: join(root, name), ids: readIds(name)})).filter(({ids}) => ids.length);
}

function idReader(pattern: string): (name: string) => string[] {
  const at = pattern.indexOf("{id}");
  const [head, tail] = [pattern.slice(0, at), pattern.slice(at + 4)];
  const before = new RegExp(`^${toRegExp(head)}$`);
  // The candidate goes ahead of the rest of the name, so that a second {id} can refer to it.
  const after = new RegExp(`^([^/]+)/${toRegExp(tail)}$`);
  const breaks = (character = "") => !/[\p{L}\p{N}]/u.test(character);
  const next = /^[^*{]?/.exec(tail)![0];
  return (name) => {
    const ids = new Set<string>();
    const [first, last] = head.includes("*") ? [0, name.length] : [head.length, head.length];
    for (let start = first; start <= last; ++start) {
      // Beside a wildcard an id is a whole word, or 1 would be found in 10.
      if ((head.endsWith("*") && !breaks(name[start - 1])) || !before.test(name.slice(0, start))) continue;
      for (let end = start + 1; end <= name.length && name[end - 1] !== "/"; ++end) {
        if (next ? name[end] !== next : !breaks(name[end])) continue;
        if (after.test(`${name.slice(start, end)}/${name.slice(end)}`)) ids.add(name.slice(start, end));
      }
    }
    return [...ids].sort((a, b) => a.length - b.length);
  };
}

/** Tests whether a path has the shape of a pattern, whatever stands for {id}. */
export function matcher(pattern: string): (path: string) => boolean {
  const shape = new RegExp(`^${toRegExp(pattern.replace(/(\{id\}|\*)*\{id\}(\{id\}|\*)*/g, "*"))}$`);
  return (path) => shape.test(path);
}

function toRegExp(pattern: string): string {
  const special: Record<string, string> = {"**/": "(?:[^/]+/)*", "**": ".*", "*": "[^/]*", "{id}": "(?:\\1)"};
  return pattern.replace(/\*\*\/?|\*|\{id\}|[$()+.?[\\\]^{|}]/g, (part) => special[part] ?? `\\${part}`);
}

/** The ids in file names: a BIDS `sub-` label, or else the words in which the names differ. */
export function idsInNames(names: string[]): string[] {
  const subjects = names.map((name) => /(?<![a-z\d])sub-[a-z\d]+/i.exec(name)?.[0]);
  if (subjects.every((id) => id !== undefined)) return subjects;
  const words = names.map((name) => name.replace(/(\.[a-z]\w*|\.1D)+$/i, "").split(/(?<=[/_. ])|(?=[/_. ])/));
  const shortest = words.reduce((least, {length}) => Math.min(least, length), Infinity);
  const agree = (k: number) => words.every((name) => name.at(k) === words[0].at(k));
  let [start, end] = [0, 0];
  while (start < shortest - 1 && agree(start)) ++start;
  while (start + end < shortest - 1 && agree(-end - 1)) ++end;
  return words.map((name) => name.slice(start, name.length - end).join(""));
}
