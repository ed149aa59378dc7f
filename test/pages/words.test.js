/** What a report says of each design, from the tables of studies whose truth is known. No report is built. */

import {tableFromIPC} from "apache-arrow";
import {mean, range} from "d3-array";
import {describe, expect, test} from "vitest";
import {FINDINGS_RULE} from "../../src/components/cells/cell.js";
import {designSentence, question} from "../../src/components/cells/sentences.js";
import {standingSentence} from "../../src/components/cells/standing.js";
import {resultsText} from "../../src/components/manuscript/results.js";
import {resultTables} from "../../src/components/manuscript/tables.js";
import {manuscript} from "../../src/components/methods/manuscript.js";
import {findingsOf} from "../../src/components/overview/results.js";
import {basisSentence, cohortSentence, headline} from "../../src/components/overview/sentences.js";
import {setNames} from "../../src/components/study.js";
import {toArrow} from "../../src/engine/tables/arrow.js";
import {schemas} from "../../src/engine/tables/schema.js";
import {analyzeStudy} from "../../src/host/node/index.js";
import {mapEdges} from "../support/cohort.js";
import {temporaryFolder} from "../support/reports.js";
import {studies, write} from "./studies.js";

const only = [
  ...["subjects", "nodes", "cell_values", "subject_tests", "omnibus_tests", "stability", "influence", "site_effects"],
  ...[
    "global_tests",
    "relative_tests",
    "relative_omnibus_tests",
    "levels",
    "node_tests",
    "connection_tests",
    "subnetworks"
  ]
];

async function wordsOf(folder) {
  const {manifest, tables: rows} = await analyzeStudy(folder, {only, jobs: 1, cache: false});
  const tables = Object.fromEntries(only.map((name) => [name, tableFromIPC(toArrow(schemas[name], rows[name]))]));
  setNames(manifest);
  const account = {...findingsOf(manifest, tables), subjects: rows.subjects, calibration: [], heldOut: true};
  return {
    ...account,
    rows,
    headline: headline(account),
    methods: manuscript(account).text,
    text: resultsText(account, tables),
    tables: resultTables(account, tables)
  };
}

const quick = {rank: 4, ranks: [3, 4], permutations: 500};
const twoGroups = range(40).map((i) => ({group: i % 2 ? "b" : "a"}));
const study = (people, settings) => wordsOf(write(temporaryFolder(), people, {group: "group", ...quick, ...settings}));
const changeB = (change) => (networks) =>
  networks.forEach((network, scan) => scan % 2 && (networks[scan] = mapEdges(network, change)));

test("a crossover is told as an interaction, of people, and by its labels", async () => {
  const {manifest, results, rows, headline, methods, text, tables} = await wordsOf(
    studies.crossover(temporaryFolder())
  );
  expect(headline).toMatch(/^1 of 10 cells changes from visit 1 to visit 2 differently in autism than in group 2,/);
  expect(question(manifest.contrasts)).toBe("Which systems change differently between the groups?");
  expect(cohortSentence(manifest)).toContain(
    "73 scans of 37 people (group 2, 18 people; autism, 19 people) from 3 sites"
  );
  expect(designSentence(results[0].contrast)).toContain("Its sample is 36 people");
  expect(text).toContain(
    "In Visual × Motor, the change in connectivity from visit 1 to visit 2 is more positive in autism"
  );
  // The main effect of group is found in that cell too, where group 1 is lower at first and higher later.
  expect(results.find(({contrast}) => contrast.kind === "difference").found).toHaveLength(1);
  expect(text).toContain("the average may hide a reversal");
  expect([headline, methods, text].join()).not.toMatch(/(higher|lower) in|SITE_ID|DX/);
  expect(methods).toContain("each person's change between their own scans was the outcome");
  expect(methods).toContain("subjects within their site");
  expect(text).toContain("3 of 3 sites give an estimate of the same sign");

  const values = rows.cell_values.filter((row) => row.system_a === "Visual" && row.system_b === "Motor");
  const change = (first) => mean(range(first, 72, 4), (scan) => values[scan + 1].value - values[scan].value);
  const [name, estimate] = tables.find(({name}) => name === "cells").rows[0];
  expect([name, estimate]).toEqual(["Visual × Motor", (change(0) - change(2)).toPrecision(3)]);
});

describe("a global effect", () => {
  test.each([
    ["shift", (value) => value + 0.08],
    ["scaling", (value) => value * 1.35]
  ])("that is a pure %s leaves no cell standing out", async (title, change) => {
    const {headline, methods, results} = await study(twoGroups, {title, spoil: changeB(change), omit: ["connections"]});
    expect(results[0].found.length).toBeGreaterThan(5);
    expect(headline).toContain("mean edge is higher in group b than in group a (p ≤ ");
    expect(headline).toContain("none of these cells stands out");
    expect(methods).toContain("We found that the whole network's mean edge is higher in group b");
    expect(methods).toContain("Connections, subnetworks and nodes were not tested");
  });

  test("does not hide a cell that goes beyond it", async () => {
    const effectOf = ({group}) => (group === "b" ? 0.2 : 0);
    const spoil = changeB((value) => value + 0.08);
    const {results, tables} = await study(twoGroups, {title: "Both", effectOf, spoil, omit: ["connections"]});
    const [{whole, found}] = results;
    expect(standingSentence(whole, found[0], FINDINGS_RULE)).toContain("stands out from that, going beyond it");
    const {header, rows} = tables.find(({name}) => name === "cells");
    const beyond = rows.filter((row) => row[header.indexOf("Stands out")] === "Yes, beyond it");
    expect(beyond.map(([cell]) => cell)).toEqual(["Visual × Motor"]);
  });
});

test("a null result says what it could have found, and every caveat reaches both texts", async () => {
  const people = twoGroups.map((person, i) => ({...person, age: (i % 2 ? 50 : 30) + (i % 7), family_id: `f${i >> 2}`}));
  const {manifest, headline, methods, text} = await study(people, {title: "Confounded"});
  expect(headline).toMatch(/^No cell was found to differ between group b and group a.* 80%/);
  const caveats = manifest.notices.filter(({caveat}) => caveat);
  expect(caveats.map(({text}) => text).join()).toMatch(/(?=.*\bage\b)(?=.*family_id)/);
  for (const caveat of caveats) for (const written of [methods, text]) expect(written).toContain(caveat.text);
  for (const {advice} of caveats.filter(({advice}) => advice)) expect(methods).not.toContain(advice);
});

test("the headline rests on `primary`, and families are what is resampled", async () => {
  const people = twoGroups.map((person, i) => ({...person, family: `f${i >> 1}`}));
  const effectOf = ({group}) => (group === "b" ? 0.15 : 0);
  const settings = {title: "Twins", family: "family", primary: "subnetworks", weighting: "uniform", effectOf};
  const {manifest, headline, methods, text, tables} = await study(people, settings);
  expect(headline).toMatch(/^A subnetwork of \d+ connections among \d+ nodes differs/);
  expect(text).toMatch(/exploratory\. 1 of 10 cells differs/);
  expect(basisSentence(manifest)).toContain("whose sample is whole families, with equal weights");
  expect(methods).toMatch(/from 20 families.*clustered by family.*Zalesky et al.*rests on the test of subnetworks/s);
  expect(tables.map(({name}) => name)).toEqual(["levels", "cells", "subnetworks", "nodes", "connections"]);
});
