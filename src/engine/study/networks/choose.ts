import {type Archive, type NumericArray, isNumeric} from "../../formats/array.js";
import {fromText} from "../../formats/binary.js";
import {upright} from "../../formats/grid.js";
import {asStrings} from "../../formats/variables.js";
import {listed, quoted, refuse} from "../../problems.js";
import {suggest} from "../suggest.js";
import {type NodeLists, nodeLists} from "./node-lists.js";
import type {ReadingSettings} from "./scan.js";
import {vectorNodes} from "./vectors.js";

/** The array of a binary file that holds the networks, and how to read one of them with its labels. */
export interface Choice {
  array: NumericArray;
  read: NumericArray["read"];
  lists: NodeLists;
  conn: boolean;
}

/** `vector` is input: vectors, where the file is one person's. */
type Input = ReadingSettings["input"] | "vector";

export type Wanted = Pick<ReadingSettings, "variable" | "order"> & {input: Input};

const WANTED: Record<Input, string> = {
  matrix: "a square matrix",
  timeseries: "a table of time points by nodes",
  edgelist: "a list of edges in three columns",
  stack: "a stack of square matrices",
  vectors: "a table with a vector of edges for each person",
  vector: "one vector of edges in each person's file"
};

/** The axes of a 3-D array that could run over people. */
export function peopleAxes({shape, listed}: NumericArray): number[] {
  const square = (axis: number) => new Set(shape.filter((_, k) => k !== axis)).size === 1 && shape[(axis + 1) % 3] > 2;
  return shape.length === 3 && shape.every(Boolean) ? (listed ? [0] : [0, 2, 1]).filter(square) : [];
}

export function fits(array: NumericArray, {input, order}: Wanted): boolean {
  const {shape, listed} = array;
  if (input === "stack") return peopleAxes(array).length > 0;
  if (shape.length !== (input === "vector" ? 1 : 2) || !shape.every(Boolean)) return false;
  if (input.startsWith("vector"))
    return shape.slice(listed ? 1 : 0).some((length) => vectorNodes(length, order).length);
  return !listed && (input === "matrix" ? shape[0] === shape[1] : input === "timeseries" || shape[1] === 3);
}

