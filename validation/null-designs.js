// Cohorts in which the effect of interest is absent. A design takes a source of normal numbers, and gives its scans.
// Beside its columns, a scan has a `signal` in every cell, the `spread` of its own noise, noise that it `shares` with
// others as [key, standard deviation], columns that are `undeclared`, and how much of an effect it gets when one is `planted`.
import {range} from "d3-array";
import {randomNormal} from "d3-random";
import {seededRandom} from "../src/engine/stats/random.js";

const scan = (group, own) => ({group, covariates: {}, signal: 0, spread: 1, planted: +(group === "b"), ...own});

/** `spread` is the second group's standard deviation, over the first's. */
export const groups =
  (first, second, spread = 1) =>
  () =>
    range(first + second).map((i) => (i < first ? scan("a") : scan("b", {spread})));

/** A design with more added to each scan, which is told its place in its own group. */
const adding = (design, more) => (normal) => {
  const seen = {};
  return design(normal).map((own) => ({...own, ...more(own, (seen[own.group] = (seen[own.group] ?? -1) + 1), normal)}));
};

/** The groups differ by a standard deviation in a column, which has a real effect on every cell. */
const measured = (design, column, effect, how = "covariates") =>
  adding(design, ({group, signal}, _, normal) => {
    const value = normal() + (group === "b" ? 1 : 0);
    return {[how]: {[column]: value}, signal: signal + effect * value};
  });

/** Sites that differ by a standard deviation. `siteOf` takes a group and a place in it. */
const atSites = (design, siteOf, declared = true) =>
  adding(design, ({group, signal}, k) => {
    const site = `site ${+siteOf(group, k)}`;
    return {...(declared ? {site} : {undeclared: {site}}), signal: signal + (siteOf(group, k) % 2)};
  });

const seventyThirty = (group, k) => k % 10 < (group === "a" ? 3 : 7);

/** People in families that share `icc` of their variance. */
const inFamilies = (design, icc, familyOf, declared = true) =>
  adding(design, ({group, spread, shares = []}, k) => {
    const family = `f${familyOf(group, k)}`;
    return {
      ...(declared ? {family} : {undeclared: {family_id: family}}),
      spread: spread * Math.sqrt(1 - icc),
      shares: [...shares, [family, spread * Math.sqrt(icc)]]
    };
  });

const siblings = (size) => (group, k) => group + Math.floor(k / size);

/** Each person is scanned at every visit. Time has a real effect, and so do the groups, but not together. */
const visiting =
  (design, visits = ["pre", "post"]) =>
  (normal) =>
    design(normal).flatMap((person, i) =>
      visits.map((moderator, visit) => ({
        ...person,
        moderator,
        pair: `p${i}`,
        shares: [...(person.shares ?? []).map(([key, spread]) => [key + moderator, spread]), [`p${i}`, 2]],
        signal: person.signal * (visit + 1) + visit + (person.group === "b"),
        planted: person.planted * (visit === 1)
      }))
    );

/** Both main effects are real. */
const moderated = (design, moderatorOf) =>
  adding(design, ({group, predictor, signal}, k, normal) => {
    const moderator = moderatorOf(k, normal);
    const [effect, level] = [
      predictor ?? +(group === "b"),
      typeof moderator === "number" ? moderator : +(moderator === "M")
    ];
    return {moderator, signal: signal + effect + level, planted: effect * level};
  });

const sex = (k) => (k % 3 === 2 ? "M" : "F");

const paired = (count) => () =>
  range(count).flatMap((i) => {
    const own = {pair: `p${i}`, shares: [[`p${i}`, 2]]};
    return [scan("a", own), scan("b", {...own, spread: 2})];
  });

/** Everyone has both treatments on both days, and responds to each in a way of their own. */
const twoByTwo = (count) => () =>
  range(count * 4).map((i) => {
    const [pair, group, moderator] = [`p${i >> 2}`, "ab"[i & 1], i & 2 ? "day 2" : "day 1"];
    const shares = [pair, pair + group, pair + moderator].map((key) => [key, 1]);
    return scan(group, {pair, moderator, shares, signal: i & 3, planted: +((i & 3) === 3)});
  });

const threeGroups = () => [...groups(30, 15, 2)(), ...range(10).map(() => scan("c", {spread: 3}))];

/** The predictor goes with a covariate that has a real effect, and the noise grows with it. */
export const continuous = (count) => (normal) =>
  range(count).map(() => {
    const age = normal();
    const predictor = age + normal();
    return scan(null, {predictor, covariates: {age}, signal: age, spread: Math.exp(predictor / 4), planted: predictor});
  });

export const plainDesigns = {
  "30 and 30": groups(30, 30),
  "20 and 20, SD 1 and 3": groups(20, 20, 3),
  "60 and 20, SD 1 and 2": groups(60, 20, 2),
  "60 and 20, SD 1 and 0.5": groups(60, 20, 0.5),
  "40 and 10, SD 1 and 3": groups(40, 10, 3),
  "45 and 15, SD 1 and 2, a covariate that goes with group": measured(groups(45, 15, 2), "age", 1),
  "20 pairs, SD 1 and 2": paired(20),
  "30, 15 and 10, SD 1, 2 and 3": threeGroups,
  "A predictor in 60, with noise that grows with it": continuous(60)
};

