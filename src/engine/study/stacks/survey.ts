import {range} from "d3-array";
import type {Files} from "../../files.js";
import type {Grid} from "../../formats/grid.js";
import {textArray} from "../../formats/variables.js";
import {limitNodes, limitPeople} from "../../limits.js";
import type {Notice} from "../../notice.js";
import {attempt, refuse} from "../../problems.js";
import {type Choice, peopleAxes} from "../networks/choose.js";
import {type NamedEdges, checkOrder} from "../networks/edge-names.js";
import {fromMatrix} from "../networks/matrix.js";
import {vectorLabels} from "../networks/own-vector.js";
import type {Shape} from "../networks/reading-plan.js";
import type {ReadingPlan, ReadingSettings} from "../networks/scan.js";
import {refuseLength, requireOrder, vectorSize} from "../networks/vectors.js";
import type {Candidate} from "../people/roster.js";
import type {Study} from "../settings.js";
import {findIds} from "./ids.js";
import {type Text, fitsNodes, indexVectors, readVector} from "./lines.js";
import {sessionScans} from "./sessions.js";
import {type Stack, edgesAlong, openStack} from "./stack.js";

/** Who is in a stack, and how to read them. */
export interface Survey {
  scans: Candidate[];
  shape: Shape;
  /** With the `order` that a header shows, if it shows one. */
  layout: Pick<ReadingPlan, "peopleAxis" | "line" | "vectors" | "order">;
  notices: Notice[];
}

/** What the study and its tables say of the stack. */
export interface Expected extends Partial<Pick<Study, "id" | "pair" | "runs">> {
  nodes?: number;
  /** Whether the atlas table has a row for the background, besides those nodes. */
  background?: boolean;
  people?: number;
  ids?: string[];
  /** The column of the participants table that `pair` names. */
  pairs?: string[];
}

export async function surveyStack(
  files: Files,
  path: string,
  settings: ReadingSettings,
  expected: Expected
): Promise<Survey> {
  const stack = await openStack(files, path, settings, expected.nodes);
  const notices: Notice[] = [];
  try {
    const survey = await (stack.archive
      ? surveyArray(files, path, stack, settings, expected, notices)
      : surveyText(path, stack.text, settings, expected, notices));
    limitNodes(survey.shape.size);
    return {...survey, notices};
  } finally {
    stack.archive?.close();
  }
}

async function surveyText(
  path: string,
  text: Text,
  settings: ReadingSettings,
  expected: Expected,
  notices: Notice[]
): Promise<Omit<Survey, "notices">> {
  const {spans, ids, line, edges} = await indexVectors(text, settings, expected);
  const scans = spans.map((span, member) => ({source: {path, member, span}, ids: ids ? [ids[member]] : []}));
  if (edges) {
    const layout = headedLayout(text.source.files, edges, line.length, settings, notices);
    return {scans, shape: layout.vectors, layout: {...layout, line}};
  }
  const [from, to] = spans[0];
  const read = async () => readVector(await text.source.read(from, to - from), line).vector;
  // With an atlas the numbers are not needed, and a fault in them is better told with its person's id.
  const first = expected.nodes ? ((await attempt([], read)) ?? new Float64Array(line.length)) : await read();
  const shape = {
    size: vectorSize(first, requireOrder(settings.order), expected, notices)
  };
  return {scans, shape, layout: {line, vectors: shape}};
}

/** Edges that lie side by side in a usual order are read in that order. Others are placed one by one. */
function headedLayout(files: Files, named: NamedEdges, columns: number, settings: ReadingSettings, notices: Notice[]) {
  const {labels, edges, order} = named;
  checkOrder(named, settings.order);
  notices.push({level: "info", text: `The header names the two nodes of each edge, and gives ${labels.length} nodes.`});
  const vectors = {size: labels.length, labels};
  return order && edges.length === columns
    ? {order, vectors}
    : {vectors: {...vectors, header: files.digest(JSON.stringify(edges))}};
}

