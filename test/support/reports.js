import {execFile} from "node:child_process";
import {createHash} from "node:crypto";
import {existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import {fileURLToPath} from "node:url";
import {globSync} from "tinyglobby";
import {fromArrow} from "../../src/engine/tables/arrow.js";

export const command = fileURLToPath(new URL("../../dist/netcohort.js", import.meta.url));

/** Runs the compiled command, and resolves to its `{status, stdout, stderr}`. */
export function netcohort(args, options = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [command, ...args], options, (error, stdout, stderr) =>
      resolve({status: error ? (error.code ?? error.signal) : 0, stdout, stderr})
    );
  });
}

/** A new folder that is removed when the test run ends. */
export const temporaryFolder = () => mkdtempSync(join(process.env.NETCOHORT_TEST_RUN, "t-"));

/** The folder of the example study. Tests share it, so none may change it. */
export const exampleStudy = () => madeOnce("example", (out) => succeed(["example", out]));

/** The path of a study's report, built once in a test run for each set of flags. */
export function builtReport(study, ...flags) {
  const name = flags.includes("--single-file") ? "report.html" : "report";
  return madeOnce(name, (out) => succeed(["build", study, "--out", out, ...flags]), [study, ...flags].join());
}

/** The path of the browser app, built once in a test run. */
export const builtApp = () => madeOnce("app.html", (out) => succeed(["app", "--out", out]));

/** The rows of a table as a built site holds them. */
export function reportTable(site, name) {
  const [file] = globSync(`_file/data/*/${name}.*.arrow`, {cwd: site, absolute: true});
  return fromArrow(new Uint8Array(readFileSync(file)));
}

export const reportManifest = (site) => JSON.parse(readFileSync(join(site, "manifest.json"), "utf8"));

/** Resolves to a path that `make(path)` has filled. Whichever test process asks first makes it; the others wait. */
export async function madeOnce(name, make, key = name) {
  const folder = join(process.env.NETCOHORT_TEST_RUN, createHash("sha256").update(key).digest("hex").slice(0, 12));
  const outcome = join(folder, "failure.txt");
  if (claim(folder)) {
    const attempt = async () => (await make(join(folder, name)), "");
    writeFileSync(`${outcome}.part`, await attempt().catch(String));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await setTimeout(100);
  const failure = readFileSync(outcome, "utf8");
  if (failure) throw new Error(failure);
  return join(folder, name);
}

/** Runs the command, and throws its messages unless it succeeds. */
export async function succeed(args, options) {
  const result = await netcohort(args, options);
  if (result.status !== 0)
    throw new Error(`netcohort ${args.join(" ")} ended with ${result.status}:\n${result.stderr}`);
  return result;
}

function claim(folder) {
  try {
    return (mkdirSync(folder), true);
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}
