import type {Files} from "../../files.js";
import type {Notice} from "../../notice.js";
import {idKey} from "../people/ids.js";
import type {Candidate} from "../people/roster.js";
import {type Archive, asStrings, isNumeric} from "../../formats/array.js";
import type {Grid} from "../../formats/grid.js";
import {limitNodes, limitPeople} from "../../limits.js";
import {type Choice, peopleAxes, stringsNamed} from "../networks/choose.js";
import {fromMatrix} from "../networks/matrix.js";
import {refuseLength, showsDiagonal, vectorNodes} from "../networks/vectors.js";
import type {Shape} from "../networks/reading-plan.js";
import {refuse} from "../../problems.js";
import type {ReadingPlan, ReadingSettings} from "../networks/scan.js";
import {indexVectors, readVector} from "./lines.js";
import {type Stack, openStack} from "./stack.js";

/** Who is in a stack, and how to read them. */
export interface Survey {
  scans: Candidate[];
  shape: Shape;
  layout: Pick<ReadingPlan, "peopleAxis" | "line">;
  notices: Notice[];
}

/** What the study's tables say of the stack's size. */
export interface Expected {
  nodes?: number;
  people?: number;
  ids?: string[];
}

const IDS = /(^|\.)((sub|subj|subject|participant)_?)?ids?$|(^|\.)(subjects?|subs|participants)$/i;

export async function surveyStack(
  files: Files,
  path: string,
  settings: ReadingSettings,
  expected: Expected
): Promise<Survey> {
  const stack = await openStack(files, path, settings, expected.nodes);
  try {
    const notices: Notice[] = [];
    const {length, ids, spans, layout, first} = await findMembers(stack, settings, expected);
    const scans = Array.from({length}, (_, member) => ({
      source: {path, member, ...(spans && {span: spans[member]})},
      ids: ids ? [ids[member]] : []
    }));
    const {size, labels} =
      settings.input === "stack" ? fromMatrix(first as Grid) : vectorShape(first.values, settings, expected, notices);
    limitNodes(size);
    return {scans, shape: {size, labels}, layout, notices};
  } finally {
    stack.archive?.close();
  }
}

async function findMembers(stack: Stack, settings: ReadingSettings, expected: Expected) {
  if (!stack.archive) {
    const {spans, ids, line} = await indexVectors(stack.text, settings, expected.nodes);
    const [from, to] = spans[0];
    // With an atlas the numbers are not needed, and a fault in them is better told with its person's id.
    const values = expected.nodes
      ? new Float64Array(line.length)
      : readVector(await stack.text.source.read(from, to - from), line).vector;
    return {length: spans.length, ids, spans, layout: {line}, first: {values}};
  }
  const {archive, choice, names} = stack;
  const peopleAxis = settings.input === "stack" ? await stackAxis(choice) : vectorAxis(choice, settings, expected);
  const length = choice.array.shape[peopleAxis];
  limitPeople(length);
  if (settings.input === "stack") limitNodes(choice.array.shape[(peopleAxis + 1) % 3]);
  const listed = await findIds(archive, length, expected);
  const ids = listed ?? (names?.some((name) => !/^arr_\d+$/.test(name)) ? names : undefined);
  return {length, ids, layout: {peopleAxis}, first: await choice.read(peopleAxis, 0)};
}

/** A list is the people's ids by its name, or by holding those of the participants table. */
async function findIds(archive: Archive, length: number, expected: Expected): Promise<string[] | undefined> {
  const named = (await stringsNamed(archive, IDS)).find((ids) => ids.length === length);
  if (named || !expected.ids) return named;
  const known = new Set(expected.ids.map(idKey));
  for (const variable of archive.variables) {
    if (isNumeric(variable) && !(/sub|particip/i.test(variable.name) && variable.shape.join() === `${length}`))
      continue;
    const ids = await asStrings(variable);
    if (ids.length === length && new Set(ids.map(idKey).filter((key) => known.has(key))).size > 0.8 * length)
      return ids;
  }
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

function vectorAxis({array: {shape}}: Choice, {order}: ReadingSettings, {nodes, people}: Expected): number {
  const axes = [0, 1].filter((axis) => vectorNodes(shape[1 - axis], order).some((n) => n === (nodes ?? n)));
  return axes.find((axis) => shape[axis] === people) ?? axes[0] ?? refuseLength(shape[1], order, nodes);
}

function vectorShape(vector: Float64Array, {order}: ReadingSettings, {nodes}: Expected, notices: Notice[]): Shape {
  const [bare, withDiagonal] = vectorNodes(vector.length, order);
  limitNodes(withDiagonal ?? bare);
  const size = nodes ?? (withDiagonal && showsDiagonal(vector, withDiagonal, order) ? withDiagonal : bare);
  const text = `Each vector was read in the order ${order}, as ${size} nodes ${size === bare && order !== "full" ? "without" : "with"} the diagonal.`;
  const unsure = !nodes && size === bare && order !== "full";
  const doubt = ` It could also be ${withDiagonal} nodes with the diagonal, which an atlas table would settle.`;
  notices.push(unsure ? {level: "warning", text: text + doubt} : {level: "info", text});
  return {size};
}
