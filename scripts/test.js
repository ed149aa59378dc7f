import {existsSync, mkdtempSync, readFileSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {findChromium, findFirefox, installPrograms} from "./programs.js";
import {run, setUp} from "./setup.js";
import {summarize} from "./summary.js";

setUp();

installPrograms();

if (!findChromium() || !findFirefox()) {
  console.error(`The tests need Chromium or Chrome, and Firefox, and ${findChromium() ? "Firefox" : "the first"} was not found.
  Debian:     sudo apt-get install chromium firefox-esr
  macOS:      brew install --cask google-chrome firefox
If one is installed in an unusual place, set CHROME_PATH or FIREFOX_PATH to the program.`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "netcohort-counts-"));
const counts = join(folder, "counts.json");
const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${counts}`];
const status = run(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...reporters, ...process.argv.slice(2)]);
console.log(summarize(existsSync(counts) ? JSON.parse(readFileSync(counts, "utf8")).testResults : [], status));
rmSync(folder, {recursive: true});
process.exitCode = status;
