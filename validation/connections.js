// Each level's family-wise error and power, on real noise: npx tsx validation/connections.js [PART…]
// RUNS sets the runs behind each error rate, and ONLY keeps the rows whose label matches it.
import {cross, mean, range, shuffler, sum} from "d3-array";
import {packedIndex, packedOrder, submatrix} from "../src/engine/linalg/packed.js";
import {cellValues, partition} from "../src/engine/stats/cells.js";
import {testNetworks} from "../src/engine/stats/connections/networks.js";
import {planFor} from "../src/engine/stats/connections/plan.js";
import {seededRandom} from "../src/engine/stats/random.js";
import {meanEdge} from "../src/engine/stats/subjects/relative.js";
import {testValues} from "../src/engine/stats/subjects/test.js";
import {openCohort} from "../src/engine/study/enrol.js";
import {readStudy} from "../src/engine/study/study-file.js";
import {diskFiles} from "../src/host/node/files.js";
import {readDesign} from "../src/library/design.js";
import {encode} from "../src/library/input.js";
import {shared} from "../test/support/shared.js";
import {average, completeNetworks, edgeVariances, percent, printHeader, printRow} from "./common.js";

const RUNS = Number(process.env.RUNS ?? 400);
const ONLY = new RegExp(process.env.ONLY ?? "");

// With 99 resamples a test at 0.05 is exact, if less powerful.
const NULL_RESAMPLES = 99;

async function load(name) {
  const path = shared("cohorts", name);
  const {people, nodes, study} = await openCohort(await readStudy(diskFiles, path));
  const networks = await completeNetworks(path);
  const systems = encode(nodes.map(({system}) => system)).codes;
  return {networks, systems, people: networks.length === people.length ? people : undefined, variance: study.variance};
}

/** Every level's verdict on the design's leading contrast. `size` is the nodes of a study that would be resampled alike. */
function test({networks, systems, design, size = systems.length, usual}, seed, resamples) {
  const {asked, weights} = readDesign(design, networks.length);
  const {name: contrast, model, unit} = asked.find(({leads}) => leads);
  const tests = testNetworks(planFor(model, weights, size), networks, weights, {
    seed,
    contrast,
    thresholds: [3.1],
    resamples,
    unit
  });
  const cells = partition(systems);
  const byScan = networks.map((network) => cellValues(network, cells, usual));
  const across = (values) => testValues({seed, contrast, model, values, weights});
  return {
    ...tests,
    whole: across([Float64Array.from(networks, (network) => meanEdge(network, usual))]),
    cells: across(cells.cells.map((_, cell) => Float64Array.from(byScan, (own) => own[cell])))
  };
}

const COLUMNS = {
  "Mean edge": ["whole", "p"],
  "Cells, BH": ["cells", "q_bh"],
  Nodes: ["nodes", "p_fwer"],
  Extent: ["subnetworks", "p_fwer"],
  Intensity: ["subnetworks", "p_intensity"],
  "Max-t": ["connections", "p_fwer"],
  TFNBS: ["connections", "p_tfnbs"],
  "Resampled FDR": ["connections", "q_resampled"],
  "Student's BH": ["connections", "q_bh"]
};

/** Prints the share of runs in which each level finds anything. */
function rates(label, runs, resamples, draw) {
  if (!ONLY.test(label)) return;
  const found = range(runs).map((run) => {
    const result = test(draw(seededRandom(run, label)), run, resamples);
    return Object.values(COLUMNS).map(([level, p]) => +result[level].some((row) => row[p] <= 0.05));
  });
  printRow(label, ...found[0].map((_, column) => percent(mean(found, (run) => run[column]))));
}

const labels = (...sizes) => sizes.flatMap((size, group) => new Array(size).fill("abcd"[group]));
const pick = (items, random) => items[Math.floor(random() * items.length)];

