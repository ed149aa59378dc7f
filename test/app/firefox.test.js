import {readFileSync, readdirSync, statSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {afterAll, beforeAll, expect, test} from "vitest";
import {launchFirefox} from "../support/firefox.js";
import {builtApp, succeed, temporaryFolder} from "../support/reports.js";
import {hasShared, shared} from "../support/shared.js";

let firefox;

beforeAll(async () => (firefox = await launchFirefox()));

afterAll(() => firefox?.close());

/** No driver of Firefox can choose a folder, so the input is given the files that choosing it would give. */
async function choose(page, folder, skip = /^expected/) {
  const paths = readdirSync(folder, {recursive: true}).filter(
    (path) => !skip.test(path) && statSync(join(folder, path)).isFile()
  );
  await page.evaluate(
    (contents) => {
      const {items, files} = new DataTransfer();
      for (const [path, base64] of contents) {
        const file = new File(
          [Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))],
          path.split("/").at(-1)
        );
        items.add(Object.defineProperty(file, "webkitRelativePath", {value: `nbs/${path}`}));
      }
      Object.assign(document.querySelector("input[webkitdirectory]"), {files}).dispatchEvent(new Event("change"));
    },
    paths.map((path) => [path, readFileSync(join(folder, path), "base64")])
  );
  const status = await page.waitForSelector("[data-part=status][aria-busy=false]");
  return status.evaluate(({textContent}) => textContent);
}

test.skipIf(!hasShared)(
  "in Firefox, a real cohort is guessed, refused when broken, and made into a report that verifies",
  async () => {
    const study = shared("cohorts", "nbs");
    const page = await firefox.open(await builtApp(), "index.html", {
      ready: () => document.querySelector("#example:enabled") !== null
    });
    await choose(page, study, /^expected|study.yaml/);
    expect(await page.$eval("textarea", ({value}) => value)).toMatch(/^participants: participants.tsv$/m);
    expect(await choose(page, study, /^expected|participants/)).toContain("to mend");
    expect(await choose(page, study)).toContain("can be analysed");

    await page.click("[data-do=make]");
    const heading = (text) =>
      document.querySelector("iframe")?.contentDocument.querySelector(".lede")?.textContent.includes(text);
    await page.waitForFunction(heading, {polling: 200}, "74 nodes");
    await page.evaluate(() =>
      document.querySelector("iframe").contentDocument.querySelector("a[href*=provenance]").click()
    );
    await page.waitForFunction(heading, {polling: 200}, "with seed");
    const file = join(temporaryFolder(), "saved.html");
    writeFileSync(file, (await firefox.downloadOf(() => page.click("[data-do=save-report]"))).bytes);
    await page.close();
    expect((await succeed(["verify", file, study])).stderr).toContain("follows from");
  }
);
