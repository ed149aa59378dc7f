// What a report would lead with, and warn of, for a cohort that is given as its cell values.
import {mean, median, range} from "d3-array";
import {confoundingCaveats} from "../src/engine/analysis/confounding.js";
import {questionNotices} from "../src/engine/analysis/questions.js";
import {biasedWeights} from "../src/engine/analysis/warnings.js";
import {seededState} from "../src/engine/stats/random.js";
import {questions} from "../src/engine/stats/subjects/design.js";
import {estimateEffects} from "../src/engine/stats/subjects/effects.js";
import {observe} from "../src/engine/stats/subjects/model.js";
import {inspectShape} from "../src/engine/stats/subjects/shape.js";
import {quickSubjectTest, subjectTest} from "../src/engine/stats/subjects/test.js";
import {dependenceCaveats} from "../src/engine/study/people/dependence.js";
import {drawNull} from "./null-designs.js";

export const LEVEL = 0.05;

/**
 * The cells that pass BH. The quick form of the test has coarser p-values, so it decides only where they lie over four
 * times from the level; the full test decides the rest. `among` narrows the question to some cells.
 */
export function findings({name, model}, values, weights, run, among = () => true) {
  const [observations, state] = [observe(model, values, weights), seededState(run, name)];
  let tests = quickSubjectTest(model, observations, state).filter(among);
  const least = Math.min(...tests.map(({q_bh}) => q_bh));
  if (model.resampling !== "scores" && least > LEVEL / 4 && least < LEVEL * 4)
    tests = subjectTest(model, observations, state).cells.filter(among);
  return tests.filter(({q_bh}) => q_bh <= LEVEL);
}

/** Whether the methods text would carry a caveat of confounding, overlap, dependence, the design, weights or skew. */
export function isWarned({design: {people, groups, names}, values, weights, weighting}, asked) {
  const column = (name, of, adjusted) => {
    const own = people.map(of);
    return {
      name,
      role: name,
      adjusted,
      values: own,
      levels: typeof own[0] === "string" ? [...new Set(own)] : undefined
    };
  };
  const [{covariates, undeclared: {family_id, ...undeclared} = {}}] = people;
  const traits = [
    ...Object.keys(covariates).map((name) => column(name, (person) => person.covariates[name], true)),
    ...Object.keys(undeclared).map((name) => column(name, (person) => person.undeclared[name], false)),
    ...(names.site ? [column("site", ({site}) => site, true)] : [])
  ];
  const ties = family_id ? [{name: "family_id", cells: people.map((person) => person.undeclared.family_id)}] : [];
  const named = people.map((person, k) => ({...person, id: `s${k}`}));
  const notices = [
    ...confoundingCaveats({people, groups, traits, study: {predictor: names.predictor, omit: []}}),
    ...dependenceCaveats(named, ties),
    ...questionNotices({people: named}, asked),
    ...biasedWeights({cohort: {study: {weighting}}, questions: asked})
  ];
  const [{model}] = asked;
  return notices.some(({caveat}) => caveat) || "skew" in inspectShape(model, observe(model, values, weights));
}

/** Over `runs` null cohorts: the shares with a false finding in a cell, with one in the mean edge, and with a warning. */
export function falseFindings(drawRun, runs) {
  const outcomes = range(runs).map((run) => {
    const cohort = drawRun(run);
    const {design, values, weights, means = values[0].map((_, s) => mean(values, (cell) => cell[s]))} = cohort;
    const asked = questions(design);
    const leading = asked.filter(({leads}) => leads);
    const finds = (data) => leading.some((question) => findings(question, data, weights, run).length > 0);
    return {cells: finds(values), mean: finds([means]), warned: isWarned(cohort, asked)};
  });
  return Object.fromEntries(["cells", "mean", "warned"].map((key) => [key, mean(outcomes, (own) => +own[key])]));
}

/** The share of runs that find an effect of `size` in the first cell. By default it is about five standard errors. */
export function power(drawRun, runs, size = 5 * standardError(drawRun)) {
  const share = mean(range(runs), (run) => {
    const {design, values, weights} = drawRun(run);
    design.people.forEach(({planted}, s) => (values[0][s] += size * planted));
    const leading = questions(design).filter(({leads}) => leads);
    return +leading.some((question) => findings(question, values, weights, run, ({cell}) => cell === 0).length > 0);
  });
  return {size, share};
}

function standardError(drawRun) {
  return median(range(25), (run) => {
    const {design, values, weights} = drawRun(run);
    const [{model}] = questions(design);
    return estimateEffects(model, observe(model, values.slice(0, 1), weights))[0].se;
  });
}

export const nullsOf = (design, noise) => (run) => drawNull(design, noise, run);
