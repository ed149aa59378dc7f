// Some tools keep label 0, the image's background, as if it were a node. It is read with the rest, and then taken out.
import {superset} from "d3-array";
import type {Atlas} from "../atlas/table.js";
import {arePositions, labelKey, numbersOf} from "./labels.js";
import type {Square} from "./matrix.js";
import type {ReadingPlan} from "./scan.js";

type Background = NonNullable<ReadingPlan["background"]>;

export function isBackground(label: string): boolean {
  return /^(background|unknown|\?\?\?|clear label)$/i.test(label);
}

/** Where the background lies among a scan's labels: the one that names it, or a 0 among codes that skip numbers. */
function backgroundIn(labels: readonly string[]): Background | undefined {
  const coded = labels.every((label) => /^\d+$/.test(label)) && labels.some((label) => +label >= 2 * labels.length);
  const found = labels.flatMap((label, position) =>
    (coded ? +label === 0 : isBackground(label)) ? {position, label} : []
  );
  if (found.length === 1) return found[0];
}

/** The label 0, where the others are a table's codes. */
function zeroBeside(labels: string[], codes: number[] = []): Background | undefined {
  const numbers = numbersOf(labels) ?? [];
  const position = numbers.indexOf(0);
  const others = numbers.filter(Boolean);
  if (position >= 0 && others.length === codes.length && superset(others, codes))
    return {position, label: labels[position]};
}

/** The node that is the background, if the scans' labels say so, or the atlas table has a row for it. */
export function findBackground(size: number, labels?: string[], atlas?: Atlas): Background | undefined {
  if (atlas && size !== atlas.table.rows.length + 1) return;
  const labelled = labels && backgroundIn(labels);
  if (labelled || !atlas) return labelled;
  const zero = labels && zeroBeside(labels, atlas.codes);
  if (zero || atlas.background === undefined) return zero;
  const label = labels?.[atlas.background] ?? "Background";
  const isNode = atlas.labelings.some((known) => known.labels.some((other) => labelKey(other) === labelKey(label)));
  if (!isNode || (labels && arePositions(labels))) return {position: atlas.background, label};
}

/** The other nodes' labels. Those that only counted columns from 1 would be one out, and so are dropped. */
export function labelsBeside(labels: string[] | undefined, position: number): string[] | undefined {
  if (labels && (!arePositions(labels) || numbersOf(labels)![position] === 0)) return labels.toSpliced(position, 1);
}

/** The plan by which a file is read, before its background is taken out. */
export function withBackground(plan: ReadingPlan): ReadingPlan {
  if (!plan.background) return plan;
  const {position, label} = plan.background;
  const labelings = plan.labelings.map(({kind, labels}) => ({
    kind,
    labels: labels.toSpliced(position, 0, kind === "code" ? "0" : label)
  }));
  return {...plan, nodeCount: plan.nodeCount + 1, labelings};
}

export function withoutBackground(square: Square, {background, nodeCount}: ReadingPlan): Square {
  const {size, labels} = square;
  if (!background || size !== nodeCount + 1) return square;
  const labelled = labels?.indexOf(background.label) ?? -1;
  const gone = labelled < 0 ? background.position : labelled;
  const values = new Float64Array(nodeCount * nodeCount);
  for (let i = 0; i < nodeCount; ++i) {
    const start = (i < gone ? i : i + 1) * size;
    values.set(square.values.subarray(start, start + gone), i * nodeCount);
    values.set(square.values.subarray(start + gone + 1, start + size), i * nodeCount + gone);
  }
  const repairs = [...square.repairs, "The atlas's background was kept as a node, and was left out."];
  return {...square, size: nodeCount, values, labels: labelsBeside(labels, gone), repairs};
}