async function surveyArray(
  files: Files,
  path: string,
  {archive, choice, names}: Extract<Stack, {choice: Choice}>,
  settings: ReadingSettings,
  expected: Expected,
  notices: Notice[]
): Promise<Omit<Survey, "notices">> {
  const {array} = choice;
  const peopleAxis = settings.input === "stack" ? await stackAxis(choice) : vectorAxis(choice, settings, expected);
  const length = array.shape[peopleAxis];
  limitPeople(length);
  const {shape, layout} =
    settings.input === "stack"
      ? await matrixLayout(choice, peopleAxis)
      : await vectorLayout(files, choice, peopleAxis, settings, expected, notices);

  // The names that the matrices themselves have cannot be out of step with them, as a list can.
  const own = array.labels?.[peopleAxis] ?? (names?.some((name) => !/^arr_\d+$/.test(name)) ? names : undefined);
  const search = {
    lengths: [length, ...(array.cells ?? [])],
    nodes: shape.size,
    known: expected.ids && [...new Set([...expected.ids, ...(array.cells ? (expected.pairs ?? []) : [])])]
  };
  const ids =
    (own && (await findIds([textArray("", own)], search, []))) ??
    (await findIds(archive.variables, search, own ? [] : notices)) ??
    own;
  const scans =
    array.cells && ids?.length !== length
      ? sessionScans(path, array.name, array.cells, ids, expected, notices)
      : range(length).map((member) => ({source: {path, member}, ids: ids ? [ids[member]] : []}));
  return {scans, shape, layout: {...layout, peopleAxis}};
}

async function matrixLayout({array, read}: Choice, axis: number): Promise<Pick<Survey, "shape" | "layout">> {
  limitNodes(array.shape[(axis + 1) % 3]);
  let grid = await read(axis, 0);
  // An empty cell has no labels to give.
  for (let index = 1; array.listed && index < array.shape[0] && grid.values.every(isNaN); ++index)
    grid = await read(axis, index);
  const {size, labels} = fromMatrix(grid);
  return {shape: {size, labels}, layout: {}};
}

async function vectorLayout(
  files: Files,
  choice: Choice,
  axis: number,
  settings: ReadingSettings,
  expected: Expected,
  notices: Notice[]
): Promise<Pick<Survey, "shape" | "layout">> {
  const length = choice.array.shape[1 - axis];
  const edges = await edgesAlong(choice, 1 - axis);
  if (edges) {
    const layout = headedLayout(files, edges, length, settings, notices);
    return {shape: layout.vectors, layout};
  }
  const labels = await vectorLabels(choice, length, settings);
  const {values} = await choice.read(axis, 0);
  const shape = {
    size: vectorSize(values, requireOrder(settings.order), labels ? {nodes: labels.length} : expected, notices),
    labels
  };
  return {shape, layout: {vectors: shape}};
}

/** With as many people as nodes, only the symmetry of the slices tells which axis is the people's. */
async function stackAxis({array, conn, read}: Choice): Promise<number> {
  const axes = conn ? [2] : peopleAxes(array);
  if (axes.length === 1) return axes[0];
  const undirected = [];
  for (const axis of axes) {
    const middle = array.shape[axis] >> 1;
    let passes = 0;
    for (const index of [middle - 1, middle, middle + 1]) passes += Number(isUndirected(await read(axis, index)));
    if (passes === 3) undirected.push(axis);
  }
  if (undirected.length === 1) return undirected[0];
  refuse(
    `The array is ${array.shape.join(" × ")}, and its symmetry does not show which axis runs over people.`,
    "Check that each matrix is symmetric, or save a file for each person."
  );
}

function isUndirected({rows: n, values}: Grid): boolean {
  let [gap, lower, upper] = [0, 0, 0];
  for (let i = 0; i < n; ++i) {
    for (let j = 0; j < i; ++j) {
      const [a, b] = [values[i * n + j], values[j * n + i]].map((value) => (Number.isFinite(value) ? value : 0));
      gap += Math.abs(a - b);
      lower += Math.abs(a);
      upper += Math.abs(b);
    }
  }
  return gap <= 1e-3 * lower || !lower || !upper;
}

function vectorAxis({array: {shape, listed}}: Choice, {order}: ReadingSettings, expected: Expected): number {
  const axes = (listed ? [0] : [0, 1]).filter((axis) => fitsNodes(shape[1 - axis], order, expected));
  return (
    axes.find((axis) => shape[axis] === expected.people) ??
    axes[0] ??
    refuseLength(shape[1], requireOrder(order), expected.nodes)
  );
}
