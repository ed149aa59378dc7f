import {existsSync, mkdtempSync, readFileSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {findChromium, installChromium} from "./chromium.js";
import {run, setUp} from "./setup.js";
import {summarize} from "./summary.js";

setUp();

if (!findChromium() && !installChromium()) {
  console.error(`The tests need Chromium or Chrome, and ${process.env.CHROME_PATH ? "CHROME_PATH names no file" : "neither was found"}.
  Debian:     sudo apt-get install chromium
  macOS:      brew install --cask google-chrome
  Elsewhere:  https://www.google.com/chrome/
If it is installed in an unusual place, set CHROME_PATH to the program.`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "netcohort-counts-"));
const counts = join(folder, "counts.json");
const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${counts}`];
const status = run(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...reporters, ...process.argv.slice(2)]);
console.log(summarize(existsSync(counts) ? JSON.parse(readFileSync(counts, "utf8")).testResults : [], status));
rmSync(folder, {recursive: true});
process.exitCode = status;
