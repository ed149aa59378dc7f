import {readFileSync} from "node:fs";
import {format} from "prettier";
import {expect, test} from "vitest";
import {schemas} from "../../src/engine/tables/schema.js";

const DOC = new URL("../../docs/tables.md", import.meta.url);
const TYPES = {id: "text", numbers: "array of numbers"};

function section([name, {about, columns}]) {
  const rows = Object.entries(columns).map(([column, [type, meaning]]) => {
    const base = type.replace("?", "");
    return `| \`${column}\` | ${TYPES[base] ?? base}${base === type ? "" : " or empty"} | ${meaning.replaceAll("|", "\\|")} |`;
  });
  return `## ${name}\n\n${about}\n\n| Column | Type | Meaning |\n| --- | --- | --- |\n${rows.join("\n")}`;
}

test("docs/tables.md describes every column as the schema does", async () => {
  const [opening] = /^.*?-->/s.exec(readFileSync(DOC, "utf8"));
  const text = await format([opening, ...Object.entries(schemas).map(section)].join("\n\n"), {parser: "markdown"});
  await expect(text).toMatchFileSnapshot("../../docs/tables.md");
});
