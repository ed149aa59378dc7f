import {extent} from "d3-array";
import {relative} from "pathe";
import type {Notice} from "../../notice.js";
import {listed} from "../../problems.js";
import type {ScanSource} from "../networks/scan.js";
import type {Study} from "../settings.js";
import {countRows} from "./columns.js";

/** The BIDS entities in which files differ when they are of different things, and not runs of one. */
const UNLIKE = ["ses", "task", "atlas", "seg", "desc", "stat", "meas", "space"];

/** One source for all of a person's scans. A member of a stack is told whose it is, for messages. */
export function joinRuns(sources: ScanSource[], id: string, {runs}: Pick<Study, "runs">): ScanSource {
  const all = sources
    .flatMap((source) => source.runs ?? source)
    .map((run) => (run.member === undefined ? run : {...run, id}));
  return runs === "average" && all.length > 1 ? {...all[0], runs: all} : all[0];
}

/** Says whose runs were averaged, and warns of files whose names say that they are no runs. */
export function runNotices(study: Study, entries: {id: string; source: ScanSource}[]): Notice[] {
  const averaged = entries.filter(({source}) => source.runs);
  if (!averaged.length) return [];
  const [fewest, most] = extent(averaged, ({source}) => source.runs!.length);
  const runs = fewest === most ? most : `${fewest} to ${most}`;
  const others = entries.length - averaged.length;
  const text = `For ${countRows(study, averaged.length)}, the networks of ${runs} runs were averaged${study.transform === "none" ? "" : " after the transform"}.${others ? ` There was one run for ${countRows(study, others)}.` : ""}`;
  const notices: Notice[] = [{level: "info", key: "runs", text}];

  const names = ({runs}: ScanSource) => runs!.map(({path}) => relative(study.folder, path));
  for (const entity of UNLIKE) {
    const valueIn = (name: string) => new RegExp(`(?:^|[/_])${entity}-([a-zA-Z\\d]+)`).exec(name)?.[1];
    const mixed = averaged.filter(({source}) => new Set(names(source).map(valueIn)).size > 1);
    if (!mixed.length) continue;
    notices.push({
      level: "warning",
      key: "networks",
      text: `For ${countRows(study, mixed.length)}, the files that were averaged as runs differ in ${entity}-.`,
      advice: `If they should be kept apart, name one ${entity}- in networks.`,
      detail: listed(names(mixed[0].source), 4)
    });
  }
  return notices;
}
