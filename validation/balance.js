// How often a study is told that a column goes with its group or predictor, or that its groups barely overlap.
// Every study has age, sex, site and motion. Run it as: npx tsx validation/balance.js [RUNS]
import {fileURLToPath} from "node:url";
import {range, sum} from "d3-array";
import {randomNormal} from "d3-random";
import {confoundingCaveats} from "../src/engine/analysis/confounding.js";
import {seededRandom} from "../src/engine/stats/random.js";

/** A person whose traits have nothing to do with their group. Motion is as skewed as real mean displacement. */
function person(random, sites = 2) {
  const normal = randomNormal.source(random)();
  return {
    age: 18 + 50 * random(),
    sex: random() < 0.3 ? "F" : "M",
    site: `site ${Math.floor(sites * random())}`,
    motion: 0.1 * Math.exp(0.6 * normal()),
    predictor: normal()
  };
}

/** Groups of these sizes. `change(row, g, share)` is told a person's group, and how far down it they are. */
const independent =
  (sizes, change = () => ({}), sites) =>
  (random) =>
    sizes.flatMap((size, g) =>
      range(size).map((k) => {
        const row = {...person(random, sites), group: `g${g}`};
        return {...row, ...change(row, g, (k + 0.5) / size)};
      })
    );

const twins = (random) =>
  independent([20, 20])(random).flatMap((row, k) => {
    const {motion} = person(random);
    return [row, {...row, motion}].map((twin) => ({...twin, family: `f${k}`}));
  });

const twice = (groupOf) => (random) =>
  independent([20, 20])(random).flatMap((row, k) =>
    [0, 1].map((visit) => {
      const motion = Math.sqrt(row.motion * person(random).motion);
      return {...row, group: groupOf(row, visit), age: row.age + visit, motion, pair: `p${k}`};
    })
  );

const split = (_, g, share) => ({site: `site ${+(share < (g ? 0.7 : 0.3))}`});
const restless = (ratio) => (row, g) => ({motion: row.motion * (g ? ratio : 1)});
const lopsided = (_, g, share) => ({site: `site ${+(g && share < 0.5)}`});

/** Each has its people, and a confounded one has the column that a caveat must name. */
export const situations = [
  {name: "Balanced, 10 and 10", draw: independent([10, 10])},
  {name: "Balanced, 40 and 40", draw: independent([40, 40])},
  {name: "Balanced, 10 and 50", draw: independent([10, 50])},
  {name: "Balanced, 400 and 400 at 17 sites", draw: independent([400, 400], undefined, 17)},
  {name: "Balanced, 20 and 20 at 6 sites", draw: independent([20, 20], undefined, 6)},
  {name: "Balanced, four groups of 15", draw: independent([15, 15, 15, 15])},
  {name: "Balanced, 20 and 20 pairs of twins", draw: twins},
  {name: "Balanced, 20 and 20 scanned twice", draw: twice(({group}) => group)},
  {name: "Balanced, 40 before and after", draw: twice((_, visit) => `g${visit}`)},
  {name: "Balanced, 40 and 40 with a predictor", draw: independent([40, 40]), predictor: "score"},
  {name: "Site split 70/30, 20 and 20", draw: independent([20, 20], split), column: "site"},
  {name: "Site split 70/30, 40 and 40", draw: independent([40, 40], split), column: "site"},
  {
    name: "Site drawn with chances of 70/30, 40 and 40",
    draw: (random) => independent([40, 40], (row, g) => split(row, g, random()))(random),
    column: "site"
  },
  {name: "Motion 1.5 times as high, 40 and 40", draw: independent([40, 40], restless(1.5)), column: "motion"},
  {name: "Motion 1.5 times as high, 72 and 74", draw: independent([72, 74], restless(1.5)), column: "motion"},
  {name: "Motion twice as high, 40 and 40", draw: independent([40, 40], restless(2)), column: "motion"},
  {
    name: "Site adjusted for, every control at one of two, 20 and 20",
    draw: independent([20, 20], lopsided),
    column: "site",
    adjusted: "site"
  },
  {
    name: "A predictor with r = 0.5 with age, 60 people",
    draw: independent([60], ({age, predictor}) => ({predictor: (0.5 * (age - 43)) / 14.4 + 0.866 * predictor})),
    predictor: "score",
    column: "age"
  }
];

/** The share of runs with any caveat, or with one that names the situation's column. */
export function shareWarned({name, draw, predictor, column = "", adjusted}, runs) {
  const isWarned = (run) => {
    const people = draw(seededRandom(run, name));
    const traits = ["age", "sex", "site", "motion"].map((role) => {
      const values = people.map((row) => row[role]);
      const levels = typeof values[0] === "string" ? [...new Set(values)].sort() : undefined;
      return {name: role, role, adjusted: role === adjusted, values, levels};
    });
    const groups = [...new Set(people.map(({group}) => group))];
    return confoundingCaveats({people, groups, traits, study: {predictor, omit: []}}).some(({text}) =>
      text.includes(` ${column}`)
    );
  };
  return sum(range(runs), (run) => +isWarned(run)) / runs;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const runs = Number(process.argv[2] ?? 1000);
  for (const one of situations) console.log(`| ${one.name} | ${(100 * shareWarned(one, runs)).toFixed(1)}% |`);
}
