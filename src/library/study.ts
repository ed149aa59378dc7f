import {analyzeStudy as analyze} from "../host/node/index.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {type TableName, type Tables, tableNames} from "../engine/tables/schema.js";

export interface StudyOptions<T extends TableName> {
  /** The tables to compute; all by default. */
  only?: readonly T[];
  /** Worker threads; one for each core by default. Results do not depend on it. */
  jobs?: number;
  /** Whether to keep each scan's decomposition on disk for later runs; true by default. */
  cache?: boolean;
}

/** What `netcohort analyze` writes, as rows. `path` is a study file or its folder. Mistakes in it throw an InputError. */
export async function analyzeStudy<T extends TableName = TableName>(
  path: string,
  {only, jobs, cache}: StudyOptions<T> = {}
): Promise<{manifest: Manifest; tables: Pick<Tables, T>}> {
  const unknown = only?.find((name) => !tableNames.includes(name));
  if (unknown) throw new RangeError(`there is no table ${unknown}; choose from ${tableNames.join(", ")}`);
  const {manifest, tables} = await analyze(path, {only, jobs, cache});
  return {manifest, tables: tables as Pick<Tables, T>};
}
