import {execFileSync} from "node:child_process";
import {existsSync} from "node:fs";
import {join, resolve} from "node:path";
import {packageRoot} from "../host/node/package.js";
import {EXAMPLE} from "./settings.js";

/** Writes the example, if that is the workbook's study and it is not there yet. */
export function supplyExample(study: string): void {
  if (study !== resolve(EXAMPLE) || existsSync(study)) return;
  const command = [join(packageRoot, "dist", "netcohort.js"), "example", EXAMPLE];
  execFileSync(process.execPath, command, {stdio: ["ignore", "ignore", "inherit"]});
}
