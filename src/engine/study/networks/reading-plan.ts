import type {Files} from "../../files.js";
import type {Problem} from "../../errors.js";
import {limitNodes} from "../../limits.js";
import {findBackground, isBackground, labelsBeside} from "./background.js";
import {
  arePositions,
  closestLabeling,
  compareLabels,
  labelKey,
  matchLabels,
  areDistinct,
  numbersOf,
  positionsIn,
  surplusOf,
  withoutAffixes
} from "./labels.js";
import type {Square} from "./matrix.js";
import {readEdgeFile, readShape} from "./read.js";
import {attempt, inFile, listed, mergeProblems, quoted, refuse} from "../../problems.js";
import {namesOfCodes} from "../atlas/anatomy.js";
import {type Atlas, readingOf} from "../atlas/table.js";
import {naturalSort} from "../sheets/values.js";
import type {ReadingPlan, ReadingSettings, ScanSource} from "./scan.js";

export type Shape = Pick<Square, "size" | "labels">;

/** Plans the reading of a file for each person from the first few, skipping those that cannot be read. */
export async function planFiles(
  files: Files,
  settings: ReadingSettings,
  sources: ScanSource[],
  atlas?: Atlas
): Promise<ReadingPlan> {
  if (settings.input === "edgelist") return planEdgeLists(files, settings, sources, atlas);
  const nodeCount = atlas?.table.rows.length;
  const problems: Problem[] = [];
  const shapes: Shape[] = [];
  for (const {path} of sources) {
    await attempt(problems, () => inFile(path, async () => shapes.push(await readShape(files, path, settings, atlas))));
    // Without an atlas two scans must agree, lest one odd scan put all the others in the wrong.
    const agreed = shapes.filter(({size}) => size === shapes.at(-1)!.size);
    if (agreed[0]?.size === (nodeCount ?? NaN) || (agreed.length > 1 && (!atlas || suits(agreed[0], atlas))))
      return planFrom(settings, agreed[0], atlas);
    if (shapes.length >= 5) break;
  }
  if (!shapes.length) throw mergeProblems(problems);
  const alike = shapes.length > 1 && shapes.every(({size}) => size === shapes[0].size);
  return planFrom(settings, !atlas || alike || suits(shapes[0], atlas) ? shapes[0] : {size: nodeCount!}, atlas);
}

/** Whether a table describes networks of this shape, in one of the ways that it can be read. */
export function suits({size, labels}: Shape, table: Atlas): boolean {
  return Boolean(findBackground(size, labels, table)) || readingOf(table, size).table.rows.length === size;
}

export function planFrom(settings: ReadingSettings, {size, labels}: Shape, table?: Atlas): ReadingPlan {
  const background = findBackground(size, labels, table);
  if (!background) return planNodes(settings, {size, labels}, table && readingOf(table, size));
  return {
    ...planNodes(settings, {size: size - 1, labels: labelsBeside(labels, background.position)}, table),
    background
  };
}

function planNodes(settings: ReadingSettings, {size, labels}: Shape, atlas?: Atlas): ReadingPlan {
  if (atlas) checkSize({size, labels}, atlas);
  limitNodes(size);
  if (size < 3) refuse(`The networks have only ${size} nodes.`, "At least 3 are needed. Check networks and input.");
  const plan = {
    ...settings,
    nodeCount: size,
    labelings: atlas?.labelings ?? [],
    atlas: Boolean(atlas),
    unsorted: atlas?.unsorted
  };
  if (!labels || arePositions(labels) || matchLabels(labels, plan)) return plan;
  // One side may add a word to each label: 7Networks_LH_Vis_1 is LH_Vis_1, and ROI_12 is the code 12.
  // Or the scans may have AAL's codes, and the table its names.
  for (const {kind, labels: known} of plan.labelings) {
    const own = kind === "code" ? numbersOf(labels)?.map(String) : (namesOfCodes(labels) ?? withoutAffixes(labels));
    const positions = own && positionsIn(withoutAffixes(known), own);
    if (positions)
      return {...plan, labelings: [...plan.labelings, {kind, labels: Array.from(positions, (i) => labels[i])}]};
  }
  // Labels that are partly the atlas's may go by position only if those that are shared stand in the same places.
  return compareLabels(labels, plan.labelings).misplaced
    ? plan
    : {...plan, labelings: [...plan.labelings, {kind: "scan", labels}]};
}