export const realDesigns = {
  "Group × time, 20 and 20": visiting(groups(20, 20)),
  "Group × time, 30 and 10, SD 1 and 2": visiting(groups(30, 10, 2)),
  "Group × three visits, 15 and 15": visiting(groups(15, 15), ["pre", "post", "later"]),
  "Group × time, sites split 70/30 that drift apart": visiting(atSites(groups(20, 20), seventyThirty)),
  "Group × time, 20 pairs of twins": visiting(inFamilies(groups(20, 20), 0.5, siblings(2))),
  "Treatment × day, both within 16 people": twoByTwo(16),
  "Group × age, 40 and 20, SD 1 and 2": moderated(groups(40, 20, 2), (_, normal) => normal()),
  "Group × sex, 36 and 24, a third male": moderated(groups(36, 24), sex),
  "Predictor × sex, 60": moderated(continuous(60), sex),
  "Families: 30 pairs, each in one group": inFamilies(groups(30, 30), 0.5, siblings(2)),
  "Families: 20 discordant pairs": inFamilies(groups(20, 20), 0.5, (_, k) => k),
  "Families: 1 to 6 people, of mixed groups": inFamilies(groups(40, 24), 0.5, (group, k) =>
    Math.floor((k + (group === "b" ? 25 : 0)) ** 2 / 100 + k / 4)
  ),
  "Families: 15 and 5 threes, SD 1 and 2": inFamilies(groups(45, 15, 2), 0.5, siblings(3)),
  "Families, sites and a covariate, 30 pairs": measured(
    atSites(inFamilies(groups(30, 30), 0.5, siblings(2)), seventyThirty),
    "age",
    1
  ),
  "6 sites of 12, split from 3/9 to 9/3": atSites(
    groups(36, 36),
    (group, k) => 2 * (k % 3) + (k < (group === "a" ? 9 : 27))
  ),
  "Scores: 500 and 500 at 20 sites, a covariate": measured(
    atSites(groups(500, 500), (_, k) => k % 20),
    "age",
    1
  ),
  "Scores: 800 and 200, SD 1 and 2": groups(800, 200, 2),
  "Scores: 300 families of two": inFamilies(groups(300, 300), 0.5, siblings(2)),
  "Scores: group × time, 150 and 150": visiting(groups(150, 150))
};

/** Each pitfall, and then its remedy where it has one. */
export const pitfalls = {
  "Site split 70/30 by group, not declared": atSites(groups(60, 60), seventyThirty, false),
  "The same, with `site`": atSites(groups(60, 60), seventyThirty),
  "Motion differs by group, not adjusted for": measured(groups(40, 40), "motion", 0.5, "undeclared"),
  "The same, as a covariate": measured(groups(40, 40), "motion", 0.5),
  "`site`, with every control at one site": atSites(groups(30, 30), (group, k) => group === "b" && k >= 6),
  ...Object.fromEntries(
    [0.2, 0.4, 0.6].map((icc) => [
      `Siblings not declared, ICC ${icc}`,
      inFamilies(groups(30, 30), icc, siblings(2), false)
    ])
  ),
  "ICC 0.6, with `family`": inFamilies(groups(30, 30), 0.6, siblings(2)),
  "A hand-made group × time column, without time": (normal) =>
    visiting(groups(20, 20))(normal).map(({moderator, ...own}) => ({
      ...own,
      group: own.group === "b" && moderator === "post" ? "b" : "a"
    })),
  "The same, with `moderator`": visiting(groups(20, 20))
};

export const manySites = (first, second, spread, sites) => atSites(groups(first, second, spread), (_, k) => k % sites);

export const sibships = (first, second, spread) => inFamilies(groups(first, second, spread), 0.5, siblings(2));

/** One cohort of a design: what `questions` needs, each cell's values, and equal weights. */
export function drawNull(design, noise, seed) {
  const random = seededRandom(seed, "null");
  const people = design(randomNormal.source(random)());
  const draw = noise.source(random);
  const shared = new Map();
  const values = range(noise.cells).map(() => new Float64Array(people.length));
  people.forEach(({signal, spread, shares = []}, s) => {
    draw().forEach((value, cell) => (values[cell][s] = signal + spread * value));
    for (const [key, size] of shares) {
      if (!shared.has(key)) shared.set(key, draw());
      shared.get(key).forEach((value, cell) => (values[cell][s] += size * value));
    }
  });
  return {design: designOf(people), values, weights: people.map(() => 1)};
}

export function designOf(people) {
  const levels = (column) => [...new Set(people.flatMap((person) => person[column] ?? []))];
  const columns = ["group", "predictor", "moderator", "pair", "site", "family"].filter((column) => column in people[0]);
  return {
    people,
    groups: levels("group"),
    moderatorLevels: typeof people[0].moderator === "string" ? levels("moderator") : undefined,
    names: Object.fromEntries(columns.map((column) => [column, column]))
  };
}
