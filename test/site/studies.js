import {mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {range} from "d3-array";
import {tsvFormat} from "d3-dsv";
import {randomLcg, randomNormal} from "d3-random";
import {stringify} from "yaml";
import {madeOnce} from "../support/reports.js";

const SCRIPT = "<script>window.ran=1</script>";

/** Text that HTML, Markdown, a template, a path, a spreadsheet or String.replace would take for more than text. */
export const awkward = {
  title: `</title>${SCRIPT} \${window.ran=1} **bold** $& $' "R&D"`,
  groups: ["=1+1 $&", `../${SCRIPT}`],
  systems: ["<img src=x onerror=window.ran=1>", "${window.ran=1}", "=[a](b) **c**"],
  ids: [...range(11).map((k) => `sub-kestrel${k + 10}`), "=<b>${kestrel}$&"]
};

/** What a published report must not hold. */
export const secrets = {
  folder: "wardnine",
  suffix: "_restingrun",
  column: "postcode",
  value: "ZQ94XT",
  absent: "sub-osprey"
};

const PAGE = `# Notes & queries

![A square](./square.svg)

\`\`\`js
import {max} from "d3";
import {openReport, rowsOf} from "./components/workbook.js";
import {twice} from "./twice.js";

const manifest = FileAttachment("data/results/manifest.json").json().then(openReport);
const subjects = FileAttachment("data/results/subjects.arrow").arrow().then(rowsOf);
const scores = FileAttachment("data/scores.csv").csv({typed: true});
\`\`\`

<p id="answer">\${twice(subjects.length)} and \${max(scores, (row) => row.score)}, one d3: \${max === d3.max}</p>

\${FileAttachment("square.svg").image({alt: "The same square"})}

[At rank 3](./weights.html?rank=3)
`;

/** 12 people and 12 nodes, in which one cell differs. One scan is scaled down, one needs a repair, and one person has none. */
export function writeStudy(folder, keys = {}) {
  const normal = randomNormal.source(randomLcg(1))(0, 0.05);
  const files = {};
  awkward.ids.forEach((id, person) => {
    const mean = (a, b) => (a === b ? 0.6 : a + b === 1 ? 0.1 + 0.1 * (person % 2) : 0.1);
    const lower = range(12).map((i) => range(i).map((j) => mean(i >> 2, j >> 2) + normal()));
    const entry = (i, j) =>
      i === j ? (person === 2 ? "Inf" : 0) : lower[Math.max(i, j)][Math.min(i, j)] / (person === 4 ? 10 : 1);
    files[`${secrets.folder}/${id}${secrets.suffix}.csv`] = range(12)
      .map((i) => `${range(12).map((j) => entry(i, j))}\n`)
      .join("");
  });
  files["people.tsv"] = tsvFormat(
    [...awkward.ids, secrets.absent].map((id, k) => ({
      participant_id: id,
      arm: awkward.groups[k % 2],
      shift: k < 6 ? "early" : "late",
      age: 20 + ((k * 7) % 11),
      [secrets.column]: secrets.value
    }))
  );
  files["atlas.tsv"] = tsvFormat(range(12).map((i) => ({name: `node ${i}`, system: awkward.systems[i >> 2]})));
  files["study.yaml"] = studyFile(keys);
  files["notes/notes.md"] = PAGE;
  files["notes/twice.ts"] = "export const twice = (x: number): number => 2 * x;\n";
  files["notes/data/scores.csv"] = "score\n3\n7\n";
  files["notes/unused.csv"] = secrets.value;
  files["notes/square.svg"] =
    `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9h-9z"/></svg>`;
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

export function studyFile(keys) {
  return stringify({
    title: awkward.title,
    networks: `${secrets.folder}/{id}${secrets.suffix}.csv`,
    participants: "people.tsv",
    nodes: "atlas.tsv",
    system: "system",
    group: "arm",
    compare: awkward.groups,
    rank: 3,
    ranks: [2, 4],
    shuffles: 20,
    pages: ["notes/*.md"],
    ...keys
  });
}

/** One copy of that study for all tests, which must not change it. */
export const smallStudy = () => madeOnce("small-study", writeStudy);

export function edit(file, change) {
  writeFileSync(file, change(readFileSync(file, "utf8")));
}
