import {range} from "d3-array";
import {randomNormal} from "d3-random";
import {seededRandom} from "../src/engine/stats/random.js";

/** Two groups that do not differ in the mean. `spread` is the second's standard deviation, over the first's. */
const groups = (first, second, spread) => () =>
  range(first + second).map((i) => ({
    group: i < first ? "a" : "b",
    covariates: {},
    signal: 0,
    spread: i < first ? 1 : spread
  }));

/** The groups differ by a standard deviation in a covariate, which has a real effect on every cell. */
const confounded = (first, second, spread) => (normal) =>
  groups(first, second, spread)().map((person) => {
    const age = normal() + (person.group === "b" ? 1 : 0);
    return {...person, covariates: {age}, signal: age};
  });

const paired = (count) => (normal) =>
  range(count).flatMap((i) => {
    const own = {pair: `p${i}`, covariates: {}, signal: 2 * normal()};
    return [
      {...own, group: "a", spread: 1},
      {...own, group: "b", spread: 2}
    ];
  });

const threeGroups = () => [
  ...groups(30, 15, 2)(),
  ...range(10).map(() => ({group: "c", covariates: {}, signal: 0, spread: 3}))
];

/** The predictor goes with a covariate that has a real effect, and the noise grows with it. */
const continuous = (count) => (normal) =>
  range(count).map(() => {
    const age = normal();
    const predictor = age + normal();
    return {group: null, predictor, covariates: {age}, signal: age, spread: Math.exp(predictor / 4)};
  });

export const nullDesigns = {
  "30 and 30, equal variances": groups(30, 30, 1),
  "20 and 20, SD 1 and 3": groups(20, 20, 3),
  "60 and 20, SD 1 and 2": groups(60, 20, 2),
  "60 and 20, SD 1 and 0.5": groups(60, 20, 0.5),
  "40 and 10, SD 1 and 1.25": groups(40, 10, 1.25),
  "40 and 10, SD 1 and 3": groups(40, 10, 3),
  "30 and 30, a covariate that goes with group": confounded(30, 30, 1),
  "45 and 15, SD 1 and 2, and that covariate": confounded(45, 15, 2),
  "20 pairs, SD 1 and 2": paired(20),
  "30, 15 and 10, SD 1, 2 and 3": threeGroups,
  "a predictor in 60, with noise that grows with it": continuous(60)
};

/** One cohort of a design, with independent cells: the hardest case for the far tail. */
export function drawNull(design, cells, seed) {
  const normal = randomNormal.source(seededRandom(seed, "null"))();
  const people = design(normal);
  const names = {group: "group", pair: "pair", predictor: people[0].predictor === undefined ? undefined : "predictor"};
  return {
    design: {people, groups: [...new Set(people.flatMap(({group}) => group ?? []))], names},
    values: range(cells).map(() => people.map(({signal, spread}) => signal + spread * normal())),
    weights: people.map(() => 1)
  };
}
