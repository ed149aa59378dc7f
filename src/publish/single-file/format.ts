import {gunzipSync, gzipSync} from "node:zlib";
import {mediaType} from "../media.js";
import type {Site} from "../../workbook/render.js";

/** By this a later build knows that it may replace the file. */
export const SIGNATURE = `<meta name="generator" content="netcohort">`;

export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

const unescapeHtml = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** One document that holds each file as gzip in base64, and the shell that shows them. */
export function packFiles(files: Site, title: string, shell: string): string {
  const blocks = Array.from(files, ([path, bytes]) => {
    const attributes = `data-path="${escapeHtml(path)}" data-type="${mediaType(path)}"`;
    return `<script type="application/gzip" ${attributes}>${gzipSync(bytes).toString("base64")}</script>\n`;
  });
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
${SIGNATURE}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
</head>
<body>
<p>If this line stays, save the file and open it in a current web browser, with JavaScript on.</p>
${blocks.join("")}<script type="module">${shell}</script>
</body>
</html>
`;
}

/** The files in such a document, and the rest of it. A file that is damaged comes back empty. */
export function unpackFiles(html: string): {files: Site; rest: string} {
  const files: Site = new Map();
  const block = /(<script type="application\/gzip" data-path="([^"]*)"[^>]*>)([^<]*)/g;
  const rest = html.replace(block, (_, tag, path, text) => (files.set(unescapeHtml(path), inflate(text)), tag));
  return {files, rest};
}

function inflate(base64: string): Buffer {
  try {
    return gunzipSync(Buffer.from(base64, "base64"));
  } catch {
    return Buffer.alloc(0);
  }
}
