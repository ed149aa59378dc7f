/** The choices that follow the reader from page to page. */
const SHARED = ["rank", "contrast", "weighting", "population", "correction", "level"];

export type Choices = Record<string, string | number | null>;

export function readChoice(name: string): string | null {
  return new URLSearchParams(location.search).get(name);
}

/** Records a choice in the address, or with null takes it out. */
export function writeChoice(name: string, value: string | null): void {
  history.replaceState(history.state, "", withChoices(location.href, {[name]: value}));
  carryChoices();
}

/** `href` with these choices set or removed. Its path stays as written, and so do other parameters. */
function withChoices(href: string, choices: Choices): string {
  const [, path, query, hash = ""] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(href)!;
  const parameters = new URLSearchParams(query);
  for (const [name, value] of Object.entries(choices)) {
    if (value === null) parameters.delete(name);
    else parameters.set(name, String(value));
  }
  const search = String(parameters);
  return `${path}${search && `?${search}`}${hash}`;
}

/** The address of a page with the reader's shared choices, and then these. */
export function pageHref(page: string, choices: Choices = {}): string {
  return withChoices(`${page}.html`, {...sharedChoices(), ...choices});
}

/** Writes the shared choices into the sidebar, the pager and any link of class `carry`. */
export function carryChoices(): void {
  const choices = sharedChoices();
  for (const link of document.querySelectorAll("#observablehq-sidebar a, #observablehq-footer nav a, a.carry")) {
    const href = link.getAttribute("href");
    if (href && !/^(#|\/\/|[a-z][a-z\d+.-]*:)/i.test(href)) link.setAttribute("href", withChoices(href, choices));
  }
}

function sharedChoices(): Choices {
  return Object.fromEntries(SHARED.map((name) => [name, readChoice(name)]));
}
