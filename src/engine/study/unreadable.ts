import {stringify} from "yaml";
import {InputError, type Problem} from "../errors.js";
import {count, mergeProblems, shown} from "../problems.js";
import type {Cohort} from "./cohort.js";

/** One error for the problems of a cohort's scans, with the line that would leave the unreadable ones out. */
export function refuseScans(
  {study, people, sources}: Pick<Cohort, "study" | "sources"> & {people: readonly {id: string}[]},
  problems: readonly Problem[]
): InputError {
  // A scan is a file, or a place in one that starts with "scan 7 ".
  const owners = new Map<string, string>();
  sources.forEach((source, s) => {
    for (const {path, member} of source.runs ?? [source])
      owners.set(member === undefined ? shown(path) : `${shown(path)}\n${member + 1}`, people[s].id);
  });
  const ownerOf = ({file = "", place = ""}: Problem) =>
    owners.get(file) ?? owners.get(`${file}\n${/^scan (\d+) /.exec(place)?.[1]}`);
  const ids = [...new Set(problems.flatMap((problem) => ownerOf(problem) ?? []))];
  const merged = mergeProblems(problems).problems.map((one) => (ownerOf(one) ? {key: "networks", ...one} : one));
  const last = merged.findLast(ownerOf);
  // When most scans fail, the fault is in how they are read.
  if (!last || ids.length > people.length / 2) return new InputError(merged);
  const list = stringify([...study.exclude, ...ids], {
    collectionStyle: "flow",
    flowCollectionPadding: false,
    lineWidth: 0
  });
  const whom = ids.length === 1 ? ids[0] : `the ${count(ids.length)} whose scans cannot be read`;
  const offer = `To go on without ${whom}, ${study.exclude.length ? "change the study's line to" : "add to the study"}:\n  exclude: ${list.trim()}`;
  return new InputError(merged.map((one) => (one === last ? {...one, remedy: `${one.remedy}\n  ${offer}`} : one)));
}
