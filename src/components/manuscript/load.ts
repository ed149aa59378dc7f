import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED} from "../../engine/tables/schema.js";
import {connectionFigures} from "../connections/manuscript.js";
import {rowsOf} from "../data.js";
import {loadOpeningTables, loadTables} from "../load.js";
import type {Account} from "../methods/account.js";
import {manuscript} from "../methods/manuscript.js";
import type {ReferenceKey} from "../methods/references.js";
import {loadFindings} from "../overview/load.js";
import type {Result} from "../overview/results.js";
import {tableOne} from "../participants/table-one.js";
import type {Materials} from "./archive.js";
import {findingFigures} from "./figures.js";
import {methodFigures} from "./method-figures.js";
import {resultsText} from "./results.js";
import {resultTables} from "./tables.js";

export interface Texts {
  methods: string;
  results: string;
  cited: ReferenceKey[];
}

export async function loadTexts(manifest: Manifest): Promise<Texts> {
  const [findings, {subjects, calibration, held_out}, tables] = await Promise.all([
    loadFindings(manifest, false),
    loadTables("subjects", "calibration", "held_out"),
    loadTables("subject_tests", "omnibus_tests", "stability", "influence", "site_effects")
  ]);
  const account: Account = {
    ...findings,
    subjects: rowsOf<"subjects">(subjects),
    calibration: rowsOf<"calibration">(calibration),
    heldOut: rowsOf<"held_out">(held_out, {population: POOLED}).length > 0
  };
  const {text, cited} = manuscript(account);
  return {methods: text, results: resultsText(account, tables), cited};
}

/** The findings' figures come first, and then those of the paper's method. */
export async function loadMaterials(manifest: Manifest, texts: Texts): Promise<Materials> {
  const [findings, general, ofConnections, opening] = await Promise.all([
    loadFindings(manifest, true),
    loadTables("nodes", "subjects", "balance", "site_effects", "discrepancy", "edge_tests"),
    loadTables("levels", "node_tests", "connection_tests", "subnetworks"),
    loadOpeningTables()
  ]);
  const tables = {...general, ...ofConnections, ...opening};
  const placed = {...ofConnections, nodes: rowsOf<"nodes">(tables.nodes), levels: rowsOf<"levels">(tables.levels)};
  const hasLevels = ({contrast, levels}: Result) => contrast.leads && levels.connections !== undefined;
  const shown = findings.results.filter(
    ({contrast, found}) => contrast.leads || (found.length > 0 && !contrast.interactsWith)
  );
  const participants = {name: "participants", ...tableOne(rowsOf<"balance">(tables.balance), manifest)};
  return {
    ...texts,
    title: manifest.title,
    warnings: manifest.notices.flatMap(({level, caveat, text}) => (level === "warning" && !caveat ? text : [])),
    figures: [
      ...shown.flatMap((result) => findingFigures(findings, result, tables.site_effects)),
      ...shown.filter(hasLevels).flatMap(({contrast}) => connectionFigures(manifest, placed, contrast)),
      ...methodFigures(manifest, tables)
    ],
    tables: [participants, ...resultTables(findings, tables)].filter(({rows}) => rows.length > 0)
  };
}
