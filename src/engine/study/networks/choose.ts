import {type Archive, type NumericArray, asStrings, isNumeric} from "../../formats/array.js";
import {type Grid, upright} from "../../formats/grid.js";
import {listed, quoted, refuse} from "../../problems.js";
import {suggest} from "../suggest.js";
import type {ReadingSettings} from "./scan.js";
import {vectorNodes} from "./vectors.js";

/** The array of a binary file that holds the networks, and how to read one of them with its labels. */
export interface Choice {
  array: NumericArray;
  read(axis?: number, index?: number): Promise<Grid>;
  conn: boolean;
}

type Input = ReadingSettings["input"];

const LABELS = /(^|\.)((atlas_?)?(labels?|names?)|(roi|node|region|parcel|area)s?_?(labels?|names?|list)?)$/i;
const WANTED: Record<Input, string> = {
  matrix: "a square matrix",
  timeseries: "a table of time points by nodes",
  edgelist: "a list of edges in three columns",
  stack: "a stack of square matrices",
  vectors: "a table with a vector of edges for each person"
};

/** The axes of a 3-D array that could run over people. */
export function peopleAxes({shape, listed}: NumericArray): number[] {
  const square = (axis: number) => new Set(shape.filter((_, k) => k !== axis)).size === 1 && shape[(axis + 1) % 3] > 2;
  return shape.length === 3 && shape.every(Boolean) ? (listed ? [0] : [0, 2, 1]).filter(square) : [];
}

export function fits(array: NumericArray, {input, order}: Pick<ReadingSettings, "input" | "order">): boolean {
  const {shape} = array;
  if (input === "stack") return peopleAxes(array).length > 0;
  if (shape.length !== 2 || !shape.every(Boolean)) return false;
  if (input === "matrix") return shape[0] === shape[1];
  if (input === "vectors") return shape.some((length) => vectorNodes(length, order).length);
  return input === "timeseries" || shape[1] === 3;
}

export async function choose(archive: Archive, settings: ReadingSettings, nodeCount?: number): Promise<Choice> {
  const conn = await connChoice(archive, settings);
  if (conn) return conn;
  const array = chooseArray(archive.variables.filter(isNumeric), settings, nodeCount);
  const lists = await stringsNamed(archive, LABELS);
  return {
    array,
    conn: false,
    async read(axis, index) {
      const grid = await array.read(axis, index);
      if (grid.rowLabels || grid.columnLabels || settings.input === "vectors") return grid;
      const of = (length: number) =>
        lists.find(
          (labels) =>
            labels.length === length && labels.some((label) => isNaN(+label)) && new Set(labels).size > length / 2
        );
      return {...grid, rowLabels: of(grid.rows), columnLabels: of(grid.columns)};
    }
  };
}

export async function stringsNamed({variables}: Archive, name: RegExp): Promise<string[][]> {
  const lists = [];
  for (const variable of variables) if (name.test(variable.name)) lists.push(await asStrings(variable));
  return lists;
}

function chooseArray(arrays: NumericArray[], settings: ReadingSettings, nodeCount?: number): NumericArray {
  const {input, variable} = settings;
  const describe = (some: NumericArray[]) =>
    listed(some.map(({name, shape}) => `${name ? `${name} ` : "an array "}(${shape.join(" × ") || "1"})`));
  const unnamed = arrays.length === 1 && !arrays[0].name;
  const named = variable && !unnamed ? arrays.filter(({name}) => name === variable) : arrays;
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
  const fitting = named.filter((array) => fits(array, settings));
  const sized = fitting.filter(({shape}) => shape.includes(nodeCount!));
  if (fitting.length === 1 || sized.length === 1) return sized[0] ?? fitting[0];
  if (fitting.length) refuse(`Several arrays could be the one: ${describe(fitting)}.`, "Name one in the key variable.");
  const other = (["stack", "matrix", "timeseries"] as const).find((input) =>
    named.some((array) => fits(array, {input}))
  );
  refuse(
    `input: ${input} needs ${WANTED[input]}, but the file has ${describe(named)}.`,
    other ? `If that is ${WANTED[other]}, set input: ${other}.` : "Check input and variable."
  );
}

/** CONN's Z is sources × targets (× people), and its targets may include more than its sources. */
async function connChoice(archive: Archive, {input, variable = "Z"}: ReadingSettings): Promise<Choice | undefined> {
  const z = archive.variables.filter(isNumeric).find(({name}) => name === "Z");
  if (!z || variable !== "Z" || (input !== "matrix" && input !== "stack")) return;
  const [[sources], [targets]] = [await stringsNamed(archive, /^names$/), await stringsNamed(archive, /^names2$/)];
  if (!sources || !targets || z.shape[0] !== sources.length || z.shape[1] !== targets.length) return;
  const n = sources.length;
  const array = chooseArray([{...z, shape: [n, n, ...z.shape.slice(2)]}], {input} as ReadingSettings);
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
