import {execFile} from "node:child_process";
import {createHash} from "node:crypto";
import {existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import {fileURLToPath} from "node:url";
import {fromArrow} from "../../src/tables/arrow.js";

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
export const exampleStudy = () => once("example", (out) => ["example", out]);

/** The path of a study's report, built once in a test run for each set of flags. */
export function builtReport(study, ...flags) {
  const name = flags.includes("--single-file") ? "report.html" : "report";
  return once(name, (out) => ["build", study, "--out", out, ...flags]);
}

/** The rows of a table as a built site holds them. */
export function reportTable(site, name) {
  const folder = join(site, "_file/data/results");
  const file = readdirSync(folder).find((file) => file.startsWith(`${name}.`));
  return fromArrow(new Uint8Array(readFileSync(join(folder, file))));
}

export const reportManifest = (site) => JSON.parse(readFileSync(join(site, "manifest.json"), "utf8"));

/** Whichever test process asks first runs the command; the others wait for it. */
async function once(name, argsFor) {
  const hash = createHash("sha256")
    .update(JSON.stringify(argsFor(name)))
    .digest("hex");
  const folder = join(process.env.NETCOHORT_TEST_RUN, hash.slice(0, 12));
  const outcome = join(folder, "outcome.json");
  if (claim(folder)) {
    writeFileSync(`${outcome}.part`, JSON.stringify(await netcohort(argsFor(join(folder, name)))));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await setTimeout(100);
  const {status, stderr} = JSON.parse(readFileSync(outcome, "utf8"));
  if (status !== 0) throw new Error(`netcohort ${argsFor(name).join(" ")} ended with ${status}:\n${stderr}`);
  return join(folder, name);
}

function claim(folder) {
  try {
    return (mkdirSync(folder), true);
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}
