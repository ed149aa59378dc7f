/** The figures that stand for a whole report: in brief on the Overview, and with their captions in a manuscript. */

import type {Manifest} from "../engine/tables/manifest.js";
import {type Loaded, type TableName, rowsOf} from "./data.js";
import type {FigureOptions} from "./figure.js";
import {groupMatrices, networkView, openingEstimate} from "./networks/matrices.js";
import {groupsOf} from "./study.js";
import {uneven, weigh} from "./weights/scans.js";
import {weightsByGroup} from "./weights/spread.js";

type Loads<T extends TableName> = {[Name in T]: Loaded<Name>};

export type MainTables = Loads<"nodes" | "subjects" | "group_networks" | "residual_weights" | "discrepancy">;

export interface MainFigure {
  options: FigureOptions;
  /** Explains every mark, since a journal prints a figure without its title. */
  caption: string;
  /** How many of a journal's columns it needs. */
  columns: 1 | 2;
}

/** Each group's network, by the recommended estimator. */
export function networksFigure(manifest: Manifest, tables: MainTables): FigureOptions {
  const rows = rowsOf<"group_networks">(tables.group_networks);
  return groupMatrices(networkView(manifest, rowsOf<"nodes">(tables.nodes), rows), openingEstimate(rows, manifest));
}

/** The paper's weights at the study's rank, and the robust ones unless they are all equal. */
export function weightsFigure(manifest: Manifest, tables: MainTables): FigureOptions {
  const weighed = weigh(rowsOf<"subjects">(tables.subjects), tables.residual_weights, manifest.rank);
  return weightsByGroup(uneven(weighed), {groups: groupsOf(manifest)});
}
