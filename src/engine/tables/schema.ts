/**
 * Every table's columns. The Arrow files, the TSV files, the pages' types and docs/tables.md all follow from this.
 */

import {atlasSchemas} from "./schemas/atlas.js";
import {averageSchemas} from "./schemas/averages.js";
import {communitySchemas} from "./schemas/communities.js";
import {connectionSchemas} from "./schemas/connections.js";
import {peopleSchemas} from "./schemas/people.js";
import {scanSchemas} from "./schemas/scans.js";
import {testSchemas} from "./schemas/tests.js";
import {weightSchemas} from "./schemas/weights.js";
import type {TableSchema} from "./schemas/columns.js";

export type {ColumnType, TableSchema} from "./schemas/columns.js";

export const schemas = {
  ...scanSchemas,
  ...peopleSchemas,
  ...atlasSchemas,
  ...weightSchemas,
  ...averageSchemas,
  ...testSchemas,
  ...connectionSchemas,
  ...communitySchemas
};

export type TableName = keyof typeof schemas;

export const tableNames = Object.keys(schemas) as TableName[];

interface Values {
  text: string;
  "text?": string | null;
  id: string;
  "id?": string | null;
  integer: number;
  "integer?": number | null;
  number: number;
  "number?": number | null;
  numbers: Float64Array | Float32Array;
  bytes: Uint8Array;
}

export type RowOf<S extends TableSchema> = {-readonly [C in keyof S["columns"]]: Values[S["columns"][C][0]]};

export type Row<T extends TableName> = RowOf<(typeof schemas)[T]>;

export type Tables = {[T in TableName]: Row<T>[]};

export type Weighting = "uniform" | "residual" | "robust";

export const weightings: readonly Weighting[] = ["uniform", "residual", "robust"];

/** Larger networks have no `denoised` estimate: it takes dozens of whole decompositions, which would last for hours. */
export const MOST_DENOISED_NODES = 5000;

/** The population that holds everyone. */
export const POOLED = "pooled";

export {ANY_GROUP} from "../stats/subjects/contrast.js";
