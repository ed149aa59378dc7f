// The files that R, Octave and Python wrote, each with the study that reads it. Their names say what they hold.
import {readFileSync, readdirSync} from "node:fs";
import {grid} from "../../support/matrices.js";
import {delimited} from "./studies.js";

const folder = new URL("../../fixtures/sources/", import.meta.url);

export const source = (name) => readFileSync(new URL(name, folder));

export const NAMES = ["Précuneus", "Insula", "V1", "Area 46", "Putamen"];

/** The networks of p7, p3 and p5. */
export const STACK = [1, 2, 3].map((s) =>
  grid(5, 5, (i, j) => (i === j ? 0 : ((((i + 1) * (j + 1) * s) % 13) - 4) / 16))
);

// Both tables are in another order than the files, so that a match by position would show.
export const NODE_ORDER = [3, 0, 4, 2, 1];
const tables = {
  "people.tsv": "id\np3\np5\np7\n",
  "nodes.tsv": delimited([["name"], ...NODE_ORDER.map((i) => [NAMES[i]])])
};
const everyone = {participants: "people.tsv", nodes: "nodes.tsv"};
const SETTINGS = {
  bare: {},
  matrix: {nodes: "nodes.tsv"},
  series: {input: "timeseries"},
  stack: {input: "stack", ...everyone},
  refused: {input: "stack", ...everyone},
  vectors: {input: "vectors", ...everyone},
  sessions: {input: "stack", runs: "average", participants: "people.tsv"}
};

export const sources = readdirSync(folder).flatMap((file) => {
  const kind = /^[a-z]+/.exec(file)[0];
  const settings = {networks: file, ...SETTINGS[kind], ...(file.includes("qsirecon") && {variable: "own_count"})};
  return kind in SETTINGS ? {file, kind, files: {[file]: source(file), ...tables}, settings} : [];
});
