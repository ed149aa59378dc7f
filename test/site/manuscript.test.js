import {expect, test} from "vitest";
import {manuscript} from "../../src/components/methods/manuscript.js";
import {citation, references, toBibtex} from "../../src/components/methods/references.js";

const scan = {trust: 1, flag: "", missing_nodes: 0, missing_edges: 0, pair: null};
const cell = {contrast: "b - a", weighting: "residual", p: 0.2, p_permutation: 0.2, permutations: 4999};
const difference = {name: "b - a", kind: "difference", pairing: "none", smallestP: 0.002};

/** The paragraph of a plain study of two groups, but for these changes. */
function write({settings, subjects = [scan], tests = [cell], calibration = [], heldOut = true, ...rest} = {}) {
  const manifest = {
    version: "1.2.3",
    scans: 30,
    nodes: 90,
    groups: [
      {name: "a", scans: 18},
      {name: "b", scans: 12}
    ],
    systems: Array(4),
    systemsFrom: "atlas",
    cells: 10,
    rank: 5,
    ranks: [2, 20],
    weighting: "residual",
    contrasts: [difference],
    settings: {input: "matrix", transform: "none", diagonal: "zero", covariates: [], rank: 5, seed: 7, ...settings},
    ...rest
  };
  return manuscript({manifest, subjects, tests, calibration, heldOut});
}

const CHANGES = [
  ["Fisher's z", {settings: {transform: "fisher-z"}}],
  ["log(1 + x)", {settings: {transform: "log1p"}}],
  ["The diagonal was kept", {settings: {diagonal: "keep"}}],
  ["Pearson correlations", {settings: {input: "timeseries"}}],
  ["with its transpose", {settings: {symmetrize: true}}],
  ["2 ids for exclusion", {settings: {excluded: 2}}],
  ["synthetic networks", {synthetic: true}],
  ["adjusting for age and sex", {settings: {covariates: ["age", "sex"]}}],
  ["Freedman and Lane, 1983", {settings: {covariates: ["age"]}}],
  ["regressed on group and dose", {settings: {predictor: "dose"}}],
  ["cross-validation", {settings: {rank: "auto"}}],
  ["may not be of low rank", {settings: {rank: "auto"}, rank: 20}],
  ["Zhu and Ghodsi, 2006", {settings: {rank: "auto"}, heldOut: false}],
  ["missing from 1 network", {subjects: [scan, {...scan, missing_nodes: 3}]}],
  ["flagged 1 network, which stayed", {subjects: [{...scan, flag: "a duplicate of another scan"}]}],
  ["with the robust weights", {weighting: "robust", subjects: [{...scan, trust: 0}]}],
  ["use equal weights instead", {weighting: "robust"}],
  [
    "below and above their own mean dose",
    {settings: {predictor: "dose"}, contrasts: [{name: "dose", kind: "slope", pairing: "within"}]}
  ],
  ["smallest from 2 to 8", {settings: {rank: "auto"}, nodes: 17}],
  ["found without group labels", {systemsFrom: "communities"}],
  ["permuting scans within people", {contrasts: [{...difference, pairing: "within"}]}],
  ["permuted only those two", {groups: ["a", "b", "c"].map((name) => ({name, scans: 10}))}],
  ["averaged for each person", {contrasts: [{...difference, pairing: "averaged"}]}],
  ["but not across contrasts", {contrasts: [difference, {name: "dose", kind: "slope", pairing: "none"}]}],
  ["4,999 to 9,999 random permutations", {tests: [cell, {...cell, permutations: 9999}]}],
  ["In 1 test the p-value was raised to the smallest", {tests: [cell, {...cell, p: 0.002, p_permutation: 0.001}]}],
  ["In 1 test where unequal variances", {tests: [cell, {...cell, p: 0.01, p_permutation: 0.001}]}],
  [
    "Over 200 shuffles of the labels, the same test with coarser p-values rejected some cell in 3.5%",
    {
      calibration: [
        {test: "edges", weighting: "residual", level: 0.05, shuffles: 200, any_rejection: 1},
        {test: "subjects", weighting: "residual", level: 0.01, shuffles: 200, any_rejection: 0},
        {test: "subjects", weighting: "residual", level: 0.05, shuffles: 200, any_rejection: 0.035}
      ]
    }
  ]
];

test("the paragraph gives the sizes, the rank, the version and the seed", () => {
  expect(write().text).toMatch(
    /^We analysed 30 networks of 90 nodes \(a, n = 18; b, n = 12\).*rank-5 .*10 cells.*netcohort 1\.2\.3 with seed 7\.$/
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
