import {existsSync} from "node:fs";
import {join} from "node:path";
import {fileURLToPath} from "node:url";

const root = fileURLToPath(new URL("../../../shared", import.meta.url));

/** Real cohorts may not be redistributed, so tests that need them are skipped when the folder is not beside the project. */
export const hasShared = existsSync(join(root, "cohorts"));

export const shared = (...path) => join(root, ...path);

export const cohorts = ["abide", "cobre", "mice", "ucla"];
