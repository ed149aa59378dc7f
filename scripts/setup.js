// This runs on a fresh clone, so it imports nothing but Node.
import {spawnSync} from "node:child_process";
import {existsSync, readFileSync} from "node:fs";

/** Installs the locked dependencies unless they are there, and compiles the package. */
export function setUp() {
  if (!isInstalled()) {
    const install = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
    const npm = process.env.npm_execpath;
    runOrExit(npm ? process.execPath : "npm", npm ? [npm, ...install] : install);
  }
  runOrExit(process.execPath, ["scripts/build.js"]);
}

export function run(command, args, options) {
  return spawnSync(command, args, {stdio: "inherit", ...options}).status ?? 1;
}

export function runOrExit(command, args) {
  const status = run(command, args);
  if (status !== 0) process.exit(status);
}

function isInstalled() {
  const read = (path) => JSON.parse(readFileSync(path, "utf8"));
  return Object.entries(read("package-lock.json").packages).every(
    ([folder, {version, optional}]) =>
      !folder ||
      optional ||
      (existsSync(`${folder}/package.json`) && read(`${folder}/package.json`).version === version)
  );
}
