import type {Study} from "../engine/study/settings.js";

/** What surrounds every page of a report. It is known before any scan is read, so that pages are built meanwhile. */
export interface Frame {
  title: string;
  head: string;
  header: string;
  footer: string;
}

export interface Subject extends Pick<Study, "title" | "synthetic"> {
  identified: boolean;
  version: string;
}

const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16' fill='#2f7fc1' stroke='#2f7fc1'><path d='M3 12 7 3l6 8z' fill='none'/><circle cx='3' cy='12' r='2'/><circle cx='7' cy='3' r='2'/><circle cx='13' cy='11' r='2'/></svg>`;

export const ICON_LINK = `<link rel="icon external" href="data:image/svg+xml,${encodeURIComponent(ICON)}">`;

const SYNTHETIC = `<div class="synthetic" style="font: 13px/1.2 var(--sans-serif); color: var(--warning);"><strong>Synthetic data.</strong> Nobody was scanned for this study.</div>`;

export function frameOf({title, synthetic, identified, version}: Subject): Frame {
  return {
    title,
    head: `${ICON_LINK}\n<script type="module" src="/components/page-template.js"></script>`,
    header: synthetic ? SYNTHETIC : "",
    footer: `Made with netcohort ${version} and Observable Framework. ${identified ? "This copy shows participant ids." : "Scans carry neutral labels."}`
  };
}

/** The built-in pages that a study has no use for. It `tests` if it has groups to compare, or a predictor. */
export function omittedPages(omit: Study["omit"], tests: boolean): string[] {
  const wanted = {
    cells: tests,
    connections: tests && !omit.includes("connections"),
    simulation: !omit.includes("simulation")
  };
  return Object.entries(wanted).flatMap(([page, isWanted]) => (isWanted ? [] : page));
}
