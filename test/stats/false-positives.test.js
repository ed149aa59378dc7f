// The short form of validation/false-positives.js, on Gaussian noise. At a true rate of 5%, 150 runs pass 10% once in 200.
import {expect, test} from "vitest";
import {falseFindings, nullsOf, power} from "../../validation/findings.js";
import {gaussian} from "../../validation/noise.js";
import {pitfalls, plainDesigns, realDesigns} from "../../validation/null-designs.js";

const designs = {...plainDesigns, ...realDesigns, ...pitfalls};
const nulls = (name) => nullsOf(designs[name], gaussian(15));

test.each([
  "40 and 10, SD 1 and 3",
  "45 and 15, SD 1 and 2, a covariate that goes with group",
  "20 pairs, SD 1 and 2",
  "Group × time, sites split 70/30 that drift apart",
  "Group × age, 40 and 20, SD 1 and 2",
  "Treatment × day, both within 16 people",
  "Families: 15 and 5 threes, SD 1 and 2",
  "6 sites of 12, split from 3/9 to 9/3",
  "Scores: 300 families of two"
])("%s has few false findings, and finds a true one", (name) => {
  expect(falseFindings(nulls(name), 150).cells).toBeLessThanOrEqual(0.1);
  expect(power(nulls(name), 30).share).toBeGreaterThanOrEqual(0.5);
});

test.each([
  "Site split 70/30 by group, not declared",
  "Motion differs by group, not adjusted for",
  "Siblings not declared, ICC 0.6",
  "A hand-made group × time column, without time"
])("%s has many false findings, and is warned of", (name) => {
  const {cells, warned} = falseFindings(nulls(name), 40);
  expect(cells).toBeGreaterThan(0.1);
  expect(warned).toBeGreaterThanOrEqual(0.9);
});
