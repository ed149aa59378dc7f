import {expect, test} from "vitest";
import {manuscript} from "../../src/components/methods/manuscript.js";
import {citation, references, toBibtex} from "../../src/components/methods/references.js";

const scan = {trust: 1, flag: "", missing_nodes: 0, missing_edges: 0, pair: null};
const cell = {p: 0.2, p_permutation: 0.2, permutations: 4999};
const difference = {
  name: "b - a",
  kind: "difference",
  groups: ["young", "old"],
  leads: true,
  pairing: "none",
  adjustedFor: [],
  standardError: "HC2",
  resampling: "permutations",
  resampled: "people",
  smallestP: 0.002
};
const slope = {...difference, name: "dose", kind: "slope", groups: [], predictor: "dose"};
const edgewise = {scheme: "permutations", reason: "", resamples: 5000, untested: 0, detectable: 0.1};

/** The text of a plain study of two groups, but for these changes. `contrast` changes its one contrast. */
function write(changes = {}) {
  const {
    settings,
    contrast,
    subjects = [scan],
    tests = [cell],
    levels = {},
    calibration = [],
    heldOut = true,
    ...rest
  } = changes;
  const manifest = {
    version: "1.2.3",
    scans: 30,
    people: 30,
    nodes: 90,
    groups: [
      {name: "young", scans: 18, people: 18},
      {name: "old", scans: 12, people: 12}
    ],
    systems: Array(4),
    systemsFrom: "atlas",
    cells: 10,
    rank: 5,
    ranks: [2, 20],
    weighting: "robust",
    contrasts: [{...difference, ...contrast}],
    notices: [],
    settings: {
      input: "matrix",
      transform: "none",
      diagonal: "zero",
      primary: "cells",
      threshold: [3.1],
      rank: 5,
      seed: 7,
      ...settings
    },
    ...rest
  };
  const results = manifest.contrasts.map((contrast) => ({contrast, tests, levels}));
  return manuscript({manifest, results, subjects, calibration, heldOut});
}

const twice = (people) => ["young", "old"].map((name) => ({name, scans: 40, people}));

