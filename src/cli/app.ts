import {readFileSync} from "node:fs";
import {join} from "node:path";
import {checkFileReplaceable, replaceFile} from "../host/node/output/replace.js";
import {packageRoot, version} from "../host/node/package.js";
import {ICON_LINK} from "../publish/frame.js";
import {bytesOf} from "../publish/html.js";
import {fileBlocks} from "../publish/single-file/format.js";
import {libraryVersions} from "../workbook/libraries.js";
import {buildTemplate} from "../workbook/template.js";
import {say} from "../host/node/messages.js";

/** Differs from a report's, so that neither ever replaces the other. */
const SIGNATURE = `<meta name="generator" content="netcohort app">`;

/** The page, its workers and the report's frame may use what the file itself holds, and nothing else. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'wasm-unsafe-eval' blob: data:",
  "worker-src blob: data:",
  "style-src 'unsafe-inline'",
  "img-src blob: data:",
  "font-src data:",
  "connect-src blob: data:",
  "form-action 'none'",
  "base-uri 'none'"
].join("; ");

export async function app({out}: {out: string}): Promise<void> {
  checkFileReplaceable(out, SIGNATURE);
  const read = (...path: string[]) => readFileSync(join(packageRoot, ...path));
  const template = await buildTemplate();
  const files = new Map<string, Uint8Array>([
    ["versions.json", bytesOf(JSON.stringify({version, libraries: libraryVersions()}))],
    ["worker.js", read("dist", "app", "worker.js")],
    ["example.yaml", read("data", "study.yaml")],
    ["shell.js", bytesOf(template.shell)],
    ...Array.from(template.files, ([path, bytes]) => [`template/${path}`, bytes] as const)
  ]);
  const html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
${SIGNATURE}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${ICON_LINK}
<title>netcohort</title>
<style>${read("src", "app", "style.css")}</style>
</head>
<body data-at="choose">
${read("src", "app", "body.html")}
${await fileBlocks(files)}<script type="module">${read("dist", "app", "main.js")}</script>
</body>
</html>
`;
  await replaceFile(out, html, SIGNATURE);
  say(`Wrote the app to ${out}. Open it in a browser, send it to a colleague, or put it on any static host.`);
}
