import {existsSync, readFileSync} from "node:fs";
import {resolve} from "node:path";

/** What the entry `netcohort` of a workbook's package.json may hold. */
export interface WorkbookEntry {
  /** A study file or its folder, relative to the workbook. */
  study?: string;
  /** Shows participant ids in place of neutral labels. */
  identify?: boolean;
  jobs?: number;
  staged?: Staged;
}

/** What a command tells its temporary workbook. The command does the talking itself. */
export interface Staged {
  /** The study's own pages, in order. */
  ownPages: string[];
  /** What keeps the study from being analysed, if anything. */
  problem?: string;
}

export interface Settings extends WorkbookEntry {
  study: string;
  identify: boolean;
}

/** Framework's root, relative to the workbook. */
export const ROOT = "src";

/** Where Framework keeps what the loaders wrote. */
export const LOADER_CACHE = `${ROOT}/.observablehq/cache`;

/** Where a workbook that names no study has the example written. */
export const EXAMPLE = "example";

/** The settings of the workbook in the working folder, for its config and its loaders alike. The environment comes first. */
export function readSettings(): Settings {
  const entry: WorkbookEntry =
    (existsSync("package.json") && JSON.parse(readFileSync("package.json", "utf8")).netcohort) || {};
  const {NETCOHORT_STUDY, NETCOHORT_IDENTIFY} = entry.staged ? ({} as NodeJS.ProcessEnv) : process.env;
  return {
    ...entry,
    study: resolve(NETCOHORT_STUDY || entry.study || EXAMPLE),
    identify: NETCOHORT_IDENTIFY ? /^(1|true|yes)$/i.test(NETCOHORT_IDENTIFY) : entry.identify === true
  };
}
