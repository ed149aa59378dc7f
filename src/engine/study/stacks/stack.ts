import type {Files} from "../../files.js";
import {openArchive} from "../../formats/archive.js";
import {type Archive, isNumeric, listVariables} from "../../formats/array.js";
import {isGzip} from "../../formats/bytes.js";
import {type Source, head, inflateChunks, inflated, onDisk} from "../../formats/source.js";
import {type Choice, choose, fits} from "../networks/choose.js";
import {type Square, fromMatrix} from "../networks/matrix.js";
import {fromVector} from "../networks/vectors.js";
import {refuse} from "../../problems.js";
import type {ReadingPlan, ReadingSettings, ScanSource} from "../networks/scan.js";
import {type Text, openText, readVector} from "./lines.js";

/** A file that holds everyone. */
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
  const file = onDisk(files, path);
  const archive = await openArchive(await gunzippedIfBinary(file), path);
  if (!archive) {
    if (settings.input === "vectors") return {text: await openText(file)};
    refuse(
      "input: stack needs a .npy, .npz, .mat or HDF5 file, and this is none of those.",
      "For text with a row for each person, set input: vectors."
    );
  }
  try {
    const {whole = archive, names} = byName(archive, settings);
    return {archive, names, choice: await choose(whole, settings, nodeCount)};
  } catch (error) {
    archive.close();
    throw error;
  }
}

/** A gzipped file does not state its size, so a binary one takes a pass to measure. */
async function gunzippedIfBinary(file: Source): Promise<Source> {
  if (!isGzip(await head(file, 2))) return file;
  let size = 0;
  for await (const chunk of inflateChunks(file, false)) {
    if (!size && !chunk.includes(0)) return file;
    size += chunk.length;
  }
  return inflated(file, {size});
}

/** A file with a matrix for each person, named by their id, is a stack too. */
function byName(archive: Archive, {input, variable}: ReadingSettings): {whole?: Archive; names?: string[]} {
  const arrays = archive.variables.filter(isNumeric);
  const matrices = arrays.filter((array) => fits(array, {input: "matrix"}));
  if (input !== "stack" || variable || matrices.length < 3 || arrays.some(({shape}) => shape.length > 2)) return {};
  const element = async (index: number) => [{...matrices[index], name: ""}];
  const variables = listVariables(matrices.length, [{...matrices[0], name: ""}], element);
  const labels = archive.variables.filter((one) => !isNumeric(one));
  return {whole: {...archive, variables: [...variables, ...labels]}, names: matrices.map(({name}) => name)};
}

let current: {files: Files; key: string; stack: Stack} | undefined;

/** Keeps the last stack open on this thread, for as long as its file stays the same. */
export async function readMember(
  files: Files,
  {path, member = 0, span}: ScanSource,
  plan: ReadingPlan
): Promise<Member> {
  const key = JSON.stringify([path, files.stat(path)?.stamp, plan.input, plan.variable, plan.order, plan.nodeCount]);
  if (current?.key !== key || current.files !== files) {
    current?.stack.archive?.close();
    current = undefined;
    current = {files, key, stack: await openStack(files, path, plan, plan.nodeCount)};
  }
  const {stack} = current;
  if (Boolean(stack.archive) === Boolean(span))
    refuse("The file changed while it was being read.", "Run the command again.");
  if (!stack.archive) {
    const bytes = await stack.text.source.read(span![0], span![1] - span![0]);
    const square = () => {
      const {vector, repairs} = readVector(bytes, plan.line!);
      return fromVector(vector, plan.nodeCount, plan, repairs);
    };
    return {content: [bytes], square};
  }
  const grid = await stack.choice.read(plan.peopleAxis, member);
  const {values, ...layout} = grid;
  const square = () => (plan.input === "vectors" ? fromVector(values, plan.nodeCount, plan, []) : fromMatrix(grid));
  return {content: [JSON.stringify(layout), values], square};
}
