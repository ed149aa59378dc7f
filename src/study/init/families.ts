import {idKey} from "../files/ids.js";
import {idsInNames} from "../files/pattern.js";
import {append} from "../problems.js";

/** Files that one pattern matches, one for each person. */
export interface Family {
  pattern: string;
  files: string[];
}

const SUBJECT = /(?<![a-z\d])sub-[a-z\d]+/i;
const WORDS = /[^/_. ]+/g;

/** Gathers files into families by where an id stands in their names. `ids` are those of a participants table. */
export function findFamilies(files: string[], ids: string[] = []): Family[] {
  const known = new Set(ids.map(idKey));
  const byPattern = new Map<string, {file: string; id: string}[]>();
  for (const file of files) {
    const runs = known.size ? idsInWords(file) : [];
    const id = runs.findLast((run) => known.has(idKey(run))) ?? SUBJECT.exec(file)?.[0];
    if (id !== undefined) append(byPattern, withPlaceholder(file, id), {file, id});
  }
  const families = loosen(byPattern).filter(({files}) => files.length > 1);
  return families.length ? families : byLikeness(files);
}

/** Every run of up to four words in a path, shortest first. */
function idsInWords(file: string): string[] {
  const words = [...file.matchAll(WORDS)].slice(0, -1);
  return words
    .flatMap(({index}, k) => words.slice(k, k + 4).map((last) => file.slice(index, last.index + last[0].length)))
    .filter((run) => !run.includes("/"))
    .sort((a, b) => a.length - b.length);
}

function withPlaceholder(file: string, id: string): string {
  const escaped = id.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return file.replace(new RegExp(`(?<=^|[/_. ])${escaped}(?=$|[/_. ])`, "g"), "{id}");
}

/** Joins patterns that differ only in numbered words or in folders, such as dates and sites, if nobody is in two. */
function loosen(byPattern: Map<string, {file: string; id: string}[]>): Family[] {
  const alike = new Map<string, string[]>();
  for (const pattern of byPattern.keys()) {
    const masked = pattern.replace(/^(?:[^/{]+\/)+/, (folders) => folders.replace(/[^/]+/g, "*"));
    append(
      alike,
      masked.replace(WORDS, (word) => (/\d/.test(word) ? "*" : word)),
      pattern
    );
  }
  return [...alike.values()].flatMap((patterns) => {
    const members = patterns.flatMap((pattern) => byPattern.get(pattern)!);
    const joined = new Set(members.map(({id}) => id)).size === members.length && generalize(patterns);
    if (joined) return {pattern: joined, files: members.map(({file}) => file)};
    return patterns.map((pattern) => ({pattern, files: byPattern.get(pattern)!.map(({file}) => file)}));
  });
}

/** The pattern that has a `*` for each word or folder in which these differ. */
function generalize(patterns: string[]): string {
  const paths = patterns.map((pattern) => pattern.split("/"));
  const segments = paths[0].map((segment, depth) => {
    const words = paths.map((path) => path[depth].match(WORDS) ?? []);
    if (words.some(({length}) => length !== words[0].length)) return "*";
    let k = -1;
    return segment.replace(
      WORDS,
      (word) => (++k, words.every((other) => other[k] === word) ? word : word.replace(/^([a-z]+-)?.*/, "$1*"))
    );
  });
  return segments.join("/");
}

/** With no ids to look for: files of one folder and extension whose names have the same words around a number. */
function byLikeness(files: string[]): Family[] {
  const shapes = new Map<string, string[]>();
  for (const file of files)
    append(
      shapes,
      file.replace(/[^/_. ]+(?=.*\.)/g, (word) => (/\d/.test(word) ? "*" : word)),
      file
    );
  // Sites and groups put their own words in names; such sets are one family if their numbers do not repeat.
  const places = new Map<string, string[][]>();
  for (const [shape, members] of shapes) {
    const numbered = shape.includes("*");
    append(places, `${shape.replace(/[^/]*?(\.[^/.]+(\.gz)?)$/, "$1")} ${numbered}`, members);
  }
  return [...places.values()]
    .flatMap((sets) => {
      const numbers = sets.flat().map((file) => file.match(/\d+/g)?.join() ?? file);
      return new Set(numbers).size === numbers.length ? [sets.flat()] : sets;
    })
    .filter((members) => members.length > 1)
    .map((members) => {
      const ids = idsInNames(members);
      const patterns = new Set(members.map((file, k) => withPlaceholder(file, ids[k].split("/")[0])));
      return {pattern: generalize([...patterns]), files: members};
    })
    .filter(({pattern}) => pattern.includes("{id}"));
}
