import {describe, expect, test} from "vitest";
import {contrastLabel, directions, estimatePhrase, predicate, trend} from "../../src/components/cells/phrases.js";
import {standingOf} from "../../src/components/cells/standing.js";
import {fittedLine} from "../../src/components/cells/values.js";

const groups = ["control", "patient"];
const session = {column: "session", levels: ["pre", "post"]};
const sex = {column: "sex", levels: ["female", "male"]};
const age = {column: "age", levels: []};
const interaction = {kind: "interaction", groups: []};

test.each([
  [
    {...interaction, groups, moderator: session, changing: "moderator"},
    "(patient − control) × (post − pre)",
    "changes from pre to post differently in patient than in control",
    "the change in connectivity from pre to post is more negative in patient than in control",
    "the change from pre to post in patient less that in control"
  ],
  [
    {...interaction, groups, moderator: sex},
    "(patient − control) × (male − female)",
    "shows a difference between patient and control that depends on sex",
    "the difference in connectivity (patient − control) is more negative in male than in female",
    "the difference (patient − control) in male less that in female"
  ],
  [
    {...interaction, groups, moderator: age},
    "(patient − control) × age",
    "varies with age differently in patient than in control",
    "the slope of connectivity on age is more negative in patient than in control",
    "the slope on age in patient less that in control"
  ],
  [
    {...interaction, predictor: "dose", moderator: sex},
    "dose × (male − female)",
    "varies with dose differently in male than in female",
    "the slope of connectivity on dose is more negative in male than in female",
    "the slope on dose in male less that in female"
  ],
  [
    {...interaction, predictor: "dose", moderator: age},
    "dose × age",
    "shows a slope on dose that depends on age",
    "the slope of connectivity on dose grows more negative with age",
    "the change in the slope on dose for each unit of age"
  ],
  [
    {kind: "moderator", groups: [], moderator: age, interactsWith: "group"},
    "Slope on age",
    "varies with age on average over group",
    "connectivity falls with age on average over group",
    "the slope on age"
  ],
  [
    {kind: "difference", groups: ["1", "2"]},
    "group 2 − group 1",
    "differs between group 2 and group 1",
    "connectivity is lower in group 2 than in group 1",
    "the difference group 2 − group 1"
  ]
])("contrast %#", (contrast, ...words) => {
  const said = [contrastLabel(contrast), predicate(contrast, false), trend(contrast, false), estimatePhrase(contrast)];
  expect(said).toEqual(words);
});

test("an omnibus test of interactions has no direction", () => {
  const contrast = {kind: "omnibus", groups: ["x", "y", "z"], moderator: age};
  expect(contrastLabel(contrast)).toBe("Any group × age");
  expect(predicate(contrast, true)).toBe("show a difference among the 3 groups that depends on age");
  expect(directions(contrast)).toBeUndefined();
});

describe("against a fall in the whole network, a cell", () => {
  // A t of 0 is not rejected.
  const row = (scale, t) => ({scale, t, q_bh: t ? 0.01 : 0.5});
  test.each([
    [-3, -3, "beyond"],
    [3, 3, "short"],
    [-3, 3, "with"],
    [-3, 0, "with"],
    [0, -3, "with"],
    [-3, null, "undecided"]
  ])("with t of %s as a difference and %s as a ratio is “%s”", (difference, ratio, standing) => {
    const rows = [row("difference", difference), ...(ratio === null ? [] : [row("ratio", ratio)])];
    const whole = {test: {t: -4}, relative: new Map([["A*B", rows]])};
    expect(standingOf(whole, {system_a: "B", system_b: "A"}, {correction: "bh", level: 0.05})).toBe(standing);
  });
});

test("a line within people can fall where the one between them rises", () => {
  const points = [0, 10].flatMap((start) =>
    [0, 2].map((step) => ({pair: `p${start}`, x: start + step, y: start - step}))
  );
  const slope = ([[x0, y0], [x1, y1]]) => (y1 - y0) / (x1 - x0);
  expect(slope(fittedLine(points, true))).toBeCloseTo(-1, 12);
  expect(slope(fittedLine(points, false))).toBeCloseTo(96 / 104, 12);
});
