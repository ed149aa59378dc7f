/** Tables that a component fetches for itself, so that a page need not know which it uses. */

import {tableFromIPC} from "npm:apache-arrow";
import {type Attachment, FileAttachment} from "observablehq:stdlib";
import type {CellColumn} from "../engine/tables/cell-columns.js";
import type {OpeningTables} from "../engine/tables/opening-tables.js";
import type {TableName} from "../engine/tables/schema.js";
import {type Loaded, lazy} from "./data.js";
import {memo} from "./memo.js";
import {tableFiles} from "./provenance/files.js";

/** A file of more bytes than this is no part of a page's first view. */
const HEAVY = 1e6;

export const cellColumnsFile = FileAttachment("../data/cohort/cell_columns.arrow");

export const isHeavy = ({size}: Attachment): boolean => size > HEAVY;

const read = async (file: Attachment) => tableFromIPC(new Uint8Array(await file.arrayBuffer()));

const loadTable = memo((name: TableName) => read(tableFiles[name]));

export async function loadTables<T extends TableName>(...names: T[]): Promise<{[K in T]: Loaded<K>}> {
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await loadTable(name)])));
}

export async function loadOpeningTables(): Promise<{[K in keyof OpeningTables]: Loaded<K>}> {
  const [group_networks, residual_weights] = await Promise.all([
    read(FileAttachment("../data/averages/group_networks.arrow")),
    read(FileAttachment("../data/weights/residual_weights.arrow"))
  ]);
  return {group_networks, residual_weights};
}

export const loadCellColumns = lazy(async (): Promise<CellColumn[]> =>
  Array.from(await read(cellColumnsFile), ({system_a, system_b, values}) => ({
    system_a,
    system_b,
    values: values.toArray()
  }))
);

/** Resolves at once for a light file. For a heavy one it waits until `element` comes into view, and marks it till then. */
export async function whenNeeded(file: Attachment, element: Element): Promise<void> {
  if (!isHeavy(file)) return;
  element.toggleAttribute("data-deferred", true);
  await new Promise((resolve) => {
    new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && resolve(element)).observe(
      element
    );
  });
  element.toggleAttribute("data-deferred", false);
}
