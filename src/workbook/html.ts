/** Mends what Framework's page template has no option for. */
export function finishPage(html: string): string {
  return (
    html
      .replace("<html>", `<html lang="en">`)
      // Readers must be able to zoom.
      .replace(", maximum-scale=1", "")
      // A list may hold only items.
      .replace(/(<label id="observablehq-sidebar-close".*<\/label>)\s*(<li [^>]*>)/, "$2$1")
      .replace(`<nav id="observablehq-sidebar">`, `<nav id="observablehq-sidebar" aria-label="Pages">`)
      .replace(`type="checkbox" title="Toggle sidebar"`, `$& aria-label="Toggle sidebar"`)
      // The pager calls the first page by the study's title.
      .replace(/(<a rel="prev" href="\.\/index\.html"><span>)[^<]*/, "$1Overview")
  );
}
