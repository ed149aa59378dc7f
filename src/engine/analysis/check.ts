import {InputError} from "../errors.js";
import {packedLength} from "../linalg/packed.js";
import type {Notice} from "../notice.js";
import type {Question} from "../stats/subjects/design.js";
import type {Cohort} from "../study/cohort.js";
import type {ScanSummary} from "../study/networks/scan.js";
import type {Study} from "../study/settings.js";
import {confoundingCaveats} from "./confounding.js";
import {questionNotices, studyQuestions} from "./questions.js";

export {studyQuestions};

const DEFAULT_RANKS = [2, 20] as const;

/** The rank to decompose scans to. It is never below the default sweep's last, so most changes of rank reuse the cache. */
export function highestRank({rank, ranks}: Study, nodes: number): number {
  return Math.max(1, Math.min(nodes - 1, Math.max(DEFAULT_RANKS[1], ranks?.[1] ?? 0, rank === "auto" ? 0 : rank)));
}

/**
 * The first and last rank of the sweep, which always covers the study's own. Every scan must have more nodes than the
 * last rank, or it would be fitted exactly and take all the weight.
 */
export function rankSweep({study, people, nodes}: Cohort, summaries: readonly ScanSummary[]): [number, number] {
  const {file, rank, ranks} = study;
  const had = summaries.map(({missingNodes}) => nodes.length - missingNodes.length);
  const own = rank === "auto" ? [] : [rank];
  // A scan that lacks most of its nodes is a mistake to report, not a reason to shorten everyone's sweep.
  const fewest = had.reduce(
    (least, count) => (2 * count > nodes.length ? Math.min(least, count) : least),
    nodes.length
  );
  const last = Math.max(ranks?.[1] ?? Math.min(DEFAULT_RANKS[1], fewest - 1), ...own);
  if (last >= nodes.length) {
    const key = last === rank ? "rank" : "ranks";
    const cause = `Rank ${last} does not fit networks of ${nodes.length} nodes.`;
    throw new InputError({
      file,
      place: `key ${key}`,
      cause,
      remedy: `Use at most ${nodes.length - 1}, or leave \`${key}\` out.`
    });
  }
  const short = people.flatMap(({id}, scan) => (had[scan] > last ? [] : `${id} has ${had[scan]}`));
  if (short.length > 0) {
    const cause = `A scan needs more than ${last} nodes for its noise to be estimated at rank ${last}, but ${short.join(", ")}.`;
    throw new InputError({
      file,
      key: "rank",
      cause,
      remedy: "Leave such scans out with `exclude`, or lower `rank` and `ranks`."
    });
  }
  return [Math.min(ranks?.[0] ?? DEFAULT_RANKS[0], last, ...own), last];
}

/** The `networks` table holds six matrices of doubles for each population, and Arrow's writer stops at 2 GiB. */
export function checkNetworksFit({study, groups, nodes}: Cohort): void {
  const bytes = 6 * (groups.length + 1) * packedLength(nodes.length) * 8;
  if (bytes < 2e9) return;
  throw new InputError({
    file: study.file,
    key: "networks",
    cause: `With ${nodes.length} nodes, the table networks would take ${(bytes / 1e9).toFixed(1)} GB, and its limit is 2 GB.`,
    remedy: "Run analyze with --only, and name the other tables. For a report, use a coarser parcellation."
  });
}

/** What the design leaves out or cannot find, and what else could explain its findings. */
export function designNotices(cohort: Cohort, asked: readonly Question[]): Notice[] {
  return [...confoundingCaveats(cohort), ...questionNotices(cohort, asked)];
}

/** What a report's analysis would refuse or say about a settled cohort, without running it. Throws an InputError. */
export function checkCohort(cohort: Cohort, summaries: readonly ScanSummary[]): Notice[] {
  checkNetworksFit(cohort);
  rankSweep(cohort, summaries);
  return designNotices(cohort, studyQuestions(cohort));
}
