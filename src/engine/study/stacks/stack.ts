import {sort} from "d3-array";
import type {Files} from "../../files.js";
import {SIGNATURE, openArchive, readerFor} from "../../formats/archive.js";
import {type Archive, type NumericArray, isNumeric} from "../../formats/array.js";
import {isGzip} from "../../formats/bytes.js";
import {decompressed, decompressorFor} from "../../formats/compression.js";
import {type Source, head, inMemory, inflateChunks, inflated, onDisk} from "../../formats/source.js";
import {listVariables} from "../../formats/variables.js";
import {refuse} from "../../problems.js";
import {type Choice, choose, chooseSheet, fits} from "../networks/choose.js";
import {type NamedEdges, fromNamedEdges, namedEdges} from "../networks/edge-names.js";
import {type Square, fromMatrix} from "../networks/matrix.js";
import {roomForScan} from "../networks/read.js";
import type {ReadingPlan, ReadingSettings, ScanSource} from "../networks/scan.js";
import {fromVector} from "../networks/vectors.js";
import {type Text, openText, readHeadings, readVector} from "./lines.js";

/** A file that holds everyone. `names` are those of its matrices, if it has one for each person. */
export type Stack = {text: Text; archive?: undefined} | {archive: Archive; choice: Choice; names?: string[]};

/** One person's share of a stack. */
export interface Member {
  /** All that the network depends on, besides the plan. */
  content: (string | ArrayBufferView)[];
  square(): Square;
}

export async function openStack(
  files: Files,
  path: string,
  settings: ReadingSettings,
  nodeCount?: number
): Promise<Stack> {
  const stored = onDisk(files, path);
  const file = decompressorFor(await head(stored, 10))
    ? inMemory(await decompressed(await stored.read(0, stored.size), files), files)
    : stored;
  const archive = await openArchive(await gunzippedIfArchive(file), path);
  if (!archive) {
    if (settings.input === "vectors") return {text: await openText(file)};
    refuse(
      "input: stack needs a .npy, .npz, .mat, .rds, .RData or HDF5 file, and this is none of those.",
      "For text with a row for each person, set input: vectors."
    );
  }
  let kept = false;
  try {
    const text = await chooseSheet(archive, settings);
    if (text) return {text: await openText(inMemory(text, files))};
    const {whole, names} = byName(archive, settings) ?? {};
    const choice = await (whole ? choose(whole, {input: "stack"}, nodeCount) : choose(archive, settings, nodeCount));
    kept = true;
    return {archive, names, choice};
  } finally {
    if (!kept) archive.close();
  }
}

/** A gzipped file does not state its size, so any but delimited text takes a pass to measure. */
async function gunzippedIfArchive(file: Source): Promise<Source> {
  if (!isGzip(await head(file, 2))) return file;
  let size = 0;
  for await (const chunk of inflateChunks(file, false)) {
    if (!size && !readerFor(chunk.subarray(0, SIGNATURE))) return file;
    size += chunk.length;
  }
  return inflated(file, {size});
}

/**
 * A file with a matrix for each person, named by their id, is a stack too. `variable` may name what holds the matrices,
 * or what each person's is called inside a group of their own.
 */
function byName(
  {variables, close}: Archive,
  {input, variable}: ReadingSettings
): {whole: Archive; names: string[]} | undefined {
  const arrays = variables
    .filter(isNumeric)
    .filter(({name}) => !variable || name.startsWith(`${variable}.`) || name.endsWith(`.${variable}`));
  if (input !== "stack" || arrays.some(({shape}) => shape.length > 2) || variables.some(({name}) => name === variable))
    return;
  // HDF5 lists arr_10 before arr_2.
  const matrices = sort(
    arrays.filter((array) => fits(array, {input: "matrix"})),
    ({name}) => Number(/(?:^|\.)arr_(\d+)$/.exec(name)?.[1] ?? 0)
  );
  if (matrices.length < 3) return;
  const paths = matrices.map(({name}) => name.split("."));
  const common = (k: number) => paths.every((path) => path.length > 1 && path.at(k) === paths[0].at(k));
  while (common(0)) for (const path of paths) path.shift();
  while (common(-1)) for (const path of paths) path.pop();

  const list = listVariables(matrices.length, [{...matrices[0], name: ""}], async (index) => [
    {...matrices[index], name: ""}
  ]);
  const parent = (name: string) => name.slice(0, name.lastIndexOf(".") + 1);
  const grouped = new Set(matrices.map(({name}) => parent(name))).size > 1;
  const own = (index: number) => (grouped ? parent(matrices[index].name) : `${matrices[index].name}.`);
  const beside = async (index: number) =>
    variables
      .filter(({name}) => name.startsWith(own(index)))
      .map((one) => ({...one, name: one.name.slice(own(index).length)}));
  const array = {...(list[0] as NumericArray), beside};
  const owners = new Set(matrices.map((_, index) => own(index)));
  const labels = variables.filter((one) => !isNumeric(one) && !owners.has(parent(one.name)));
  return {whole: {variables: [array, ...labels], close}, names: paths.map((path) => path.join("."))};
}

/** The edges that an array's own labels, or a list beside it, name along an axis. */
export async function edgesAlong({array, lists}: Choice, axis: number): Promise<NamedEdges | undefined> {
  const names = array.labels?.[axis];
  return names ? namedEdges(names) : lists.edges(array.shape[axis]);
}

let current: {files: Files; key: string; stack: Stack; edges?: NamedEdges} | undefined;

/** Keeps the last stack open on this thread, for as long as its file stays the same. */
export async function readMember(
  files: Files,
  {path, member = 0, span}: ScanSource,
  plan: ReadingPlan
): Promise<Member> {
  const {input, variable, order, nodeCount, peopleAxis, vectors, line} = plan;
  const key = JSON.stringify([path, files.stat(path)?.stamp, input, variable, order, nodeCount, vectors?.header]);
  if (current?.key !== key || current.files !== files) {
    current?.stack.archive?.close();
    current = undefined;
    current = {files, key, stack: await openStack(files, path, plan, nodeCount)};
  }
  const {stack} = current;
  if (Boolean(stack.archive) === Boolean(span)) changed();
  if (vectors?.header) {
    current.edges ??=
      (stack.archive
        ? await edgesAlong(stack.choice, 1 - peopleAxis!)
        : namedEdges(await readHeadings(stack.text, line!))) ?? changed();
  }
  const {edges} = current;
  const fromRow = (row: Float64Array, repairs: string[]) =>
    edges
      ? fromNamedEdges(row, edges, repairs)
      : {...fromVector(row, vectors!.size, plan, repairs), labels: vectors!.labels};
  if (!stack.archive) {
    const bytes = await stack.text.source.read(span![0], span![1] - span![0]);
    const square = () => {
      const {vector, repairs} = readVector(bytes, line!, edges);
      return fromRow(vector, repairs);
    };
    return {content: [bytes], square};
  }
  const grid = await stack.choice.read(peopleAxis, member, roomForScan);
  const {values, ...layout} = grid;
  if (input === "vectors") return {content: [values], square: () => fromRow(values, [])};
  return {content: [JSON.stringify(layout), values], square: () => fromMatrix(grid)};
}

function changed(): never {
  refuse("The file changed while it was being read.", "Run the command again.");
}