/** People drawn independently from a cohort, each of whom departs from its mean `spread` times as far as they did. */
function population({networks, systems}, nodes = systems.length) {
  const kept = range(nodes).map((k) => Math.floor((k * systems.length) / nodes));
  const pool = networks.map((network) => submatrix(network, kept));
  const centre = average(pool);
  const person = (random, spread = 1) => {
    const network = pick(pool, random);
    return spread === 1 ? network : network.map((value, e) => centre[e] + spread * (value - centre[e]));
  };
  const groups =
    (sizes, spreads = []) =>
    (random) => ({
      networks: sizes.flatMap((size, group) => range(size).map(() => person(random, spreads[group]))),
      systems: encode(kept.map((node) => systems[node])).codes,
      design: {groups: labels(...sizes)}
    });
  return {centre, person, groups};
}

const heading = (title) => printHeader(title, ...Object.keys(COLUMNS));

const parts = {
  async shuffled() {
    heading("Labels shuffled");
    for (const name of ["nbs", "abide", "cobre", "ucla", "mice"]) {
      const {networks, systems, people, variance} = await load(name);
      const groups = people?.map(({group}) => group) ?? labels(networks.length >> 1, (networks.length + 1) >> 1);
      const names = Object.keys(people?.[0].covariates ?? {});
      const covariates = Object.fromEntries(names.map((name) => [name, people.map((one) => one.covariates[name])]));
      const draw = (random) => ({
        networks,
        systems,
        design: {groups: shuffler(random)([...groups]), covariates, variance}
      });
      rates(name === "mice" ? "mice, any of four groups" : name, RUNS, NULL_RESAMPLES, draw);
      if (name !== "mice") continue;
      rates("mice, 8 and 8", RUNS, NULL_RESAMPLES, (random) => ({
        networks: shuffler(random)([...networks]).slice(0, 16),
        systems,
        design: {groups: labels(8, 8)}
      }));
    }
  },

  async unequal() {
    heading("Drawn from cobre, unless named");
    const [cobre, mice] = [await load("cobre"), await load("mice")];
    const {groups, person, centre} = population(cobre);
    const row = (label, draw) => rates(label, RUNS, NULL_RESAMPLES, draw);
    const changed = (draw, change) => (random) => {
      const study = draw(random);
      return {...study, ...change(study, random)};
    };
    row("10 and 50", groups([10, 50]));
    row("10 and 50, the 10 with 1.25 times the SD", groups([10, 50], [1.25]));
    row("10 and 50, the 10 with twice the SD", groups([10, 50], [2]));
    row("10 and 50, the 50 with twice the SD", groups([10, 50], [1, 2]));
    row("20 and 60, the 20 with twice the SD", groups([20, 60], [2]));
    row("30 and 30, one with twice the SD", groups([30, 30], [2]));
    row("8 and 24 of 116 nodes of mice", population(mice, 116).groups([8, 24]));
    row(
      "20 and 30, a third lacking 12 nodes of one 24",
      changed(groups([20, 30]), ({networks}, random) => ({
        networks: networks.map((network) =>
          random() < 1 / 3 ? without(network, shuffler(random)(range(24)).slice(0, 12)) : network
        ),
        usual: centre
      }))
    );
    row(
      "30 families of two, ICC 0.5",
      changed(groups([24, 36]), ({networks, design}, random) => {
        const common = range(30).map(() => person(random));
        return {
          networks: networks.map((network, k) => network.map((value, e) => value + common[k >> 1][e])),
          design: {...design, family: range(60).map((k) => `f${k >> 1}`)}
        };
      })
    );

    heading("Score flips, 60 nodes");
    const large = (draw) => changed(draw, () => ({size: 400}));
    const sited = (draw) =>
      changed(large(draw), ({design}, random) => {
        const covariates = {age: design.groups.map(() => random())};
        return {design: {...design, covariates, site: design.groups.map(() => `s${pick(range(10), random)}`)}};
      });
    const [dense, sparse] = [population(cobre, 60), population(mice, 60)];
    row("100 and 100, with age and 10 sites", sited(dense.groups([100, 100])));
    row("120 and 480, the 120 with twice the SD, with age and 10 sites", sited(dense.groups([120, 480], [2])));
    row("120 and 480 of mice, with age and 10 sites", sited(sparse.groups([120, 480])));
  },

  async power() {
    heading("Planted in cobre");
    const {networks, systems, people} = await load("cobre");
    const n = systems.length;
    const deviations = edgeVariances(networks).map(Math.sqrt);
    const pairs = cross(range(n), range(n)).filter(([i, j]) => i < j);
    const cell = (random) => {
      const {a, b} = pick(partition(systems).cells, random);
      return pairs.filter(([i, j]) => Math.min(systems[i], systems[j]) === a && Math.max(systems[i], systems[j]) === b);
    };
    const tree = (random) => {
      const nodes = shuffler(random)(range(n)).slice(0, 31);
      return nodes.slice(1).map((node, k) => [node, pick(nodes.slice(0, k + 1), random)]);
    };
    const star = (random) => {
      const node = pick(range(n), random);
      return pairs.filter((pair) => pair.includes(node));
    };
    const plant = (choose, size) => (random) => {
      const groups = shuffler(random)(people.map(({group}) => group));
      const effect = new Float64Array(deviations.length);
      for (const pair of choose(random)) effect[packedIndex(...pair)] = size(random, deviations[packedIndex(...pair)]);
      const planted = networks.map((network, k) =>
        groups[k] === people[0].group ? network : network.map((value, e) => value + effect[e])
      );
      return {networks: planted, systems, design: {groups, reference: people[0].group}, effect};
    };
    const d = (size) => (_, deviation) => size * deviation;
    const row = (label, draw) => rates(label, RUNS / 4, 499, draw);
    row(
      "Nothing",
      plant(() => [], d(0))
    );
    row("A whole cell, d = 0.4", plant(cell, d(0.4)));
    row("30 connected edges, d = 0.8", plant(tree, d(0.8)));
    row("One node's edges, d = 0.5", plant(star, d(0.5)));
    row(
      "One cell with mixed signs, d = 0.8",
      plant(cell, (random, deviation) => (random() < 0.5 ? 0.8 : -0.8) * deviation)
    );

    printHeader("The stated smallest effect, planted in cobre", "Stated d", "Found");
    const {levels} = test(plant(() => [], d(0))(seededRandom(0, "stated")), 0, 5000);
    const clique = (random) => {
      const nodes = new Set(
        shuffler(random)(range(n)).slice(0, Math.ceil(0.5 + Math.sqrt(4 * levels.subnetworks.least_edges + 0.25)))
      );
      return pairs.filter((pair) => pair.every((node) => nodes.has(node))).slice(0, 2 * levels.subnetworks.least_edges);
    };
    const hasEffect = (effect, ...pair) => effect[packedIndex(...pair)] > 0;
    const targets = {
      connections: [
        (random) => [pick(pairs, random)],
        d(levels.connections.detectable_standardized),
        ({node_a, node_b}, effect) => hasEffect(effect, node_a, node_b)
      ],
      subnetworks: [clique, d(levels.subnetworks.detectable_standardized), ({direction}) => direction === "higher"],
      nodes: [
        star,
        () => levels.nodes.detectable,
        ({node}, effect) => sum(range(n), (other) => hasEffect(effect, node, other)) > 1
      ]
    };
    for (const [level, [choose, size, isPlanted]] of Object.entries(targets)) {
      const found = range(RUNS / 2).map((run) => {
        const study = plant(choose, size)(seededRandom(run, level));
        return +test(study, run, 499)[level].some((row) => row.p_fwer <= 0.05 && isPlanted(row, study.effect));
      });
      printRow(level, levels[level].detectable_standardized.toFixed(2), percent(mean(found)));
    }
  }
};

function without(network, nodes) {
  const copy = network.slice();
  for (const [node, other] of cross(nodes, range(packedOrder(network)))) copy[packedIndex(node, other)] = NaN;
  return copy;
}

for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[part]();