const CHANGES = [
  ["Fisher's z", {settings: {transform: "fisher-z"}}],
  ["log(1 + x)", {settings: {transform: "log1p"}}],
  ["The diagonal was kept", {settings: {diagonal: "keep"}}],
  ["Pearson correlations", {settings: {input: "timeseries"}}],
  ["with its transpose", {settings: {symmetrize: true}}],
  ["Ledoit and Wolf, 2004", {settings: {input: "timeseries", measure: "partial"}}],
  ["Left out: 2 people.", {notices: [{text: "Left out: 2 people.", leftOut: 2}]}],
  ["One caveat applies. Mind this.", {notices: [{text: "Mind this.", caveat: true}]}],
  ["80 networks of 40 people (young, 20 people; old, 20 people)", {scans: 80, people: 40, groups: twice(20)}],
  ["80 networks of 40 people (young, 40 networks; old, 40 networks)", {scans: 80, people: 40, groups: twice(40)}],
  ["from 12 families at 3 sites", {families: 12, sites: 3}],
  ["synthetic networks", {synthetic: true}],
  ["adjusted for age and sex", {contrast: {adjustedFor: ["age", "sex"]}}],
  ["Freedman and Lane, 1983", {contrast: {adjustedFor: ["age"]}}],
  ["pooled residual variance", {contrast: {standardError: "pooled"}}],
  ["Bell and McCaffrey, 2002", {contrast: {standardError: "CR2", resampling: "flips", resampled: "families"}}],
  ["a robust score test", {contrast: {resampling: "scores"}}],
  ["regressed on group and dose", {settings: {predictor: "dose"}}],
  ["cross-validation", {settings: {rank: "auto"}}],
  ["may not be of low rank", {settings: {rank: "auto"}, rank: 20}],
  ["Zhu and Ghodsi, 2006", {settings: {rank: "auto"}, heldOut: false}],
  ["missing from 1 network", {subjects: [scan, {...scan, missing_nodes: 3}]}],
  [
    "flagged 1 network, which stayed",
    {weighting: "uniform", subjects: [{...scan, flag: "a duplicate of another scan"}]}
  ],
  [
    "lowered the weight of 2 networks, in 1 of them to zero",
    {subjects: [0, 0.7, 1].map((trust) => ({...scan, trust}))}
  ],
  ["favour false findings", {weighting: "residual"}],
  ["below and above their own mean dose", {settings: {predictor: "dose"}, contrast: {...slope, pairing: "within"}}],
  ["smallest from 2 to 8", {settings: {rank: "auto"}, nodes: 17}],
  ["found without group labels", {systemsFrom: "communities"}],
  ["model-labelled", {systemsFrom: "anatomy"}],
  ["permuting scans within people", {contrast: {pairing: "within", resampled: "scans"}}],
  ["resampled only those two", {groups: ["a", "b", "c"].map((name) => ({name, scans: 10, people: 10}))}],
  ["averaged for each person", {contrast: {pairing: "averaged"}}],
  ["but not across contrasts", {contrasts: [difference, slope]}],
  ["For the slope on dose, the model adjusted for sex", {contrasts: [difference, {...slope, adjustedFor: ["sex"]}]}],
  ["Baggio et al., 2018", {levels: {connections: edgewise}}],
  ["Hemerik et al., 2020", {levels: {connections: {...edgewise, scheme: "score flips"}}}],
  ["the larger p-value", {levels: {connections: {...edgewise, scheme: "permutations and sign flips"}}}],
  [
    "thresholds 2.5 and 3.5, without adjusting",
    {levels: {connections: edgewise}, settings: {threshold: [3, 2.5, 3.5]}}
  ],
  ["not tested, because it is so", {levels: {connections: {scheme: "skipped", reason: "it is so"}}}],
  [
    "may be too small",
    {calibration: [{test: "subjects", weighting: "robust", level: 0.05, shuffles: 200, any_rejection: 0.2}]}
  ],
  ["4,999 to 9,999 random resamples", {tests: [cell, {...cell, permutations: 9999}]}],
  ["In 1 test the p-value was raised to the smallest", {tests: [cell, {...cell, p: 0.002, p_permutation: 0.001}]}],
  ["In 1 test where unequal variances", {tests: [cell, {...cell, p: 0.01, p_permutation: 0.001}]}],
  [
    "Over 200 shuffles of the labels, the test of cells rejected some cell in 3.5% of them. Shuffling cannot detect a confound",
    {
      calibration: [
        {test: "edges", weighting: "robust", level: 0.05, shuffles: 200, any_rejection: 1},
        {test: "subjects", weighting: "robust", level: 0.01, shuffles: 200, any_rejection: 0},
        {test: "subjects", weighting: "robust", level: 0.05, shuffles: 200, any_rejection: 0.035}
      ]
    }
  ]
];

test("the paragraph gives the sizes, the rank, the version and the seed", () => {
  expect(write().text).toMatch(
    /^We analysed 30 networks \(young, n = 18; old, n = 12\)\. Each had 90 nodes.*rank-5 .*10 cells.*netcohort 1\.2\.3 with seed 7\.$/s
  );
});

test.each(CHANGES)("it says “%s” only of a study where that is so", (words, change) => {
  expect(write(change).text).toContain(words);
  expect(write().text).not.toContain(words);
});

test("a p-value that is as small as the sample allows is not put down to unequal variances", () => {
  expect(write({tests: [{...cell, p: 0.002, p_permutation: 0.001}]}).text).not.toContain("variances");
});

test("it mentions no test in a study without one", () => {
  const {text, cited} = write({groups: [], contrasts: [], tests: []});
  expect(text).not.toMatch(/p-value|cell|regress/i);
  expect(cited).toEqual(["levin2022"]);
});

test("its references are exactly the works that it cites", () => {
  for (const {text, cited} of CHANGES.map(([, change]) => write(change))) {
    expect(cited).toEqual(Object.keys(references).filter((key) => text.includes(citation(key))));
  }
});

test("BibTeX joins authors, ranges pages and escapes ampersands", () => {
  expect(toBibtex(["freedman1983"])).toBe(`@article{freedman1983,
  author = {Freedman, David and Lane, David},
  title = {A nonstochastic interpretation of reported significance levels},
  journal = {Journal of Business \\& Economic Statistics},
  year = {1983},
  volume = {1},
  number = {4},
  doi = {10.1080/07350015.1983.10509354},
  pages = {292--298}
}
`);
});
