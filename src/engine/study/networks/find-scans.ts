import {resolve} from "pathe";
import type {Notice} from "../../notice.js";
import {attempt, count, inFile, refuse} from "../../problems.js";
import type {Atlas} from "../atlas/table.js";
import {findFiles} from "../file-pattern.js";
import type {Participants} from "../people/participants.js";
import type {Candidate} from "../people/roster.js";
import type {Study} from "../settings.js";
import {surveyStack} from "../stacks/survey.js";
import {readShape} from "./read.js";
import {planFiles, planFrom} from "./reading-plan.js";
import type {ReadingPlan, ReadingSettings, ScanSource} from "./scan.js";

/** A study's scans, before they are matched with its people. */
export interface FoundScans {
  scans: Candidate[];
  notices: Notice[];
  /** Plans how to read those of them that have a person. */
  plan(sources: ScanSource[], notices: Notice[]): Promise<ReadingPlan>;
}

/** The files that `networks` names. */
export function findScanFiles({files, folder, networks, input}: Study): Candidate[] {
  const found = findFiles(files, folder, networks);
  if (!found.length) {
    const remedy = files.stat(resolve(folder, networks))?.isFolder
      ? `That is a folder. Name its files with a pattern, such as "${networks.replace(/\/$/, "")}/{id}.csv".`
      : "Check it, letter case included. It is relative to the study file. In a DataLad dataset, run datalad get first.";
    refuse(`No file matches ${networks}.`, remedy, "key networks");
  }
  if (input === "stack" && found.length > 1) {
    const cause = `input: ${input} reads one file that holds everyone, but ${count(found.length)} files match.`;
    refuse(cause, "Name one file. For a matrix in each file, set input: matrix.", "key networks");
  }
  return found.map(({path, ids}) => ({source: {path}, ids}));
}

/** Finds the scans in those files: one in each, or everyone's in one. */
export async function findScans(
  study: Study,
  found: Candidate[],
  participants?: Participants,
  atlas?: Atlas
): Promise<FoundScans> {
  const {files, input, variable, order, transform, diagonal, symmetrize, measure, id, pair, runs} = study;
  const settings: ReadingSettings = {input, variable, order, transform, diagonal, symmetrize, measure};
  if (found.length > 1 || (input !== "stack" && input !== "vectors")) {
    return {
      scans: found,
      notices: [],
      plan: (sources, notices) => planOwnFiles(study, settings, sources, atlas, notices)
    };
  }
  const {path} = found[0].source;
  const rows = participants?.table.rows;
  const pairColumn = participants?.named.find(({key}) => key === "pair")?.index;
  const pairs = pairColumn === undefined ? undefined : rows?.map(({cells}) => cells[pairColumn]);
  const expected = {
    nodes: atlas?.table.rows.length,
    background: atlas?.background !== undefined,
    people: rows?.length,
    ids: participants?.ids,
    pairs,
    id,
    pair,
    runs
  };
  const {scans, notices, shape, layout} = await inFile(path, () => surveyStack(files, path, settings, expected));
  return {scans, notices, plan: async () => ({...planFrom(settings, shape, atlas), ...layout})};
}

async function planOwnFiles(
  {files}: Study,
  settings: ReadingSettings,
  sources: ScanSource[],
  atlas: Atlas | undefined,
  notices: Notice[]
): Promise<ReadingPlan> {
  const plan = await planFiles(files, settings, sources, atlas);
  // What had to be assumed of one vector holds for all. A file that cannot be read is reported with the other scans.
  const [{path}] = sources;
  if (settings.input === "vectors")
    await attempt([], () => inFile(path, () => readShape(files, path, settings, atlas, notices)));
  return plan;
}
