import {strToU8, zipSync} from "npm:fflate";
import {csvFormatRows} from "npm:d3";
import {spreadsheetText} from "../../engine/tables/tsv.js";
import type {MainFigure} from "../main-figures.js";
import {type ReferenceKey, fullReference, toBibtex} from "../methods/references.js";
import {COLUMN_WIDTHS, artwork} from "./artwork.js";
import {type Contents, toDocument} from "./document.js";
import type {PrintedTable} from "./tables.js";

export interface Materials extends Pick<Contents, "title" | "methods" | "results" | "warnings"> {
  figures: MainFigure[];
  tables: PrintedTable[];
  cited: ReferenceKey[];
}

/** One date for every entry, so that a report always gives the same archive. A zip file can hold none before 1980. */
const DATE = new Date(2000, 0, 1);

/** Everything for a manuscript as a zip file. Figures and tables are numbered in the order given. */
export async function toArchive({figures, tables, cited, ...texts}: Materials): Promise<Uint8Array<ArrayBuffer>> {
  const files: Record<string, string | Uint8Array> = {};
  const contents: Contents = {...texts, figures: [], tables: [], references: cited.map(fullReference)};
  for (const [k, {options, caption, columns}] of figures.entries()) {
    const stem = `figures/figure-${k + 1}-${options.name.replace(/-\d+$/, "")}`;
    const {svg, png} = await artwork(options, columns);
    Object.assign(files, {[`${stem}.svg`]: svg, [`${stem}.png`]: png});
    contents.figures.push({label: `Figure ${k + 1}`, caption, png: `${stem}.png`, millimetres: COLUMN_WIDTHS[columns]});
  }
  for (const [k, table] of tables.entries()) {
    const lines = [table.header, ...table.rows].map((line) => line.map(forSpreadsheet));
    // The byte-order mark tells Excel that the text is UTF-8.
    files[`tables/table-${k + 1}-${table.name}.csv`] = `\ufeff${csvFormatRows(lines)}\n`;
    contents.tables.push({...table, label: `Table ${k + 1}`});
  }
  const captions = [
    ...contents.figures.map(({label, caption}) => `${label}. ${caption}`),
    ...contents.tables.map(({label, caption, notes}) => [`${label}.`, caption, ...notes].join(" "))
  ];
  Object.assign(files, {
    "manuscript.html": toDocument(contents),
    "methods.txt": `${texts.methods}\n`,
    "results.txt": `${texts.results}\n`,
    "captions.txt": `${captions.join("\n\n")}\n`,
    "references.bib": toBibtex(cited)
  });
  const entries = Object.entries(files).map(([name, file]) => [name, typeof file === "string" ? strToU8(file) : file]);
  return zipSync(Object.fromEntries(entries), {mtime: DATE}) as Uint8Array<ArrayBuffer>;
}

/** A spreadsheet takes a number for one only with a plain minus sign. */
function forSpreadsheet(entry: string): string {
  return spreadsheetText(entry.replace(/^−(?=\d+(\.\d+)?$)/, "-"));
}
