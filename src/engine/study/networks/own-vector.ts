import type {Cells} from "../../formats/cells.js";
import {DECIMAL_COMMAS, rejectWords} from "../../formats/text-grid.js";
import type {Notice} from "../../notice.js";
import {refuse} from "../../problems.js";
import type {Choice} from "./choose.js";
import {type NamedEdges, checkOrder, fromNamedEdges, namedEdges} from "./edge-names.js";
import {arePositions} from "./labels.js";
import type {Square} from "./matrix.js";
import type {ReadingSettings} from "./scan.js";
import {type KnownNodes, fromVector, requireOrder, vectorNodes, vectorSize} from "./vectors.js";

/** The vector of edges in one person's file, and whatever the file says of it. */
export interface OwnVector {
  values: Float64Array;
  edges?: NamedEdges;
  labels?: string[];
  repairs: string[];
}

export function fromOwnVector(
  {values, edges, labels, repairs}: OwnVector,
  settings: ReadingSettings,
  known: KnownNodes,
  notices?: Notice[]
): Square {
  if (edges) {
    checkOrder(edges, settings.order);
    return fromNamedEdges(values, edges, repairs);
  }
  const size = vectorSize(values, requireOrder(settings.order), labels ? {nodes: labels.length} : known, notices);
  return {...fromVector(values, size, settings, repairs), labels};
}

/** The labels that lie beside vectors of this length, for the nodes with or without the diagonal. */
export async function vectorLabels(
  {lists, array}: Choice,
  length: number,
  {order}: ReadingSettings
): Promise<string[] | undefined> {
  for (const n of vectorNodes(length, order)) {
    const labels = await lists.labels(n, !array.shape.includes(n));
    if (labels) return labels;
  }
}

export async function vectorInArray(choice: Choice, settings: ReadingSettings): Promise<OwnVector> {
  const {values, repairs} = await choice.read();
  const [names] = choice.array.labels ?? [];
  const edges = names ? edgesOf(names) : await choice.lists.edges(values.length);
  return {values, repairs, edges, labels: edges ? undefined : await vectorLabels(choice, values.length, settings)};
}

/** One row, below a header or not; or one column, beside the edges' names or not. */
export function vectorInText(cells: Cells): OwnVector {
  const {values, words, fields} = cells;
  const rows = cells.rows.filter(({filled}) => filled);
  const repairs = cells.decimalCommas ? [DECIMAL_COMMAS] : [];
  if (!rows.length) refuse("The file holds no numbers.", "Export it again, or exclude this person.");
  const last = rows.at(-1)!;
  if (rows.length <= 2) {
    const header = rows.length === 2 ? fields(rows[0]) : undefined;
    if (header && !words.has(rows[0].start + rows[0].filled - 1) && !arePositions(header.filter(Boolean)))
      refuseSeveral();
    const edges = header && edgesOf([...Array(Math.max(0, last.length - header.length)).fill(""), ...header]);
    const skip = Number(words.has(last.start) || header?.[0] === "" || header?.length === last.length - 1);
    const columns = edges && new Set(edges.edges.map(({column}) => column));
    rejectWords(cells, [last], (column) => columns?.has(column) ?? column >= skip);
    if (edges && last.length < header.length)
      refuse("The line has fewer values than the header has names.", "Export the file again.");
    const spare = last.length > last.filled && !vectorNodes(last.length - skip).length;
    return {
      values: values.subarray(last.start + (edges ? 0 : skip), last.start + last.length - Number(spare && !edges)),
      edges,
      repairs
    };
  }

  const column = Math.max(rows[1].filled, last.filled) - 1;
  const top = fields(rows[0]);
  const headed =
    words.has(rows[0].start + column) ||
    top.length <= column ||
    (column ? top[0] === "" : top[0] === "0" && !vectorNodes(rows.length).length);
  const body = rows.slice(Number(headed));
  const names = column ? body.map((row) => fields(row, 1)[0]) : undefined;
  if (
    column > 1 ||
    body.some(({filled}) => filled > column + 1) ||
    (names && !words.has(last.start) && !arePositions(names))
  )
    refuseSeveral();
  rejectWords(cells, body, (j) => j === column);
  return {
    values: Float64Array.from(body, ({start, length}) => (length > column ? values[start + column] : NaN)),
    edges: names && edgesOf(names),
    repairs
  };
}

function refuseSeveral(): never {
  refuse(
    "Several files match, so each must hold one person's vector, but this one has several rows and columns.",
    "Name one file that holds everyone. For a matrix in each file, set input: matrix."
  );
}

let latest: {key: string; edges?: NamedEdges} | undefined;

/** Everyone's header is usually the same, and takes longer to make out than their numbers. */
function edgesOf(headings: string[]): NamedEdges | undefined {
  const key = headings.join("\n");
  if (latest?.key !== key) latest = {key, edges: namedEdges(headings)};
  return latest.edges;
}
