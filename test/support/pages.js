/** What the drivers of Chromium and Firefox share. */

import {pathToFileURL} from "node:url";

/** How many milliseconds to wait for a page. A busy machine is no failure. */
export const PATIENCE = Number(process.env.NETCOHORT_PATIENCE ?? 120_000);

/** Turns a report (a site's folder, a single file or a server's address) and a page into addresses. */
export function reportLocator(serve) {
  const servers = new Map();
  async function locate(report, address) {
    if (report.startsWith("http:")) return {home: report, url: report + address};
    if (report.endsWith(".html")) {
      const [, name, query = "", hash = ""] = /^([^.]*)\.html(?:\?([^#]*))?(#.*)?$/.exec(address);
      const home = pathToFileURL(report).href;
      return {home, url: `${home}?page=${name}${query && `&${query}`}${hash}`};
    }
    if (!servers.has(report)) servers.set(report, await serve(report));
    return locate(servers.get(report).url, address);
  }
  return {locate, close: () => servers.forEach((server) => server.close())};
}

/** Throws what the page has logged or wrongly asked for since the last check. */
export function check(page) {
  if (page.problems.length > 0) throw new Error(`${page.url()}\n${page.problems.splice(0).join("\n")}`);
}

/** Runs in the page: whether Framework has nothing left to load. It scrolls to whatever waits for the reader. */
export function isLoaded() {
  document.querySelector("[data-deferred]")?.scrollIntoView();
  return !!document.querySelector("main") && !document.querySelector("observablehq-loading");
}

/** Runs in the page. It counts frames, not time, so that a busy machine does not pass for a finished page. */
export async function stillness() {
  let still = 0;
  const observer = new MutationObserver(() => (still = 0));
  observer.observe(document.body, {subtree: true, childList: true, characterData: true});
  for (let frame = 0; still < 10 && frame < 120; ++frame, ++still) await new Promise(requestAnimationFrame);
  observer.disconnect();
}
