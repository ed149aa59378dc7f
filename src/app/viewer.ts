import {escapeHtml} from "../publish/html.js";

/**
 * Shows a single-file report in `parent`, at the page and choices of `address`. It is written into a blank frame, which
 * so takes this document's address and its policy against the network.
 */
export function showReport(parent: HTMLElement, report: string, address = "?page=index"): void {
  const [search, anchor] = address.split("#");
  const frame = Object.assign(document.createElement("iframe"), {title: "The report"});
  const hadFocus = parent.contains(document.activeElement);
  parent.replaceChildren(frame);
  const page = frame.contentDocument!;
  page.open();
  page.write(
    report.replace("<html ", `<html data-search="${escapeHtml(search)}" data-anchor="${escapeHtml(anchor ?? "")}" `)
  );
  page.close();
  if (hadFocus) frame.focus();
  // A link would load the app itself into the frame.
  for (const type of ["click", "auxclick"]) {
    page.addEventListener(type, (event) => {
      const link = (event.target as Element).closest?.("a[href]:not([download])");
      const href = link?.getAttribute("href");
      if (!href || /^\w+:/.test(href) || event.defaultPrevented) return;
      event.preventDefault();
      if (href.startsWith("#")) page.getElementById(decodeURIComponent(href.slice(1)))?.scrollIntoView();
      else showReport(parent, report, addressOf(href));
    });
  }
}

/** `cells.html?rank=5` as the single file knows it: `?page=cells&rank=5`. */
function addressOf(href: string): string {
  const {pathname, searchParams, hash} = new URL(href, "file:///");
  const name = /([^/]+)\.html$/.exec(pathname)?.[1];
  if (name) searchParams.set("page", name);
  return `?${searchParams}${hash}`;
}
