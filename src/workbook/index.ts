/** `netcohort/workbook`: what the config and the data loaders of a workbook import. */
export {studyManifest, studyTables, toArchive} from "./loading.js";
export {openWorkbook} from "./open.js";
export type {Workbook} from "./open.js";
