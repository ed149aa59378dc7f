// The browser app against the command: npx tsx bench/app.js [STUDY], by default on ucla.
import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join, resolve} from "node:path";
import {median} from "d3-array";
import {launchBrowser} from "../test/support/browser.js";
import {shared} from "../test/support/shared.js";
import {printHeader, printRow} from "../validation/common.js";
import {run} from "./measure.js";

const study = resolve(process.argv[2] ?? shared("cohorts", "ucla"));
const rounds = Number(process.argv[3] ?? 3);
const folder = mkdtempSync(join(tmpdir(), "netcohort-bench-"));
const netcohort = (...args) => run([process.execPath, "dist/netcohort.js", ...args]);

/** From the press of the button to the report, in a new page, so that nothing is cached. */
async function timeApp(browser) {
  const page = await browser.open(join(folder, "app.html"));
  await page.locator("#example:enabled").waitFor();
  await page.setInputFiles("#folder", study);
  await page.locator("[data-part=status][aria-busy=false]").waitFor({timeout: 0});
  const start = performance.now();
  await page.getByRole("button", {name: "Make the report"}).click();
  await page.getByRole("button", {name: "Save the report"}).waitFor({timeout: 0});
  const seconds = (performance.now() - start) / 1000;
  await page.close();
  return seconds;
}

await netcohort("app", "--out", join(folder, "app.html"));
const browser = await launchBrowser();
const [command, app] = [[], []];
for (let round = 0; round < rounds; ++round) {
  command.push((await netcohort("analyze", study, "--out", join(folder, "tables"), "--no-cache")).seconds);
  app.push(await timeApp(browser));
}
await browser.close();
rmSync(folder, {recursive: true});

printHeader("Every table", "Median time", "Time over the first's");
for (const [name, times] of Object.entries({"`netcohort analyze`": command, "The app, in Chromium": app})) {
  printRow(name, `${median(times).toFixed(2)} s`, `${(median(times) / median(command)).toFixed(2)}×`);
}
