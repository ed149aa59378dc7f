/** The synthetic example study: a cohort in the shape of COBRE, as the files that a lab would have. */

import {range} from "d3-array";
import {tsvFormat} from "d3-dsv";
import {packedIndex, type Packed} from "../src/engine/linalg/packed.js";
import {exampleAtlas, systems, type ExampleNode} from "./atlas.js";
import {plantedCells} from "./model.js";
import {badScans, examplePeople} from "./people.js";
import {exampleScan} from "./scan.js";

export {badScans, plantedCells};

export const exampleSeed = 1;

/** A file's path within the study, and a function that makes its text. */
export type ExampleFile = [path: string, text: () => string];

/** The example's tables and scans. */
export function exampleData(): ExampleFile[] {
  const atlas = exampleAtlas(exampleSeed);
  const people = examplePeople(exampleSeed);
  const participants = people.map(({id, group, age, sex, motion}) => {
    return {participant_id: id, group, age, sex, mean_fd: motion.toFixed(3)};
  });
  const nodes = atlas.map(({name, system, position: [x, y, z]}, i) => {
    return {index: i + 1, name, system: systems[system].name, x, y, z};
  });
  return [
    ["participants.tsv", () => `${tsvFormat(participants)}\n`],
    ["nodes.tsv", () => `${tsvFormat(nodes)}\n`],
    ...people.map((person): ExampleFile => [
      `matrices/${person.id}_correlations.tsv`,
      () => formatMatrix(exampleScan(exampleSeed, atlas, person), atlas)
    ])
  ];
}

// Looking up the text of nine million correlations is several times as fast as formatting each.
const thousandths = range(-1000, 1001).map((value) => `\t${(value / 1000).toFixed(3)}`);

/** Labelled rows and columns, with `n/a` for what is missing, as XCP-D writes them. */
function formatMatrix(network: Packed, atlas: ExampleNode[]): string {
  let text = `Node\t${atlas.map(({name}) => name).join("\t")}\n`;
  for (let i = 0; i < atlas.length; ++i) {
    text += atlas[i].name;
    for (let j = 0; j < atlas.length; ++j) {
      const r = network[packedIndex(i, j)];
      text += Number.isNaN(r) ? "\tn/a" : thousandths[Math.round(1000 * r) + 1000];
    }
    text += "\n";
  }
  return text;
}

export function exampleReadme(): string {
  const cells = plantedCells.map(({systems: [a, b], change}) => `| ${a} | ${b} | ${change > 0 ? "higher" : "lower"} |`);
  const scans = badScans.map(({id, fault, story}) => `| ${id} | ${fault} | ${story} |`);
  return `# A synthetic study

\`netcohort example\` wrote this folder. **Nobody was scanned**, and it says nothing about any illness. It has the shape
of the COBRE cohort in Levin, Lodhia and Levina (JMLR 23, 2022): 69 controls, 54 patients, and 264 nodes in the 14
systems of the Power atlas. The coordinates are invented.

    netcohort preview .

| file | holds |
| --- | --- |
| \`study.yaml\` | What to analyse, with comments. Copy it to start your own study |
| \`participants.tsv\` | Each person's group, age, sex and head motion (\`mean_fd\`, in mm) |
| \`nodes.tsv\` | Each node's name, system and position |
| \`matrices/\` | The Pearson correlations of each person's simulated time series |

People differ in how their systems are coupled, and systems cohere a little less with age. Motion costs a scan volumes,
which makes it noisier, and adds a little to every correlation. Age, sex and motion are drawn alike in both groups.

## Planted cells

The groups differ in these cells and in no other, so any other cell that a test rejects is a false positive.

| system | system | correlation in patients |
| --- | --- | --- |
${cells.join("\n")}

## Bad scans

| id | fault | what happened |
| --- | --- | --- |
${scans.join("\n")}

\`preview\` shows these ids. \`build\` replaces them with neutral labels, unless you give it \`--identify\`.
`;
}
