/** Mends what Framework's page template has no option for. The config's `head` loads it. */

const find = (selector: string) => document.querySelector(selector);

document.documentElement.lang = "en";

// Readers must be able to zoom.
find("meta[name=viewport]")?.setAttribute("content", "width=device-width, initial-scale=1");

// A list may hold only items.
const closer = find("#observablehq-sidebar-close");
if (closer) closer.nextElementSibling?.prepend(closer);

find("#observablehq-sidebar")?.setAttribute("aria-label", "Pages");
find("#observablehq-sidebar-toggle")?.setAttribute("aria-label", "Toggle sidebar");

// The pager calls the first page by the study's title.
find(`a[rel=prev][href*="index.html"] span`)?.replaceChildren("Overview");

export {};
