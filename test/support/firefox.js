/** Firefox, which Playwright drives only in a build of its own. Puppeteer drives any, over WebDriver BiDi. */

import {mkdtempSync, readFileSync, readdirSync, rmSync, statSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import puppeteer from "puppeteer-core";
import {findFirefox} from "../../scripts/programs.js";
import {serve} from "./browser.js";
import {PATIENCE, check, isLoaded, reportLocator, stillness} from "./pages.js";

/**
 * Like `launchBrowser`, but its pages are Puppeteer's, and the theme is the whole browser's.
 *
 *     const page = await firefox.open(await builtReport(study), "cells.html?rank=5", {width: 390});
 *     const {name, bytes} = await firefox.downloadOf(() => page.click("button.save"));
 *
 * With `{ready}`, a function that runs in the page, `open` waits for that rather than for a report.
 */
export async function launchFirefox({dark = false} = {}) {
  const executablePath = findFirefox();
  if (!executablePath) throw new Error("Install Firefox, or set FIREFOX_PATH to where it is.");
  const downloads = mkdtempSync(join(tmpdir(), "netcohort-firefox-"));
  const extraPrefsFirefox = {
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
    "layout.css.prefers-color-scheme.content-override": dark ? 0 : 1,
    "dom.ipc.processPrelaunch.enabled": false
  };
  const browser = await puppeteer.launch({browser: "firefox", executablePath, extraPrefsFirefox, timeout: PATIENCE});
  const reports = reportLocator(serve);
  return {
    async open(report, address = "index.html", {width = 1280, height = 900, ready = isLoaded} = {}) {
      const {home, url} = await reports.locate(report, address);
      const page = await browser.newPage();
      page.setDefaultTimeout(PATIENCE);
      await page.setViewport({width, height});
      watch(page, home);
      await page.goto(url);
      await settle(page, ready);
      return page;
    },
    /** Does something that saves a file, and resolves to its `{name, bytes}`. */
    async downloadOf(action) {
      await action();
      for (const start = Date.now(); Date.now() - start < PATIENCE; await setTimeout(100)) {
        const file = takeDownload(downloads);
        if (file) return file;
      }
      throw new Error("Nothing was saved.");
    },
    async close() {
      reports.close();
      await browser.close();
      rmSync(downloads, {recursive: true, force: true});
    }
  };
}

/** Waits until the page is ready and has stopped changing. Throws if it has logged an error or left the report. */
export async function settle(page, ready = isLoaded) {
  do {
    await page.waitForFunction(ready, {polling: 100}).finally(() => check(page));
    await page.evaluate(stillness);
    check(page);
  } while (!(await page.evaluate(ready)));
}

function watch(page, home) {
  page.problems = [];
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  page.on("pageerror", (error) => page.problems.push(error.stack ?? error.message));
  page.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(home) && !/^(data|blob|about):/.test(url)) page.problems.push(`Outside request: ${url}`);
  });
  const close = page.close.bind(page);
  page.close = (...args) => close(...args).then(() => check(page));
}

/** Firefox holds a download's place with an empty file, and writes beside it to a `.part`. */
function takeDownload(folder) {
  const [name, ...others] = readdirSync(folder);
  if (!name || others.length > 0 || name.endsWith(".part")) return;
  const path = join(folder, name);
  if (!statSync(path, {throwIfNoEntry: false})?.size) return;
  const bytes = readFileSync(path);
  rmSync(path);
  return {name, bytes};
}
