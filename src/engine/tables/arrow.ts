import {
  Binary,
  Dictionary,
  Field,
  Float32,
  Float64,
  Int32,
  List,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Utf8,
  Vector
} from "apache-arrow";
import {type Data, makeData, tableFromIPC, tableToIPC} from "apache-arrow";
import type {ColumnType, RowOf, TableSchema} from "./schema.js";

export interface ArrowOptions {
  /** Stores `numbers` columns in single precision, which is plenty for drawing. False by default. */
  compact?: boolean;
  /** Stores `number` columns in single precision too. False by default. */
  single?: boolean;
}

/** The rows as an Arrow IPC file (Feather version 2). Equal rows give equal bytes. */
export function toArrow<S extends TableSchema>(
  schema: S,
  rows: readonly RowOf<S>[],
  options: ArrowOptions = {}
): Uint8Array {
  const columns = Object.entries(schema.columns);
  const children = columns.map(([name, [type]], k) =>
    encode(
      type,
      rows.map((row) => row[name]),
      k,
      options
    )
  );
  const fields = columns.map(([name, [type]], k) => new Field(name, children[k].type, type.endsWith("?")));
  const batch = new RecordBatch(
    new Schema(fields),
    makeData({type: new Struct(fields), length: rows.length, children})
  );
  return tableToIPC(new Table(batch), "file");
}

/** Plain rows, as `toArrow` took them. */
export function fromArrow<R = Record<string, unknown>>(source: Uint8Array | Table): R[] {
  const table = source instanceof Uint8Array ? tableFromIPC(source) : source;
  const rows = Array.from({length: table.numRows}, (): Record<string, unknown> => ({}));
  for (const {name} of table.schema.fields) {
    let i = 0;
    for (const value of table.getChild(name)!) rows[i++][name] = value?.toArray?.() ?? value;
  }
  return rows as R[];
}

// Columns are laid out directly: Arrow's builders take many times as long, and number dictionaries by a global counter.
function encode(type: ColumnType, values: unknown[], column: number, {compact, single}: ArrowOptions): Data {
  const shape = {length: values.length, ...validity(values)};
  switch (type) {
    case "integer":
    case "integer?":
      return makeData({type: new Int32(), data: new Int32Array(values as number[]), ...shape});
    case "number":
    case "number?":
      return single
        ? makeData({type: new Float32(), data: new Float32Array(values as number[]), ...shape})
        : makeData({type: new Float64(), data: new Float64Array(values as number[]), ...shape});
    case "bytes":
      return makeData({type: new Binary(), ...concatenate(values as Uint8Array[], Uint8Array), ...shape});
    case "numbers": {
      const {data, valueOffsets} = concatenate<Float32Array | Float64Array>(
        values as Float64Array[],
        compact ? Float32Array : Float64Array
      );
      const child = makeData({type: compact ? new Float32() : new Float64(), data, length: data.length});
      return makeData({type: new List(new Field("item", child.type, true)), child, valueOffsets, ...shape});
    }
    default: {
      const codes = new Map<string, number>();
      const data = new Int32Array(values.length);
      (values as (string | null)[]).forEach((text, i) => {
        if (text === null) return;
        if (!codes.has(text)) codes.set(text, codes.size);
        data[i] = codes.get(text)!;
      });
      const encoder = new TextEncoder();
      const texts = concatenate(
        Array.from(codes.keys(), (text) => encoder.encode(text)),
        Uint8Array
      );
      const dictionary = new Vector([makeData({type: new Utf8(), length: codes.size, ...texts})]);
      return makeData({type: new Dictionary(new Utf8(), new Int32(), column), data, dictionary, ...shape});
    }
  }
}

function validity(values: unknown[]): {nullCount: number; nullBitmap?: Uint8Array} {
  if (!values.includes(null)) return {nullCount: 0};
  const nullBitmap = new Uint8Array(Math.ceil(values.length / 8));
  let nullCount = 0;
  values.forEach((value, i) => (value === null ? ++nullCount : (nullBitmap[i >> 3] |= 1 << (i & 7))));
  return {nullCount, nullBitmap};
}

function concatenate<A extends Uint8Array | Float32Array | Float64Array>(
  parts: ArrayLike<number>[],
  Type: new (length: number) => A
): {data: A; valueOffsets: Int32Array} {
  const valueOffsets = new Int32Array(parts.length + 1);
  parts.forEach((part, i) => (valueOffsets[i + 1] = valueOffsets[i] + part.length));
  const data = new Type(valueOffsets[parts.length]);
  parts.forEach((part, i) => data.set(part, valueOffsets[i]));
  return {data, valueOffsets};
}
