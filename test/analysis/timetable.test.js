import {expect, test} from "vitest";
import {forecast} from "../../src/engine/analysis/forecast.js";
import {Timetable} from "../../src/engine/analysis/timetable.js";
import {tableNames} from "../../src/engine/tables/schema.js";

const hint = {key: "shuffles", text: ""};

/** Runs legs of 10, 10 and 40 forecast seconds, each one stage of 10 steps that truly takes `taken`. */
function told(taken) {
  const all = [];
  let time = 0;
  const timetable = new Timetable(
    (stage, done, total, run) => all.push({stage, done, ...run}),
    () => time
  );
  const legs = [
    {name: "a", seconds: 10},
    {name: "b", seconds: 10},
    {name: "c", seconds: 40, hint}
  ];
  timetable.plan(legs);
  legs.forEach(({name}, k) => {
    for (let done = 0; done <= 10; time += done++ < 10 ? taken[k] / 10 : 0) timetable.report(name, done, 10);
    timetable.finish(name, true);
  });
  timetable.close();
  return (stage, done) => (stage ? all.find((one) => one.stage === stage && one.done === done) : all);
}

test("a run that keeps to its forecast is told the true time left", () => {
  const at = told([10, 10, 40]);
  expect([at("a", 0), at("b", 5), at("c", 5)].map(({secondsLeft}) => secondsLeft)).toEqual([60, 45, 20]);
  expect(at("b", 5).share).toBe(0.25);
});

test("a slow machine is allowed for after the first leg, and a slow stage while it runs", () => {
  expect(told([30, 30, 120])("b", 0).secondsLeft / 150).toBeGreaterThan(0.85);
  expect(told([10, 10, 400])("c", 1).secondsLeft).toBe(360);
});

test("the share never falls, and reaches 1 only at the end", () => {
  const shares = told([1, 50, 400])().map(({share}) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.indexOf(1)).toBe(shares.length - 1);
});

test("a long leg's hint comes before it starts, and a short one has none", () => {
  expect(told([10, 10, 40])("a", 0).hint).toBe(hint);
  expect(told([0.1, 0.1, 0.4])("c", 0).hint).toBeUndefined();
});

test.each([
  ["shuffles", 200, 264, {shuffles: 20_000}],
  ["permutations", 1000, 264, {permutations: 100_000}],
  ["omit", 20, 3000, {shuffles: 0}]
])("the key %s is named for the longest leg of %i people of %i nodes", (key, people, nodes, settings) => {
  const study = {rank: "auto", omit: [], shuffles: 200, ...settings};
  const cohort = {study, people: Array(people), groups: ["a", "b"], nodes: Array(nodes).fill({system: null})};
  const [longest] = forecast(cohort, tableNames, true, 2).sort((a, b) => b.seconds - a.seconds);
  expect(longest.hint.key).toBe(key);
});

test("time that another stage takes in the midst of one says nothing of its pace", () => {
  let [time, left] = [0, undefined];
  const timetable = new Timetable(
    (...report) => (left = report[3].secondsLeft),
    () => time
  );
  timetable.plan([{name: "a", seconds: 30}]);
  timetable.report("Shuffling", 0, 400);
  timetable.report("Averaging", 0, 10);
  time = 20;
  timetable.report("Shuffling", 1, 400);
  expect(left).toBe(10);
});
