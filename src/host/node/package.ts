import {readFileSync} from "node:fs";
import {createRequire} from "node:module";
import {dirname} from "node:path";

const manifest = createRequire(import.meta.url).resolve("netcohort/package.json");

/** The folder that holds `dist`, `src` and `data`, in a checkout or an install. */
export const packageRoot: string = dirname(manifest);

export const version: string = JSON.parse(readFileSync(manifest, "utf8")).version;
