import {mean, range} from "d3-array";
import {expect, test} from "vitest";
import {questions} from "../../../src/engine/stats/subjects/design.js";
import {observe} from "../../../src/engine/stats/subjects/model.js";
import {inspectShape} from "../../../src/engine/stats/subjects/shape.js";
import {gaussian, logNormal} from "../../../validation/noise.js";
import {drawNull, groups} from "../../../validation/null-designs.js";

function shapes(design, noise, alter = () => {}) {
  return range(100).map((run) => {
    const {design: drawn, values, weights} = drawNull(design, noise, run);
    alter(values);
    const [{model}] = questions(drawn);
    return inspectShape(model, observe(model, values, weights));
  });
}

const skewed = (...input) => mean(shapes(...input), ({skew}) => +(skew !== undefined));

test("skew is told of where a group is small, and only there", () => {
  expect(skewed(groups(50, 10, 2), logNormal(28, 0.5))).toBeGreaterThanOrEqual(0.9);
  expect(skewed(groups(50, 10, 2), logNormal(28, 0.25))).toBeGreaterThanOrEqual(0.9);
  expect(skewed(groups(30, 30), logNormal(28, 0.5))).toBeLessThanOrEqual(0.1);
  expect(skewed(groups(50, 10, 2), gaussian(28))).toBeLessThanOrEqual(0.1);
});

test("someone 6 standard deviations out in a group of 10 is found, in their cell", () => {
  const found = shapes(groups(50, 10), gaussian(28), (values) => (values[3][55] = 6));
  expect(mean(found, ({outliers}) => +outliers.some(({cell, row}) => cell === 3 && row === 55))).toBeGreaterThanOrEqual(
    0.9
  );
});

test("nobody is singled out for being in a noisier group, or where they cannot matter", () => {
  const any = (...input) => mean(shapes(...input), ({outliers}) => +(outliers.length > 0));
  expect(any(groups(50, 10, 3), gaussian(28))).toBeLessThanOrEqual(0.1);
  expect(any(groups(200, 200), gaussian(4), (values) => (values[3][55] = 6))).toBe(0);
});
