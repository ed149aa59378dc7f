/**
 * Runs a report that is one file. The files of the hosted site lie in this document, compressed. The shell shows the
 * page that `?page=` names, and answers for the other files. Going to another page loads the document anew.
 */

import {embeddedFiles} from "./embedded.js";

const folder = new URL(".", location.href).href;

// In the app's frame the document has no address of its own, so it is handed these parts of one.
const {search = location.search, anchor = location.hash.slice(1)} = document.documentElement.dataset;

const packed = embeddedFiles();

/** The report's file that an address means, if any. */
function pathOf(address: string): string | undefined {
  const {href} = Object.assign(new URL(address, location.href), {search: "", hash: ""});
  const path = href.startsWith(folder) ? decodeURIComponent(href.slice(folder.length)) : "";
  return packed.has(path) ? path : undefined;
}

const unpack = (path: string) => packed.get(path)!();

/** Points a link to `cells.html?rank=5` at `?page=cells&rank=5`, just before the reader follows or copies it. */
function redirect({target}: Event): void {
  const link = target instanceof Element && target.closest("a[href]");
  const href = link && link.getAttribute("href");
  if (!href || /^[#?]/.test(href) || link.hasAttribute("download")) return;
  const page = pathOf(href)?.match(/^([^/]+)\.html$/)?.[1];
  if (!page) return;
  const {searchParams, hash} = new URL(href, location.href);
  searchParams.delete("page");
  link.setAttribute("href", `?${new URLSearchParams([["page", page], ...searchParams])}${hash}`);
}

/** Stylesheets become inline, and pictures and downloads get addresses in memory. */
async function embedAssets(page: Document): Promise<void> {
  const embed = async (element: Element, attribute: string) => {
    const path = pathOf(element.getAttribute(attribute)!);
    if (!path) return;
    if (element.matches("link[rel=stylesheet]")) {
      element.replaceWith(Object.assign(page.createElement("style"), {textContent: await unpack(path).text()}));
    } else element.setAttribute(attribute, URL.createObjectURL(await unpack(path).blob()));
  };
  const all = (selector: string) => Array.from(page.querySelectorAll(selector));
  await Promise.all([
    ...all("link[href], a[href][download]").map((element) => embed(element, "href")),
    ...all("[src]").map((element) => embed(element, "src"))
  ]);
}

/** A script that was parsed elsewhere does not run, but a copy of it does. */
function runnable(textContent: string | null, type = ""): HTMLScriptElement {
  return Object.assign(document.createElement("script"), {type, textContent});
}

async function show(name: string): Promise<void> {
  const [html, code] = await Promise.all([unpack(`${name}.html`).text(), unpack("report.js").text()]);
  const page = new DOMParser().parseFromString(html, "text/html");
  await embedAssets(page);
  document.title = page.title;
  document.head.append(...page.head.querySelectorAll("style, link"));
  document.body.replaceChildren(...page.body.childNodes);
  for (const script of document.body.querySelectorAll("script")) {
    script.replaceWith(runnable(script.textContent, script.type));
  }
  document.documentElement.dataset.page = name;
  document.head.append(runnable(code, "module"));
  document.getElementById(decodeURIComponent(anchor))?.scrollIntoView();
}

const fetchElsewhere = window.fetch;
window.fetch = async (resource, options) => {
  const path = pathOf(resource instanceof Request ? resource.url : String(resource));
  return path ? unpack(path) : fetchElsewhere(resource, options);
};

for (const type of ["click", "auxclick", "contextmenu", "dragstart"]) addEventListener(type, redirect);

const asked = new URLSearchParams(search).get("page");
await show(packed.has(`${asked}.html`) ? asked! : "index");
