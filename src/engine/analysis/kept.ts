// What one run leaves in the cache for the next, which may be another process.
import {resolve} from "pathe";
import type {Files} from "../files.js";
import type {Cache, Host} from "../host.js";
import type {Cohort} from "../study/cohort.js";
import type {TableName, Tables} from "../tables/schema.js";
import {type Trace, holds} from "../trace.js";
import {type Columns, toColumns, toRows} from "./columns.js";
import type {Results} from "./interface.js";

type Description = Omit<Results, "tables" | "decomposed">;

/** Digests of a study's contents. A change to either starts afresh all that depends on it. */
export interface Contents {
  /** Of everything that a number could depend on. */
  substance: string;
  /** Of the settings that only the manifest shows. */
  wording: string;
}

/** A stage could depend on the whole cohort and its scans, but not on where they lie. */
export function contentsOf(files: Files, {study, ...cohort}: Cohort, scanDigests: string[]): Contents {
  const {title, synthetic, pages, ...rest} = study;
  const settings = {...rest, files: null, file: null, folder: null};
  const text = JSON.stringify([settings, {...cohort, sources: null}, scanDigests], (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return [String(value)];
    if (ArrayBuffer.isView(value)) return files.digest(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
  return {substance: files.digest(text), wording: files.digest(JSON.stringify([title, synthetic, pages]))};
}

/** The stages and tables of one analysis. */
export class Kept {
  constructor(
    private readonly cache: Cache | undefined,
    private readonly contents: Contents
  ) {}

  async value<T>(name: string, compute: () => Promise<T>): Promise<T> {
    const found = this.find<T>(name);
    if (found) return found.value;
    const value = await compute();
    this.keep(name, value);
    return value;
  }

  table<T extends TableName>(name: T): Tables[T] | undefined {
    const found = this.find<Columns>(`table ${name}`);
    return found && (toRows(found.value) as Tables[T]);
  }

  keepTable<Rows extends readonly object[]>(name: TableName, rows: Rows): Rows {
    if (this.cache) this.keep(`table ${name}`, toColumns(rows));
    return rows;
  }

  description(wanted: readonly TableName[], compute: () => Promise<Description>): Promise<Description> {
    return this.value(this.descriptionName(wanted), compute);
  }

  /** The `wanted` tables, with the manifest of a run that made the `described` ones. Undefined unless all are there. */
  results(wanted: readonly TableName[], described = wanted): Results | undefined {
    const description = this.find<Description>(this.descriptionName(described))?.value;
    if (!description) return;
    const tables = wanted.map((name) => [name, this.table(name)]);
    if (tables.every(([, rows]) => rows)) return {...description, tables: Object.fromEntries(tables), decomposed: 0};
  }

  private descriptionName(wanted: readonly TableName[]): string {
    return `description ${this.contents.wording} ${wanted}`;
  }

  private find<T>(name: string): {value: T} | undefined {
    return this.cache?.get(`${this.contents.substance} ${name}`);
  }

  private keep(name: string, value: unknown): void {
    this.cache?.set(`${this.contents.substance} ${name}`, {value});
  }
}

/** Notes which contents the study at `path` had, so that they are known without reading it for as long as `trace` holds. */
export function rememberStudy({cache}: Host, path: string, contents: Contents, trace?: Trace): void {
  if (trace?.settled) cache?.set(studyKey(path), {contents, trace});
}

/** What is kept of the study at `path`, if none of its files has changed since it was last opened. */
export function recallStudy({cache, files}: Host, path: string): Kept | undefined {
  const last = cache?.get<{contents: Contents; trace: Trace}>(studyKey(path));
  return last && holds(files, last.trace) ? new Kept(cache, last.contents) : undefined;
}

/** Notices name files as seen from the working folder, so that counts too. */
function studyKey(path: string): string {
  return JSON.stringify(["study", resolve(path), resolve(".")]);
}
