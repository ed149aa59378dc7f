import {readFileSync} from "node:fs";
import {join} from "node:path";
import {cross, mean, median, range, rollup, sum, variance} from "d3-array";
import {autoType, tsvParse, tsvParseRows} from "d3-dsv";
import {beforeAll, expect, it} from "vitest";
import {parse} from "yaml";
import {exampleAtlas, systems} from "../../data/atlas.js";
import {badScans, exampleSeed, plantedCells} from "../../data/example.js";
import {exampleBrain} from "../../data/model.js";
import {examplePeople} from "../../data/people.js";
import {pack} from "../../src/engine/linalg/packed.js";
import {residualVariances} from "../../src/engine/stats/weights.js";
import {exampleStudy} from "../support/reports.js";

const plantedIn = (a, b) => plantedCells.find(({systems}) => a !== b && systems.includes(a) && systems.includes(b));

let read, people, nodes;

beforeAll(async () => {
  const folder = await exampleStudy();
  read = (path) => readFileSync(join(folder, path), "utf8");
  nodes = tsvParse(read("nodes.tsv"), autoType);
  people = tsvParse(read("participants.tsv"), autoType).map((person) => {
    const [, ...rows] = tsvParseRows(read(`matrices/${person.participant_id}_correlations.tsv`));
    const fault = badScans.find(({id}) => id === person.participant_id)?.fault;
    return {...person, fault, matrix: rows.map(([, ...values]) => values.map(Number))};
  });
});

it("has COBRE's shape, in both hemispheres, and says that it is synthetic", () => {
  const counts = (rows, key) =>
    rollup(
      rows,
      ({length}) => length,
      (row) => row[key]
    );
  expect(Object.fromEntries(counts(people, "group"))).toEqual({control: 69, patient: 54});
  expect([...counts(nodes, "system").values()]).toEqual([28, 30, 5, 14, 13, 58, 5, 31, 25, 18, 13, 9, 11, 4]);
  expect(new Set(nodes.map(({name}) => name)).size).toBe(264);
  for (const {name, x} of nodes) expect(Math.sign(x)).toBe(name.startsWith("L_") ? -1 : 1);
  expect(parse(read("study.yaml")).synthetic).toBe(true);
  for (const name of [...badScans.map(({id}) => id), ...plantedCells.flatMap(({systems}) => systems)]) {
    expect(read("README.md")).toContain(name);
  }
});

it("changes the true correlations in the planted cells alone when a person changes group", () => {
  const atlas = exampleAtlas(exampleSeed);
  const dot = (a, b) => sum(a, (value, k) => value * b[k]);
  for (const person of examplePeople(exampleSeed).slice(0, 10)) {
    const [control, patient] = ["control", "patient"].map((group) =>
      exampleBrain(exampleSeed, atlas, {...person, group})
    );
    expect(patient.nodes).toEqual(control.nodes);
    for (const [a, b] of cross(range(14), range(14))) {
      const change = dot(patient.systems[a], patient.systems[b]) - dot(control.systems[a], control.systems[b]);
      expect(change).toBeCloseTo(plantedIn(systems[a].name, systems[b].name)?.change ?? 0, 12);
    }
  }
});

it("shows the planted cells to Welch's test across people with |t| over 6, and no other over 3", () => {
  const members = systems.map(({name}) => range(264).filter((i) => nodes[i].system === name));
  for (const [a, b] of cross(range(14), range(14)).filter(([a, b]) => a <= b)) {
    const pairs = cross(members[a], members[b]).filter(([i, j]) => i !== j);
    const [control, patient] = ["control", "patient"].map((level) =>
      people
        .filter(({group}) => group === level)
        .map(({matrix}) => mean(pairs, ([i, j]) => matrix[i][j]))
        .filter(Number.isFinite)
    );
    const t = (mean(patient) - mean(control)) / Math.sqrt(sum([control, patient], (x) => variance(x) / x.length));
    const planted = plantedIn(systems[a].name, systems[b].name);
    if (planted) expect(t * Math.sign(planted.change)).toBeGreaterThan(6);
    else expect(Math.abs(t)).toBeLessThan(3);
  }
});

it("has noise that rises with motion, and bad scans that are bad in the way that it says", () => {
  const noise = ({matrix}) => residualVariances(pack(matrix.map((row, i) => row.with(i, row[i] * 0))), 14)[13];
  const good = people.filter(({fault}) => !fault);
  const usual = median(good, noise);
  expect(
    mean(
      good.filter(({mean_fd}) => mean_fd > 0.35),
      noise
    )
  ).toBeGreaterThan(1.3 * usual);

  const sameSystem = cross(range(264), range(264)).filter(([i, j]) => i < j && nodes[i].system === nodes[j].system);
  const cohesion = ({matrix}) => mean(sameSystem, ([i, j]) => matrix[i][j]);
  const typical = median(good, cohesion);
  const faultOf = (person) => {
    if (person.matrix.some((row) => row.every(Number.isNaN))) return "missing nodes";
    if (noise(person) > 4 * usual) return "very noisy";
    if (cohesion(person) < typical / 2) return "node order";
  };
  expect(people.map(faultOf)).toEqual(people.map(({fault}) => fault));
});
