import type {Table, Vector} from "npm:apache-arrow";
import type {OpeningTables} from "../engine/tables/opening-tables.js";
import type {Tables} from "../engine/tables/schema.js";

export type TableName = keyof (Tables & OpeningTables);
type Row<T extends TableName> = (Tables & OpeningTables)[T][number];

/** An Arrow table, tagged with its name so that its rows have a type. */
export type Loaded<T extends TableName> = Table & {readonly table?: T};

interface Column {
  /** The value in row i. */
  at(i: number): unknown;
  /** A test of whether row i holds this value. */
  matcher(value: unknown): (i: number) => boolean;
}

/** A larger file waits until the reader nears what it is for. */
const LIGHT_BYTES = 2e6;

/** Figures are drawn one a frame, after their cells have run. */
const QUIET_FRAMES = 10;

const columnCache = new WeakMap<Table, Map<string, Column>>();

/**
 * The rows of an Arrow table as plain objects, or only those with the given values. Columns are compared before any
 * object is made, so that picking from a million rows takes milliseconds.
 */
export function rowsOf<T extends TableName>(table: Loaded<T>, where: Partial<Row<T>> = {}): Row<T>[] {
  const columns = columnsOf(table);
  const tests = Object.entries(where).map(([name, value]) => {
    if (!columns.has(name)) throw new Error(`The table has no column named ${name}`);
    return columns.get(name)!.matcher(value);
  });
  const entries = [...columns];
  const rows: Row<T>[] = [];
  scan: for (let i = 0, n = table.numRows; i < n; ++i) {
    for (let k = 0; k < tests.length; ++k) if (!tests[k](i)) continue scan;
    const row: Record<string, unknown> = {};
    for (const [name, column] of entries) row[name] = column.at(i);
    rows.push(row as Row<T>);
  }
  return rows;
}

/** Puts off loading a heavy table until a view needs it, and then loads it once. */
export function lazy<T>(load: () => Promise<T>): () => Promise<T> {
  let promise: Promise<T> | undefined;
  return () => (promise ??= load());
}

/** Yields a table for a section far down a page. If it is heavy, null comes first, until the section is in view. */
export async function* whenNear<T>(
  bytes: number,
  load: () => Promise<T>,
  visibility: () => Promise<unknown>
): AsyncGenerator<T | null> {
  if (bytes > LIGHT_BYTES) {
    yield null;
    await visibility();
  }
  yield load();
}

/** Framework's `visibility`, asked only once the page is drawn. Until then it is so short that all of it is in view. */
export function onceDrawn(visibility: () => Promise<unknown>): () => Promise<unknown> {
  return async () => {
    for (let quiet = 0; quiet < QUIET_FRAMES; ++quiet) {
      await new Promise(requestAnimationFrame);
      if (document.querySelector("observablehq-loading")) quiet = 0;
    }
    return visibility();
  };
}

function columnsOf(table: Table): Map<string, Column> {
  if (!columnCache.has(table)) {
    columnCache.set(table, new Map(table.schema.fields.map(({name}) => [name, readColumn(table.getChild(name)!)])));
  }
  return columnCache.get(table)!;
}

function readColumn(vector: Vector): Column {
  const [{values, dictionary, children, valueOffsets}] = vector.data;
  const plain = vector.data.length === 1 && vector.nullCount === 0;
  if (plain && dictionary) {
    const texts = Array.from(dictionary);
    return {
      at: (i) => texts[values[i]],
      matcher: (text) => {
        const code = texts.indexOf(text);
        return (i) => values[i] === code;
      }
    };
  }
  const at: Column["at"] =
    children.length > 0
      ? (i) => vector.get(i).toArray()
      : plain && !valueOffsets
        ? (i) => values[i]
        : (i) => vector.get(i);
  return {at, matcher: (value) => (i) => at(i) === value};
}