/** The sheet or data frame that holds the networks, as the text that it would be saved as. Undefined if an array does. */
export async function chooseSheet({variables, sheets = []}: Archive, wanted: Wanted): Promise<Uint8Array | undefined> {
  if (!sheets.length || wanted.input === "stack") return;
  const {variable} = wanted;
  const named = sheets.filter(({name}) => name === variable);
  const arrays = variables.filter(isNumeric).filter(({name}) => !sheets.some((sheet) => sheet.name === name));
  if (!named.length && arrays.some((array) => (variable ? array.name === variable : fits(array, wanted)))) return;
  const [sheet, other] = named.length ? named : sheets;
  if (other) {
    const names = listed(sheets.map(({name}) => quoted(name)));
    refuse(`The file has ${sheets.length} sheets with data: ${names}.`, "Name one in the key variable.");
  }
  const field = (cell: string) =>
    (/[\t"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell).replace(/[\r\n]+/g, " ");
  return fromText((await sheet.rows()).map((row) => row.map(field).join("\t")).join("\n"));
}

export async function choose(archive: Archive, wanted: Wanted, nodeCount?: number): Promise<Choice> {
  const conn = await connChoice(archive, wanted);
  if (conn) return conn;
  const array = chooseArray(archive.variables.filter(isNumeric), wanted, nodeCount);
  const lists = nodeLists(archive.variables, array);
  return {
    array,
    lists,
    conn: false,
    async read(axis, index = 0, allocate) {
      const grid = await array.read(axis, index, allocate);
      if (grid.rowLabels || grid.columnLabels || wanted.input.startsWith("vector") || wanted.input === "edgelist")
        return grid;
      // A person's own labels come before the file's.
      const sources = array.beside
        ? [nodeLists(await array.beside(index), {...array, name: array.name.split(".").at(-1)!}), lists]
        : [lists];
      // A list that only its length suggests could as well be of time points, or of people.
      const sure = (length: number) =>
        wanted.input === "timeseries"
          ? length === nodeCount
          : !array.shape.every((side) => side === length) || axis === undefined;
      for (const {labels} of sources) {
        const [rowLabels, columnLabels] = [
          await labels(grid.rows, sure(grid.rows)),
          await labels(grid.columns, sure(grid.columns))
        ];
        if (rowLabels || columnLabels) return {...grid, rowLabels, columnLabels};
      }
      return {...grid, warnings: lists.unused()};
    }
  };
}

async function stringsNamed({variables}: Archive, name: string): Promise<string[] | undefined> {
  const variable = variables.find((one) => one.name === name);
  return variable && asStrings(variable);
}

/** One session of a cell array of people by sessions, named as in MATLAB: fc{:,2}, or fc{2,:}. */
function sessionOf(arrays: NumericArray[], variable = ""): NumericArray[] {
  const [, before, row, column, after] = /^(.*)[{(](:|\d+), *(:|\d+)[})](.*)$/.exec(variable) ?? [];
  const whole = arrays.find(({name, cells}) => cells && name === before + after);
  if (!whole || (row === ":") === (column === ":")) return [];
  const [rows, columns] = whole.cells!;
  const [length, line, lines] = row === ":" ? [rows, +column - 1, columns] : [columns, +row - 1, rows];
  const at = (index = 0) => (row === ":" ? index + rows * line : line + rows * index);
  if (line < 0 || line >= lines)
    refuse(`There is no ${variable}: the cell array is ${rows} × ${columns}.`, "Check variable.");
  return [
    {
      name: variable,
      shape: whole.shape.with(0, length),
      listed: true,
      beside: (index) => whole.beside!(at(index)),
      read: (axis, index, allocate) => whole.read(axis, at(index), allocate)
    }
  ];
}

function chooseArray(arrays: NumericArray[], wanted: Wanted, nodeCount?: number): NumericArray {
  const {input, variable, order} = wanted;
  const describe = (some: NumericArray[]) =>
    listed(some.map(({name, shape}) => `${name ? `${name} ` : "an array "}(${shape.join(" × ") || "1"})`));
  const unnamed = arrays.length === 1 && !arrays[0].name;
  const named =
    variable && !unnamed ? [...arrays.filter(({name}) => name === variable), ...sessionOf(arrays, variable)] : arrays;
  if (variable && !named.length && arrays.length) {
    refuse(
      `There is no array ${quoted(variable)}.`,
      suggest(
        variable,
        arrays.map(({name}) => name),
        "arrays"
      )
    );
  }
  if (!arrays.length) {
    refuse(
      "The file holds no array of real numbers.",
      "Save the numbers as a plain array, not as a table, an object or complex numbers."
    );
  }
  const fitting = named.filter((array) => fits(array, wanted));
  const nodesIn = (length: number) => (input.startsWith("vector") ? vectorNodes(length, order) : [length]);
  const sized = fitting.filter(({shape}) => shape.flatMap(nodesIn).includes(nodeCount!));
  if (fitting.length === 1 || sized.length === 1) return sized[0] ?? fitting[0];
  if (fitting.length) refuse(`Several arrays could be the one: ${describe(fitting)}.`, "Name one in the key variable.");
  const other = (["stack", "matrix", "timeseries"] as const).find((input) =>
    named.some((array) => fits(array, {input}))
  );
  refuse(
    `input: ${input === "vector" ? "vectors" : input} needs ${WANTED[input]}, but the file has ${describe(named)}.`,
    other ? `If that is ${WANTED[other]}, set input: ${other}.` : "Check input and variable."
  );
}

/** CONN's Z is sources × targets (× people), and its targets may include more than its sources. */
async function connChoice(archive: Archive, {input, variable = "Z"}: Wanted): Promise<Choice | undefined> {
  const z = archive.variables.filter(isNumeric).find(({name}) => name === "Z");
  if (!z || variable !== "Z" || (input !== "matrix" && input !== "stack")) return;
  const [sources, targets] = [await stringsNamed(archive, "names"), await stringsNamed(archive, "names2")];
  if (!sources || !targets || z.shape[0] !== sources.length || z.shape[1] !== targets.length) return;
  const n = sources.length;
  const array = chooseArray([{...z, shape: [n, n, ...z.shape.slice(2)]}], {input});
  const columns = sources.map((name, j) => (targets[j] === name ? j : targets.indexOf(name)));
  if (columns.includes(-1)) {
    refuse(
      `The source ${quoted(sources[columns.indexOf(-1)])} is not among the targets.`,
      "Run CONN's ROI-to-ROI analysis with every source as a target."
    );
  }
  const repairs = targets.length > n ? ["Targets that are not also sources were left out."] : [];
  return {
    array,
    lists: nodeLists([], array),
    conn: true,
    async read(axis, index) {
      const full = upright(await z.read(axis, index));
      const values = new Float64Array(n * n);
      for (let i = 0; i < n; ++i)
        for (let j = 0; j < n; ++j) values[i * n + j] = full.values[i * full.columns + columns[j]];
      return {rows: n, columns: n, values, columnLabels: sources, fisherZ: true, repairs};
    }
  };
}
