import {mediaType} from "../media.js";
import type {Site} from "../report-files.js";
import {escapeHtml, unescapeHtml} from "../html.js";
import {fromBase64, gunzip, gzip, toBase64} from "./packing.js";

/** By this a later build knows that it may replace the file. */
export const SIGNATURE = `<meta name="generator" content="netcohort">`;

/** Marks a report that the app made, whose numbers came from a browser's arithmetic. */
export const MADE_IN_BROWSER = `<meta name="netcohort-host" content="browser">`;

/** What a single file is made of. */
export interface Bundle {
  files: Site;
  /** The script that shows them. */
  shell: string;
}

/** One document that holds each file as gzip in base64, and the shell that shows them. */
export async function packFiles({files, shell}: Bundle, title: string, marks = ""): Promise<string> {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
${SIGNATURE}${marks}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
</head>
<body>
<p>If this line stays, save the file and open it in a current web browser, with JavaScript on.</p>
${await fileBlocks(files)}<script type="module">${shell}</script>
</body>
</html>
`;
}

/** An element for each file. Files with equal bytes, such as a table under two addresses, are held once. */
export async function fileBlocks(files: Site): Promise<string> {
  const texts = await Promise.all(Array.from(files.values(), async (bytes) => toBase64(await gzip(bytes))));
  const paths = [...files.keys()];
  const blocks = texts.map((text, k) => {
    const first = texts.indexOf(text);
    const attributes = `data-path="${escapeHtml(paths[k])}" data-type="${mediaType(paths[k])}"`;
    const [twin, content] = first < k ? [` data-same="${escapeHtml(paths[first])}"`, ""] : ["", text];
    return `<script type="application/gzip" ${attributes}${twin}>${content}</script>\n`;
  });
  return blocks.join("");
}

/** The files in such a document, and the rest of it. A file that is damaged comes back empty. */
export async function unpackFiles(html: string): Promise<{files: Site; rest: string}> {
  const block = /(<script type="application\/gzip" data-path="([^"]*)"[^>]*?)(?: data-same="([^"]*)")?>([^<]*)/g;
  const files: Site = new Map();
  for (const [, , path, twin, text] of html.matchAll(block)) {
    const bytes = twin ? files.get(unescapeHtml(twin)) : await inflate(text);
    files.set(unescapeHtml(path), bytes ?? new Uint8Array());
  }
  return {files, rest: html.replace(block, "$1>")};
}

async function inflate(base64: string): Promise<Uint8Array | undefined> {
  try {
    return new Uint8Array(await new Response(gunzip(fromBase64(base64))).arrayBuffer());
  } catch {
    return undefined;
  }
}
