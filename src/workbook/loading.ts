/** What the data loaders share. Each is a process, and finds in the cache the stages that an earlier one computed. */
import {zipSync} from "fflate";
import {printNotices, reportFailure} from "../host/node/messages.js";
import {showProgress} from "../host/node/progress.js";
import type {Results} from "../engine/analysis/interface.js";
import {InputError} from "../engine/errors.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {type TableName, type Tables, tableNames} from "../engine/tables/schema.js";
import {analyzeStudy} from "../host/node/index.js";
import {replaceFile} from "../host/node/output/replace.js";
import {KEY_HEADER, withNeutralLabels} from "../publish/neutral-labels.js";
import {type Published, reportManifest, tableFiles} from "../publish/report-files.js";
import {supplyExample} from "./example.js";
import {inputState, recordProblem} from "./freshness.js";
import {libraryVersions} from "./libraries.js";
import {type Settings, readSettings} from "./settings.js";
import {inTurn} from "./turns.js";

/** Where a workbook keeps the key to its neutral labels: beside the site, never in it. */
export const KEY_FILE = "labels.key.tsv";

/** These tables of the workbook's study, or all, as they may be published: with neutral labels, unless ids were asked for. */
export async function studyTables<T extends TableName = TableName>(
  names: readonly T[] = tableNames as T[]
): Promise<Pick<Tables, T>> {
  const unknown = names.find((name) => !tableNames.includes(name));
  if (unknown) throw new RangeError(`there is no table ${unknown}; choose from ${tableNames.join(", ")}`);
  // Neutral labels follow from `subjects`.
  const {tables} = await load([...names, "subjects"]);
  return Object.fromEntries(names.map((name) => [name, tables[name]])) as Pick<Tables, T>;
}

/** What was analysed, and how. Its loader also prints the notices, and saves the key to the labels. */
export async function studyManifest(): Promise<Manifest> {
  return reportManifest(await load(), libraryVersions());
}

/** An archive with NAME.arrow for each table, and with the manifest if there is one. It is left uncompressed for speed. */
export function toArchive(tables: Partial<Tables>, manifest?: Manifest): Uint8Array {
  return zipSync(tableFiles(tables, manifest), {level: 0, mtime: "1980-01-02"});
}

async function load(only?: TableName[]): Promise<Published> {
  const settings = readSettings();
  const speaks = !settings.staged && !only;
  try {
    const results = await inTurn(".", () => analyzeAtRest(settings, only));
    if (speaks) printNotices(results.manifest.notices);
    if (settings.identify) return results;
    const {key, ...published} = withNeutralLabels(results);
    if (speaks) await replaceFile(KEY_FILE, key, KEY_HEADER);
    return published;
  } catch (error) {
    if (error instanceof InputError) recordProblem(error.message);
    process.exit(reportFailure(error));
  }
}

/** Framework would keep tables that were out of date before they were done, so a change meanwhile starts them again. */
async function analyzeAtRest(settings: Settings, only?: TableName[]): Promise<Results> {
  const {study, jobs, staged} = settings;
  supplyExample(study);
  for (;;) {
    const before = await inputState(settings);
    const results = await analyzeStudy(study, {
      only,
      anyManifest: Boolean(only),
      jobs,
      blocking: true,
      progress: staged ? undefined : showProgress()
    });
    if (before === (await inputState(settings))) return results;
  }
}
