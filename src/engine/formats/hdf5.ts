import type {Dataset, Entity, Group, Metadata, Reference} from "h5wasm";
import {InputError} from "../errors.js";
import type {Files, Hdf5Mount} from "../files.js";
import {MAX_PEOPLE, limitValues} from "../limits.js";
import {damaged, refuse} from "../problems.js";
import {type Archive, type Variable, emptyArray, product, sparseArray, storedArray} from "./array.js";
import {isGzip} from "./bytes.js";
import {type ElementType, type Numbers, isElementType, toNumbers, withoutBigInts} from "./elements.js";
import {LZF, lzfReader, unsigned} from "./hdf5-lzf.js";
import {type ObjectStore, readObject} from "./matlab-objects.js";
import {numpyStrings} from "./numpy-strings.js";
import {rangeArray} from "./octave-text.js";
import {MAX_COMPRESSION, head, onDisk, part, requireWithin} from "./source.js";
import {byteRows, cellVariables, charRows, textArrays, unreadable, within} from "./variables.js";

const [INTEGER, FLOAT, STRING, OPAQUE, COMPOUND, REFERENCE, ENUM, RAGGED] = [0, 1, 3, 5, 6, 7, 8, 9];
/** The library has the filters up to this one. */
const LAST_FILTER = 6;
const UTF8 = 1;
const MAX_DEPTH = 12;
const MAX_OBJECTS = 5 * MAX_PEOPLE;

