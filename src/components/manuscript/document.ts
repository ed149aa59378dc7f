import {html} from "../dom.js";
import type {PrintedTable} from "./tables.js";

export interface Contents {
  title: string;
  methods: string;
  results: string;
  /** Each with its number, as in "Table 2". */
  tables: (PrintedTable & {label: string})[];
  figures: {label: string; caption: string; png: string; millimetres: number}[];
  references: string[];
  /** The report's warnings that are no caveat of the findings. */
  warnings: string[];
}

const STYLE = `
body {font: 11pt/1.5 Georgia, serif; max-width: 183mm; margin: 2em auto; padding: 0 1em}
table {border-collapse: collapse; font: 9pt Helvetica, Arial, sans-serif; border-top: 1px solid; border-bottom: 1px solid}
th {border-bottom: 1px solid}
th, td {padding: 2px 8px; text-align: left; white-space: pre-wrap}
img {max-width: 100%}
`;

/** Everything on one page, which a word processor opens with its tables as tables. */
export function toDocument({title, methods, results, tables, figures, references, warnings}: Contents): string {
  const paragraphs = (texts: string[]) => texts.map((text) => html`<p>${text}</p>`);
  const section = (heading: string, parts: Node[]) => (parts.length > 0 ? [html`<h2>${heading}</h2>`, ...parts] : []);
  const page = document.implementation.createHTMLDocument(title);
  page.documentElement.lang = "en";
  page.head.prepend(html`<meta charset="utf-8" />`);
  page.head.append(Object.assign(document.createElement("style"), {textContent: STYLE}));
  page.body.append(
    html`<h1>${title}</h1>`,
    ...section("Methods", paragraphs(methods.split("\n\n"))),
    ...section("Results", paragraphs(results.split("\n\n"))),
    ...section("Other warnings in the report", paragraphs(warnings)),
    ...section("References", paragraphs(references))
  );
  page.body.append(
    ...section(
      "Figures",
      // The image is made in the saved page, which loads nothing, and not in this one, which would fetch it.
      figures.flatMap(({label, caption, png, millimetres}) => {
        const image = page.createElement("img");
        Object.assign(image, {src: png, alt: label, width: (millimetres / 25.4) * 96});
        return [image, html`<p><strong>${label}.</strong> ${caption}</p>`];
      })
    ),
    ...section("Tables", tables.map(tableSection))
  );
  return `<!doctype html>\n${page.documentElement.outerHTML}\n`;
}

function tableSection({label, caption, header, rows, notes}: Contents["tables"][number]): HTMLElement {
  const line = (tag: "th" | "td", entries: string[]) => {
    const row = document.createElement("tr");
    row.append(...entries.map((textContent) => Object.assign(document.createElement(tag), {textContent})));
    return row;
  };
  return html`<div>
    <p><strong>${label}.</strong> ${caption}</p>
    <table>
      <thead>
        ${line("th", header)}
      </thead>
      <tbody>
        ${rows.map((row) => line("td", row))}
      </tbody>
    </table>
    <p><small>${notes.join(" ")}</small></p>
  </div>`;
}