function checkSize({size, labels}: Shape, {table, labelings, unmerged}: Atlas): void {
  const rows = table.rows.length;
  if (size === rows) return;
  const merged = unmerged ? ` codes in ${unmerged.table.rows.length} rows` : "";
  const which = labels ? surplusOf(labels, labelings, "The scans", ["lack", "add"]) : "";
  const background =
    size === rows + 1 && !which
      ? " If the first node is the background, start the table with a row named Background."
      : "";
  refuse(
    `The networks have ${size} nodes, but the atlas table has ${rows}${merged}.${which}`,
    `Give the atlas table a header and one row for each node, and check that the scans use this atlas.${background}`,
    "key nodes"
  );
}

/** Reads edge lists until it is plain how they name their nodes. Without an atlas, that takes them all. */
async function planEdgeLists(
  files: Files,
  settings: ReadingSettings,
  sources: ScanSource[],
  atlas?: Atlas
): Promise<ReadingPlan> {
  const problems: Problem[] = [];
  const seen = new Set<number | string>();
  for (const {path} of sources) {
    await attempt(problems, () =>
      inFile(path, async () => {
        const edges = await readEdgeFile(files, path, settings);
        for (let edge = 0; edge < edges.length; ++edge) {
          seen.add(edges.end(edge, 0)).add(edges.end(edge, 1));
          if (edge % 4096 === 0) limitNodes(seen.size - 1);
        }
      })
    );
    const plan = atlas && seen.size ? endsByAtlas(settings, seen, atlas, false) : undefined;
    if (plan) return plan;
  }
  if (!seen.size) throw mergeProblems(problems);
  if (atlas) {
    return (
      endsByAtlas(settings, seen, atlas, true) ??
      refuse(
        "The edge lists use neither the first node nor the last, so it is unclear whether they count from 0 or from 1.",
        "Give the atlas table a column index with each node's number."
      )
    );
  }
  const numbers = [...seen].filter((end) => typeof end === "number");
  const ends = seen.has(0) ? 0 : 1;
  const size = numbers.reduce((a, b) => Math.max(a, b), 0) + 1 - ends;
  // Numbers that leave most of their range unused are codes, such as AAL's 2001.
  if (numbers.length > seen.size / 2 && numbers.length > size / 2) return {...planFrom(settings, {size}), ends};
  const labels = naturalSort(new Map(Array.from(seen, (end) => [labelKey(String(end)), String(end)])).values());
  const plan = planFrom(settings, {size: labels.length, labels});
  return {...plan, labelings: plan.labelings.length ? plan.labelings : [{kind: "scan", labels}], ends: "labels"};
}

function endsByAtlas(
  settings: ReadingSettings,
  seen: Set<number | string>,
  atlas: Atlas,
  last: boolean
): ReadingPlan | undefined {
  const n = atlas.table.rows.length;
  const plan = planFrom(settings, {size: n}, atlas);
  const label = [...seen].map(String).find(isBackground);
  const ends = [...seen].filter((end) => end !== label);
  const labelings = atlas.labelings.filter(({labels}) => areDistinct(labels));
  const {labels, shared} = closestLabeling(ends.map(String), {...plan, labelings});
  const byLabels: ReadingPlan = {...plan, labelings: labelings.filter((one) => one.labels === labels), ends: "labels"};
  if (label || (seen.has(0) && atlas.background !== undefined))
    byLabels.background = {position: 0, label: label ?? "Background"};
  const numbered = ends.filter((end) => typeof end === "number" && end >= 0 && end <= n).length;
  const ordinal = arePositions(labels);
  if (shared && !ordinal && (shared === ends.length || shared > numbered)) return byLabels;
  if (numbered <= ends.length / 2) {
    refuse(
      `The edge lists have nodes such as ${listed(ends.map(String).map(quoted), 3)}, which the atlas table does not name.`,
      "Give the atlas table a column name or index with the same labels, each once."
    );
  }
  if (seen.has(0) && atlas.background === 0) {
    if (seen.has(n)) return {...plan, ends: 0, background: {position: 0, label: "0"}};
    if (!last) return;
  }
  if (seen.has(0)) return {...plan, ends: 0};
  if (seen.has(n)) return {...plan, ends: 1};
  if (last && atlas.codes && arePositions(atlas.codes.map(String))) return {...plan, ends: atlas.codes[0] as 0 | 1};
}
