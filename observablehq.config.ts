// Every option is described at https://observablehq.com/framework/config.
import {openWorkbook} from "netcohort/workbook";

// The study is the one in NETCOHORT_STUDY, or else the one that package.json names, or else the example.
const workbook = await openWorkbook();

export default {
  root: "src",
  output: "site",
  title: workbook.title,
  pages: workbook.pages([
    {name: "Overview", path: "/index"},
    {name: "The paper's figures", path: "/paper"},
    {name: "Participants", path: "/participants"},
    {name: "Weights", path: "/weights"},
    {name: "Networks", path: "/networks"},
    {name: "Cells", path: "/cells"},
    {name: "Connections", path: "/connections"},
    {name: "Communities", path: "/communities"},
    "…", // Every other page in src.
    {name: "Simulation", path: "/simulation"},
    {name: "Methods", path: "/methods"},
    {name: "Provenance", path: "/provenance"}
  ]),
  style: "style.css",
  toc: false,
  head: workbook.head,
  header: workbook.header,
  // The default footer holds the date, and the default stylesheet comes from another host.
  footer: workbook.footer,
  globalStylesheets: [],
  // Links name files, so that any static host serves them.
  preserveExtension: true,
  preserveIndex: true,
  // Without it, GitHub Pages skips the folders whose names begin with an underscore.
  dynamicPaths: ["/.nojekyll"],
  interpreters: workbook.interpreters,
  markdownIt: workbook.markdownIt
};
