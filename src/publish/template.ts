/**
 * A browser cannot run Framework, so the app carries the pages ready built, around empty tables and a stand-in title.
 * Filling that template in gives a study's report.
 */
import type {Results} from "../engine/analysis/interface.js";
import type {Manifest} from "../engine/tables/manifest.js";
import {omittedPages} from "./frame.js";
import {bytesOf, escapeHtml, isPage, textOf} from "./html.js";
import {withNeutralLabels} from "./neutral-labels.js";
import {type Site, reportManifest, resultName, tableFiles} from "./report-files.js";
import {type Bundle, MADE_IN_BROWSER, packFiles} from "./single-file/format.js";

export const STAND_IN_TITLE = "netcohort-title-of-the-study";

const SIDEBAR_LINK = /\n *<li class="observablehq-link[^>]*><a href="\.\/([^"]+)\.html">([^<]*)<\/a><\/li>/g;

/** The single file of these results, with neutral labels, and the key to those. */
export async function reportFromTemplate(
  {files, shell}: Bundle,
  analysed: Results,
  libraries: Record<string, string>
): Promise<{html: string; key: string}> {
  const {key, ...published} = withNeutralLabels(analysed);
  const manifest = reportManifest(published, libraries);
  const results = tableFiles(published.tables, manifest);
  const omitted = omittedPages(manifest.settings.omit, manifest.contrasts.length > 0);
  const filled: Site = new Map();
  for (const [path, bytes] of files) {
    const page = isPage(path) && path.slice(0, -".html".length);
    const name = resultName(path);
    if (!page) filled.set(path, name ? results[name] : bytes);
    else if (!omitted.includes(page)) filled.set(path, bytesOf(fillPage(textOf(bytes), page, omitted, manifest)));
  }
  return {html: await packFiles({files: filled, shell}, manifest.title, MADE_IN_BROWSER), key};
}

function fillPage(html: string, page: string, omitted: string[], {title, synthetic}: Manifest): string {
  const shown = html.replace(SIDEBAR_LINK, (link, name) => (omitted.includes(name) ? "" : link));
  // The first link is the title's.
  const links = Array.from(shown.matchAll(SIDEBAR_LINK), ([, name, label]) => ({name, label})).slice(1);
  const at = links.findIndex(({name}) => name === page);
  const neighbour = (rel: string, link?: {name: string; label: string}) =>
    link ? `<a rel="${rel}" href="./${link.name}.html"><span>${link.label}</span></a>` : "";
  return shown
    .replace(
      /<nav><a rel=.*?<\/nav>/,
      () => `<nav>${neighbour("prev", links[at - 1])}${neighbour("next", links[at + 1])}</nav>`
    )
    .replace(/\n<header id="observablehq-header">.*?<\/header>/s, (header) => (synthetic ? header : ""))
    .replaceAll(STAND_IN_TITLE, () => escapeHtml(title));
}
