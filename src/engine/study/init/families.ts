import {idKey} from "../people/ids.js";
import {idsInNames, matcher} from "../file-pattern.js";
import {append} from "../../problems.js";

/** Files that one pattern matches, one for each person. */
export interface Family {
  pattern: string;
  paths: string[];
}

interface Members extends Family {
  ids: string[];
}

/** The BIDS entities that say what was measured. Files that differ in one never belong together. */
const MEASURE = /^(seg|atlas|desc|task|stat|meas|measure|space|den|res)-/;
const MEASURE_OR_RUN = new RegExp(`${MEASURE.source}|^run-`);
const MOST_FAMILIES = 300;
const SUBJECT = /(?<![a-z\d])(sub-[a-z\d]+|subject\d+(?=[/_. ]))/i;
const WORDS = /[^/_. ]+/g;

/** Gathers files into families by where an id stands in their names. `ids` are those of a participants table. */
export function findFamilies(paths: string[], ids: string[] = []): Family[] {
  const known = new Set(ids.map(idKey));
  const byPattern = new Map<string, {file: string; id: string}[]>();
  for (const file of paths) {
    const runs = known.size ? idsInWords(file) : [];
    const id = runs.findLast((run) => known.has(idKey(run))) ?? SUBJECT.exec(file)?.[0];
    if (id !== undefined) append(byPattern, withPlaceholder(file, id), {file, id});
  }
  const sets = Array.from(byPattern, ([pattern, members]) => ({
    pattern,
    paths: members.map(({file}) => file),
    ids: members.map(({id}) => id)
  }));
  const families = absorb(loosen(sets, [MEASURE, MEASURE_OR_RUN]), paths).filter(({paths}) => paths.length > 1);
  return families.length ? families : byLikeness(paths);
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
function loosen(sets: Members[], [fixed, ...stricter]: RegExp[]): Members[] {
  if (!fixed || sets.length < 2) return sets;
  const alike = new Map<string, Members[]>();
  for (const set of sets) {
    const masked = set.pattern
      .replace(/^(?:[^/{]+\/)+/, (folders) => folders.replace(/[^/]+/g, "*"))
      .replace(WORDS, (word) => (/\d/.test(word) && !fixed.test(word) ? "*" : word));
    append(alike, masked, set);
  }
  return [...alike.values()].flatMap(
    (some) => join(some, generalize(some.map(({pattern}) => pattern))) ?? loosen(some, stricter)
  );
}

function join(sets: Members[], pattern: string): Members | undefined {
  const [paths, ids] = [sets.flatMap(({paths}) => paths), sets.flatMap(({ids}) => ids)];
  if (new Set(ids).size === ids.length) return {pattern, paths, ids};
}

/** Joins patterns of which one has a few words more, if nobody is in both and a `*` there takes in no other file. */
function absorb(sets: Members[], paths: string[]): Members[] {
  const joined: Members[] = [];
  for (const set of sets.sort((a, b) => b.paths.length - a.paths.length).slice(0, MOST_FAMILIES)) {
    const absorbed = joined.some((other, k) => {
      const pattern = bridge(set.pattern, other.pattern);
      const both = pattern && join([other, set], pattern);
      if (!both || paths.filter(matcher(pattern)).length !== both.paths.length) return false;
      return (joined[k] = both);
    });
    if (!absorbed) joined.push(set);
  }
  return joined;
}

function bridge(a: string, b: string): string | undefined {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const covers = (pattern: string) => matcher(pattern.replaceAll("{id}", "\0"))(long.replaceAll("{id}", "\0"));
  if (covers(short)) return short;
  for (const {index} of short.matchAll(/(?<=_)|(?=\.\w+$)/g)) {
    const pattern = `${short.slice(0, index)}*${short.slice(index)}`;
    const added = long.slice(index, index + long.length - short.length);
    if (!/\*\*|\}\*/.test(pattern) && covers(pattern) && !MEASURE.test(added.replace(/^_/, ""))) return pattern;
  }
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
function byLikeness(paths: string[]): Family[] {
  const shapes = new Map<string, string[]>();
  for (const file of paths)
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
      return {pattern: generalize([...patterns]), paths: members};
    })
    .filter(({pattern}) => pattern.includes("{id}"));
}
