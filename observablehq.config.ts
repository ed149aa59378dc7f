import {version} from "./src/host/node/package.js";

/** What decides a report's frame. It is known before any scan is read, so that pages are built meanwhile. */
export interface Outline {
  title: string;
  synthetic: boolean;
  identified: boolean;
  /** Whether the study has groups to compare, or a predictor. */
  tests: boolean;
  simulation: boolean;
  /** The study's own pages, by their names in Framework's root. */
  ownPages: string[];
}

export interface SiteConfig {
  pages: {name: string; path: string}[];
  [option: string]: unknown;
}

const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16' fill='#2f7fc1' stroke='#2f7fc1'><path d='M3 12 7 3l6 8z' fill='none'/><circle cx='3' cy='12' r='2'/><circle cx='7' cy='3' r='2'/><circle cx='13' cy='11' r='2'/></svg>`;

const SYNTHETIC = `<div class="synthetic" style="font: 13px/1.2 var(--sans-serif); color: var(--warning);"><strong>Synthetic data.</strong> Nobody was scanned for this study.</div>`;

/** Framework's configuration for one study. `netcohort build` runs Framework with it, in a staged copy of `src`. */
export default function configure(outline: Outline, titleOf: (page: string) => string): SiteConfig {
  const {title, synthetic, identified, tests, simulation, ownPages} = outline;
  const pages = [
    {name: "Overview", path: "/index"},
    {name: "Participants", path: "/participants"},
    {name: "Weights", path: "/weights"},
    {name: "Networks", path: "/networks"},
    ...(tests
      ? [
          {name: "Cells", path: "/cells"},
          {name: "Connections", path: "/connections"}
        ]
      : []),
    {name: "Communities", path: "/communities"},
    {name: "The paper's figures", path: "/paper"},
    ...ownPages.map((page) => ({name: titleOf(page), path: `/${page}`})),
    ...(simulation ? [{name: "Simulation", path: "/simulation"}] : []),
    {name: "Methods", path: "/methods"},
    {name: "Provenance", path: "/provenance"}
  ];
  return {
    root: "src",
    output: "site",
    title,
    pages,
    style: "style.css",
    toc: false,
    head: `<link rel="icon external" href="data:image/svg+xml,${encodeURIComponent(ICON)}">`,
    header: synthetic ? SYNTHETIC : "",
    // The default footer holds the date, and the default stylesheet comes from another host.
    footer: `Made with netcohort ${version} and Observable Framework. ${identified ? "This copy shows participant ids." : "Scans carry neutral labels."}`,
    globalStylesheets: [],
    // Links name files, so that any static host serves them.
    preserveExtension: true,
    preserveIndex: true
  };
}
