import type {Dataset, Entity, Group, Reference} from "h5wasm";
import {InputError} from "../errors.js";
import type {Files, Hdf5Mount} from "../files.js";
import {MAX_PEOPLE, limitValues} from "../limits.js";
import {damaged} from "../problems.js";
import {
  type Archive,
  type Variable,
  charRows,
  isFilled,
  listVariables,
  product,
  sparseArray,
  storedArray,
  within
} from "./array.js";
import {sizeOf} from "./bytes.js";
import {type Numbers, withoutBigInts} from "./elements.js";
import {MAX_COMPRESSION, requireWithin} from "./source.js";

const [INTEGER, FLOAT, STRING, REFERENCE] = [0, 1, 3, 7];
const MAX_DEPTH = 8;

/** Opens a MAT-file of version 7.3, or a plain HDF5 file. The library reads from the disk only what is asked for. */
export async function openHdf5(files: Files, path: string, matlab: boolean): Promise<Archive> {
  const size = sizeOf(files, path);
  const mount = await files.mountHdf5(path);
  const h5wasm = mount.library;
  // Far longer than a sound file takes: a second for each megabyte, and some to spare.
  const guarded = <T>(read: () => T) => callHdf5(mount, read, 20 + Math.floor(size / 1e6));
  const file = await guarded(() => new h5wasm.File(mount.path, "r")).catch((error) => {
    mount.unmount();
    throw error;
  });
  // A file that does not close was damaged, and has been reported as such.
  const close = () =>
    void guarded(() => file.close())
      .catch(() => {})
      .finally(mount.unmount);
  const most = MAX_COMPRESSION * size;

  const attribute = (entity: Dataset | Group, name: string) => entity.attrs[name]?.value;
  const members = (group: Group) => group.keys().filter((key) => !key.startsWith("#"));

  function whole<T = Numbers>(dataset: Entity | null): T {
    if (!(dataset instanceof h5wasm.Dataset)) return [] as T;
    const length = product(dataset.shape ?? []);
    requireWithin(most, 0, length * dataset.metadata.size);
    limitValues(length);
    const {value} = dataset;
    return (typeof value === "object" ? withoutBigInts(value as Numbers) : [value]) as T;
  }

  function describe(entity: Entity | null, depth: number): Variable[] {
    if (depth > MAX_DEPTH) return [];
    if (entity instanceof h5wasm.Dataset) return describeDataset(entity, depth);
    if (!(entity instanceof h5wasm.Group)) return [];
    const height = attribute(entity, "MATLAB_sparse");
    if (height !== undefined) {
      const starts = whole(entity.get("jc"));
      const load = () => guarded(() => ({starts, rows: whole(entity.get("ir")), values: whole(entity.get("data"))}));
      return [sparseArray("", [Number(height), starts.length - 1], load)];
    }
    const variables = [];
    for (const key of members(entity)) variables.push(...within(key, describe(entity.get(key), depth + 1)));
    return variables;
  }

  function describeDataset(dataset: Dataset, depth: number): Variable[] {
    const {type, size: width, chunks} = dataset.metadata;
    // MATLAB's axes are HDF5's in reverse.
    const turn = <T>(axes: T[]) => (matlab ? axes.toReversed() : axes);
    const shape = turn(dataset.shape ?? []);
    const kind = attribute(dataset, "MATLAB_class");
    requireWithin(most, 0, product(shape) * width);
    if (attribute(dataset, "MATLAB_empty"))
      return [sparseArray("", [0, 0], async () => ({starts: [], rows: [], values: []}))];
    if (kind === "char") return [{name: "", strings: () => guarded(() => charRows(whole(dataset), shape[0]))}];
    if (type === STRING) return [{name: "", strings: () => guarded(() => whole<string[]>(dataset))}];
    if (type === REFERENCE)
      return product(shape) === Math.max(...shape) && product(shape) <= MAX_PEOPLE ? describeCells(dataset, depth) : [];
    if ((type !== INTEGER && type !== FLOAT) || !shape.length || attribute(dataset, "MATLAB_object_decode")) return [];
    const fetch = (axis: number, from: number, to: number) =>
      guarded(() =>
        withoutBigInts(
          dataset.slice(turn(shape.map((_, k): [] | [number, number] => (k === axis ? [from, to] : [])))) as Numbers
        )
      );
    return [storedArray("", {shape, columnMajor: matlab, width, grain: chunks ? turn(chunks) : undefined, fetch})];
  }

  /** Following a reference searches the file, so cells are opened only when they are read. */
  function describeCells(dataset: Dataset, depth: number): Variable[] {
    const references = whole<Reference[]>(dataset);
    const open = (index: number) => describe(file.dereference(references[index]) as unknown as Entity, depth + 1);
    const element = (index: number) => guarded(() => open(index));
    for (let index = 0; index < Math.min(references.length, 100); ++index) {
      const sample = open(index);
      if (isFilled(sample)) return references.length === 1 ? sample : listVariables(references.length, sample, element);
    }
    return [];
  }

  try {
    return {variables: await guarded(() => describe(file, 0)), close};
  } catch (error) {
    close();
    throw error;
  }
}

/** Calls the library, which meets a damaged file with errors of many kinds, or with a loop that never ends. */
export async function callHdf5<T>(mount: Hdf5Mount, read: () => T, seconds: number): Promise<T> {
  try {
    return mount.call(read, seconds);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const endless = (error as Error)?.name === "TimeoutError";
    damaged(endless ? `its HDF5 structure was still not read after ${seconds} s` : "its HDF5 structure cannot be read");
  }
}
