/**
 * The reader's choices, and the address that mirrors them. No other component reads or writes the address, and the
 * choices hold even where it cannot be written, as in a frame made from a blob.
 */

/** The choices that follow the reader from page to page. */
const SHARED = ["rank", "contrast", "weighting", "population", "correction", "level"];

// Safari throws after 100 changes of the address in 30 seconds. A burst, and then this pace, come to 80.
const BURST = 20;
const PAUSE = 500;

export type Choices = Record<string, string | number | null>;

/** What the reader has chosen on this page, which the address may not show yet. */
const made = new Map<string, string | null>();
let allowance = BURST;
let behind = false;

export function readChoice(name: string): string | null {
  if (made.has(name)) return made.get(name)!;
  // A page in a frame has no query of its own, so its host hands it one.
  return new URLSearchParams(document.documentElement.dataset.search ?? location.search).get(name);
}

/** Records a choice in the address, or with null takes it out. */
export function writeChoice(name: string, value: string | null): void {
  made.set(name, value);
  carryChoices();
  writeAddress();
}

function writeAddress(): void {
  behind = allowance === 0;
  if (behind) return;
  if (allowance-- === BURST) setTimeout(refill, PAUSE);
  try {
    history.replaceState(history.state, "", withChoices(location.href, Object.fromEntries(made)));
  } catch {
    // Only a reload or a copied address would miss the choice.
  }
}

function refill(): void {
  if (++allowance < BURST) setTimeout(refill, PAUSE);
  if (behind) writeAddress();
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
