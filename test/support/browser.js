import {once} from "node:events";
import {readFile} from "node:fs/promises";
import {createServer} from "node:http";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import mime from "mime";
import {chromium} from "playwright-core";
import {findChromium} from "../../scripts/programs.js";
import {PATIENCE, check, isLoaded, reportLocator, stillness} from "./pages.js";

export * from "./reports.js";

const SUB_PATH = "/lab/study/";

/** Each window would spend a second on its address bar's popups. This list replaces Playwright's, so it repeats some. */
const UNWANTED_FEATURES = [
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,SpareRendererForSitePerProcess",
  "AimEnabled,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning"
];

/** Chromium drops a page's downloads after the tenth in one second. */
const DOWNLOAD_PAUSE = 110;

const QUIET = [
  `--disable-features=${UNWANTED_FEATURES}`,
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync"
];

/** Serves a folder on loopback, under a sub-path as a project's pages would be. */
export async function serve(folder) {
  const server = createServer(async ({url}, response) => {
    const path = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const body =
      path.startsWith(SUB_PATH) && (await readFile(join(folder, path.slice(SUB_PATH.length))).catch(() => {}));
    response.writeHead(body ? 200 : 404, {"content-type": mime.getType(path) ?? "application/octet-stream"});
    response.end(body || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return {url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`, close};
}

/**
 * A browser for one test file; close it in `afterAll`.
 *
 *     const page = await browser.open(await builtReport(study), "cells.html?rank=5", {width: 390, dark: true});
 *
 * `open` takes a site's folder, a single file or a server's address, and waits until the page has settled. `settle`
 * and `page.close()` throw if the page has logged an error or asked for anything outside the report.
 */
export async function launchBrowser() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium or Chrome, or set CHROME_PATH to where it is.");
  const browser = await chromium.launch({executablePath, args: QUIET});
  const reports = reportLocator(serve);

  return {
    async open(report, address = "index.html", {width = 1280, height = 900, dark = false, ...options} = {}) {
      const {home, url} = await reports.locate(report, address);
      const page = await browser.newPage({viewport: {width, height}, colorScheme: dark ? "dark" : "light", ...options});
      page.setDefaultTimeout(PATIENCE);
      await watch(page, home);
      await page.goto(url);
      await settle(page);
      return page;
    },
    async close() {
      reports.close();
      await browser.close();
    }
  };
}

/** Waits until Framework has nothing left to load, and the page has stopped changing or is plainly animating. */
export async function settle(page) {
  do {
    await page.waitForFunction(isLoaded).finally(() => check(page));
    await page.evaluate(stillness);
    check(page);
  } while (page.pending.size > 0);
}

/** Clicks something that saves a file, and resolves to its `{name, bytes}`. */
export async function downloadOf(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  await setTimeout(DOWNLOAD_PAUSE);
  return {name: download.suggestedFilename(), bytes: await readFile(await download.path())};
}

/** Gives the page `problems`, and `requested`: every address that it has asked for. */
async function watch(page, home) {
  Object.assign(page, {problems: [], requested: [], pending: new Set()});
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  page.on("pageerror", (error) => page.problems.push(error.stack ?? error.message));
  page.on("request", (request) => {
    if (/^(data|blob):/.test(request.url())) return;
    page.requested.push(request.url());
    if (/\.(arrow|json)$/.test(request.url())) page.pending.add(request);
  });
  for (const event of ["requestfinished", "requestfailed"]) page.on(event, (request) => page.pending.delete(request));
  page.on("domcontentloaded", () => page.pending.clear());
  await page.route(
    ({href}) => !href.startsWith(home) && !/^(data|blob):/.test(href),
    (route) => (page.problems.push(`Outside request: ${route.request().url()}`), route.abort())
  );
  const close = page.close.bind(page);
  page.close = (...args) => close(...args).then(() => check(page));
}