/** Opens a MAT-file of version 7.3, Octave's HDF5, or plain HDF5. Only what is asked for is read from the file. */
export async function openHdf5(files: Files, path: string, userBlock: number, matlab: boolean): Promise<Archive> {
  const stored = onDisk(files, path);
  if (isGzip(await head(stored, 2)))
    refuse("This HDF5 file is gzipped as a whole, so its parts cannot be reached.", "Decompress it with gunzip.");
  const mount = await files.mountHdf5(path);
  const {Dataset, Group, File} = mount.library;
  // Far longer than a sound file takes: a second for each megabyte, and some to spare.
  const guarded = <T>(read: () => T) => callHdf5(mount, read, 20 + Math.floor(stored.size / 1e6));
  const file = await guarded(() => new File(mount.path, "r")).catch((error) => {
    mount.unmount();
    throw error;
  });
  // A file that does not close was damaged, and has been reported as such.
  const close = () =>
    void guarded(() => file.close())
      .catch(() => {})
      .finally(mount.unmount);
  const most = MAX_COMPRESSION * stored.size;
  let objects = 0;

  const attribute = (entity: Dataset | Group, name: string) => entity.attrs[name]?.value;

  function whole<T = Numbers>(dataset: Entity | null): T {
    if (!(dataset instanceof Dataset)) return [] as T;
    const length = product(dataset.shape ?? []);
    requireWithin(most, 0, length * dataset.metadata.size);
    limitValues(length);
    const {value} = dataset;
    return (
      typeof value === "object" ? withoutBigInts(value as Numbers) : [typeof value === "bigint" ? Number(value) : value]
    ) as T;
  }

  const store: ObjectStore = (index) =>
    guarded(() => {
      const reference = whole<Reference[]>(file.get("#subsystem#/MCOS"))[index] ?? damaged("an object is missing");
      const cell = file.dereference(reference) as unknown as Dataset;
      requireWithin(most, 0, product(cell.shape ?? []) * cell.metadata.size);
      const {buffer, byteOffset, byteLength} = cell.value as Uint8Array;
      return new Uint8Array(buffer, byteOffset, byteLength);
    });

  /** What remains to be done with an object once the library has been asked about it, which takes a guarded call. */
  type Step = Variable[] | (() => Promise<Variable[]>);

  async function describe(find: () => Entity | null, depth: number): Promise<Variable[]> {
    if (depth > MAX_DEPTH) return [];
    const step = await guarded((): Step => {
      const entity = find();
      if (entity instanceof Dataset) return describeDataset(entity, depth, matlab);
      return entity instanceof Group ? describeGroup(entity, depth) : [];
    });
    return typeof step === "function" ? step() : step;
  }

  function describeGroup(group: Group, depth: number): Step {
    if (attribute(group, "OCTAVE_NEW_FORMAT") !== undefined) return describeOctave(group, depth);
    const height = attribute(group, "MATLAB_sparse");
    if (height !== undefined) return sparse(group, Number(height), "jc", "ir");
    const keys = group.keys().filter((key) => !key.startsWith("#"));
    // Links can make a small file's tree endless.
    if ((objects += keys.length) > MAX_OBJECTS) damaged("it has too many HDF5 objects");
    const variables = [textAttributes(group)];
    return async () => {
      for (const key of keys) variables.push(within(key, await describe(() => group.get(key), depth + 1)));
      return variables.flat();
    };
  }

  function sparse(group: Group, height: number, startsKey: string, rowsKey: string): Variable[] {
    const starts = whole(group.get(startsKey));
    const load = () => guarded(() => ({starts, rows: whole(group.get(rowsKey)), values: whole(group.get("data"))}));
    return [sparseArray("", [height, starts.length - 1], load)];
  }

  /** Octave wraps each value in a group with its type, and reverses its axes as MATLAB does. */
  function describeOctave(group: Group, depth: number): Step {
    const [[type], value] = [whole<string[]>(group.get("type")), group.get("value")];
    if (attribute(group, "OCTAVE_EMPTY_MATRIX") !== undefined) return [emptyArray()];
    if (typeof type !== "string" || /complex|function|class/.test(type)) return [];
    if (value instanceof Dataset) {
      if (type.endsWith("range")) return rangeArray(...(value.value as [number, number, number]));
      const length = value.shape?.at(-1) ?? 1;
      return type.endsWith("string")
        ? [{name: "", length, strings: () => guarded(() => byteRows(whole(value), length))}]
        : describeDataset(value, depth, true);
    }
    if (!(value instanceof Group)) return [];
    if (type.startsWith("sparse")) return sparse(value, whole(value.get("nr"))[0], "cidx", "ridx");
    if (type !== "cell") return describeGroup(value, depth);
    const shape = Array.from(whole(value.get("dims"))).reverse();
    const keys = value
      .keys()
      .filter((key) => key !== "dims")
      .sort((a, b) => +a.slice(1) - +b.slice(1));
    if (keys.length !== product(shape)) damaged("a cell array is broken");
    return () => cellVariables(shape, (index) => describe(() => value.get(keys[index]), depth + 1));
  }

  /** h5py's users often keep ids and names in attributes. */
  function textAttributes(entity: Dataset | Group): Variable[] {
    return Object.keys(matlab ? {} : entity.attrs).flatMap((name) => {
      const {metadata, shape} = entity.attrs[name];
      if (metadata.type !== STRING || !shape?.length) return [];
      return within(
        name,
        textArrays(shape, false, () => guarded(() => attribute(entity, name) as string[]))
      );
    });
  }

  function describeDataset(dataset: Dataset, depth: number, reversed: boolean): Step {
    const {type, size: width, chunks, compound_type: compound, vlen} = dataset.metadata;
    const turn = <T>(axes: T[]) => (reversed ? axes.toReversed() : axes);
    const shape = turn(dataset.shape ?? []);
    const length = product(shape);
    const kind = attribute(dataset, "MATLAB_class");
    requireWithin(most, 0, length * width);
    if (attribute(dataset, "MATLAB_empty")) return [emptyArray()];
    if (attribute(dataset, "MATLAB_object_decode"))
      return () => readObject(String(kind), () => guarded(() => whole(dataset)), store);
    if (kind === "char")
      return [{name: "", length: shape[0], strings: () => guarded(() => charRows(whole(dataset), shape[0]))}];
    if (type === STRING)
      return textArrays(
        shape,
        reversed,
        vlen ? () => guarded(() => whole<string[]>(viewed(dataset, {cset: UTF8}))) : fixedStrings(dataset)
      );
    if (type === RAGGED)
      return [
        {...unreadable("", "a list of objects, as pandas pickles them", "Save it as plain strings."), opaque: true}
      ];
    if (type === COMPOUND && shape.length === 1) {
      return (compound?.members ?? []).flatMap(({name, type, vlen}, k) => {
        const strings = () => guarded(() => whole<unknown[][]>(dataset).map((row) => String(row[k])));
        return type === STRING && vlen
          ? unreadable(name, "a field of records", "Save it as a dataset of its own.", length)
          : {name, length, strings};
      });
    }
    if (type === REFERENCE) {
      // Following a reference searches the file, so cells are opened only when they are read.
      const references = length <= MAX_PEOPLE ? whole<Reference[]>(dataset) : [];
      return () =>
        cellVariables(dataset.shape!.toReversed(), (index) =>
          describe(() => file.dereference(references[index]) as unknown as Entity, depth + 1)
        );
    }
    if (![INTEGER, FLOAT, ENUM].includes(type)) return [];
    if (!shape.length)
      return [storedArray("", {shape: [1], columnMajor: true, width, fetch: () => guarded(() => whole(dataset))})];
    const read = numberReader(dataset);
    const fetch = (axis: number, from: number, to: number) =>
      read(turn(shape.map((_, k) => (k === axis ? from : 0))), turn(shape.with(axis, to)));
    return [
      storedArray("", {shape, columnMajor: reversed, width, grain: chunks ? turn(chunks) : undefined, fetch}),
      ...textAttributes(dataset)
    ];
  }

  /** A reader of a dataset's bytes, if it has a filter that the library lacks. */
  function ownReader(dataset: Dataset): ReturnType<typeof lzfReader> | undefined {
    const {shape, chunks: chunk, size: width} = dataset.metadata;
    const filters = chunk ? dataset.filters.map(({id}) => id) : [];
    if (filters.every((id) => id <= LAST_FILTER)) return;
    if (!filters.includes(LZF))
      return () =>
        refuse(
          "The array is compressed with a plug-in of HDF5, such as Blosc or Zstandard.",
          'Save it with compression="gzip".'
        );
    const address = unsigned(Uint8Array.from(dataset.create_reference().ref_data), 0, 8);
    let read: ReturnType<typeof lzfReader> | undefined;
    return (from, to) =>
      (read ??= lzfReader(part(stored, userBlock, stored.size - userBlock), {
        address,
        shape: shape!,
        chunk: chunk!,
        width,
        filters
      }))(from, to);
  }

  function fixedStrings(dataset: Dataset): () => Promise<string[]> {
    const [own, shape, {size}] = [ownReader(dataset), dataset.shape ?? [], dataset.metadata];
    const bytes = () =>
      own?.(
        shape.map(() => 0),
        shape
      ) ?? guarded(() => whole<Uint8Array>(viewed(dataset, {type: OPAQUE})));
    return async () => numpyStrings(await bytes(), `S${size}`, false, product(shape));
  }

  function numberReader(dataset: Dataset): (from: number[], to: number[]) => Promise<Numbers> {
    const {metadata} = dataset;
    const name = `${metadata.type === FLOAT ? "f" : metadata.signed ? "i" : "u"}${metadata.size}`;
    const own = ownReader(dataset);
    const asked = name === "f2" ? viewed(dataset, {type: INTEGER, signed: false}) : dataset;
    return async (from, to) => {
      const type: ElementType = isElementType(name)
        ? name
        : refuse("The array holds numbers of an unusual width.", "Save it in single or double precision.");
      if (own) return toNumbers(await own(from, to), type, !metadata.littleEndian);
      const numbers = (await guarded(() => asked.slice(from.map((start, k) => [start, to[k]])))) as Uint16Array;
      return type === "f2" ? toNumbers(new Uint8Array(numbers.buffer), type, false) : withoutBigInts(numbers);
    };
  }

  try {
    return {variables: await describe(() => file, 0), close};
  } catch (error) {
    close();
    throw error;
  }
}

/** The library decodes a dataset's bytes by its metadata. It knows no half precision, and takes h5py's bytes for ASCII. */
function viewed(dataset: Dataset, as: Partial<Metadata>): Dataset {
  return Object.create(dataset, {metadata: {value: {...dataset.metadata, ...as}}});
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
