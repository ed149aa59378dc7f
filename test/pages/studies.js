/** Small synthetic studies, one for each design that the pages must serve. */

import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {cross, range} from "d3-array";
import {tsvFormat} from "d3-dsv";
import {blockCohort} from "../support/cohort.js";
import {grid, normals} from "../support/matrices.js";
import {writeStudy} from "../support/write-study.js";

const SYSTEMS = ["Visual", "Motor", "Default", "Control"];
const NODES_EACH = 8;

/** Names that would run, format or escape if a page, a file name or a spreadsheet took them for more than text. */
export const awkward = {
  title: "<script>window.ran = 1</script> ${window.ran = 1} **A & B**",
  groups: ["=1+1", "<img src=x onerror='window.ran=1'>", "../${window.ran=1}"],
  systems: ["</text><script>window.ran=1</script>", "=SUM(A1)", "**bold** [x](y)", "2024"]
};

/** A block model. `effect` is added to every edge between the first two systems. */
function blockNetwork(normal, effect = 0) {
  const systemOf = (node) => Math.floor(node / NODES_EACH);
  const couplings = grid(SYSTEMS.length, SYSTEMS.length, (a, b) => (a === b ? 0.5 : 0.1) + 0.03 * normal());
  couplings[1][0] += effect;
  const noise = 0.08 * Math.exp(0.15 * normal());
  const n = SYSTEMS.length * NODES_EACH;
  const lower = grid(n, n, (i, j) => couplings[systemOf(i)][systemOf(j)] + noise * normal());
  return grid(n, n, (i, j) => (i === j ? 0 : lower[Math.max(i, j)][Math.min(i, j)]));
}

export function write(folder, people, {effectOf = () => 0, spoil = () => {}, systems = SYSTEMS, ...settings}) {
  const normal = normals("pages", settings.title);
  const networks = people.map((person) => blockNetwork(normal, effectOf(person)));
  spoil(networks);
  const atlas = systems && systems.flatMap((system) => Array(NODES_EACH).fill(system));
  const common = {ranks: [2, 6], shuffles: 20, omit: ["simulation"]};
  return writeStudy(folder, {networks, people, systems: atlas, ...common, ...settings});
}

function removeNode(network, node) {
  network.forEach((row, i) => (row[node] = network[node][i] = NaN));
}

/** Each writes its study into a folder, and returns the folder. */
export const studies = {
  /** One population, and no atlas. */
  alone: (folder) =>
    write(
      folder,
      range(12).map(() => ({})),
      {title: "One population", systems: null}
    ),

  /** The second group differs. Scan 0 is scaled down, 1 and 2 lack nodes, 3 lacks an edge, and 4 is one triangle. */
  threeGroups(folder) {
    const people = range(36).map((i) => ({group: awkward.groups[i % 3], fd: 0.1 + ((i * 7) % 11) / 50}));
    write(folder, people, {
      title: awkward.title,
      systems: awkward.systems,
      group: "group",
      compare: awkward.groups,
      motion: "fd",
      rank: 4,
      effectOf: ({group}) => (group === awkward.groups[1] ? 0.12 : 0),
      spoil(networks) {
        networks[0] = networks[0].map((row) => row.map((value) => value / 10));
        removeNode(networks[1], 5);
        removeNode(networks[1], 20);
        removeNode(networks[2], 5);
        networks[3][1][9] = networks[3][9][1] = NaN;
        networks[4] = networks[4].map((row, i) => row.map((value, j) => (j > i ? value : 0)));
      }
    });
    const normal = normals("pages", "places");
    const nodes = range(SYSTEMS.length * NODES_EACH).map((i) => {
      const [x, y, z] = [30, 40, 25].map((spread) => Math.round(spread * normal()));
      return {name: `=n${i}<b>`, system: awkward.systems[Math.floor(i / NODES_EACH)], x, y, z};
    });
    writeFileSync(join(folder, "nodes.tsv"), tsvFormat(nodes));
    return folder;
  },

  /** One cell falls with age. */
  predictor: (folder) =>
    write(
      folder,
      range(30).map((i) => ({age: 20 + 2 * i})),
      {title: "A predictor", predictor: "age", rank: 4, effectOf: ({age}) => -0.004 * (age - 50)}
    ),

  /** Everyone is scanned twice, and nothing changes. */
  paired: (folder) =>
    write(
      folder,
      range(28).map((i) => ({person: `p${i >> 1}`, visit: i % 2 ? "after" : "before"})),
      {title: "Before and after", group: "visit", compare: ["before", "after"], pair: "person", rank: 4}
    ),

  /** At three sites, one cell rises between visits in group 1 and falls in group 2. The last person has one visit. */
  crossover: (folder) =>
    write(
      folder,
      range(73).map((i) => ({
        person: `p${i >> 1}`,
        DX: 1 + ((i >> 1) % 2),
        visit: 1 + (i % 2),
        SITE_ID: `S${(i >> 2) % 3}`
      })),
      {
        title: "A crossover",
        group: "DX",
        compare: ["2", "1"],
        pair: "person",
        moderator: "visit",
        site: "SITE_ID",
        labels: {1: "autism", SITE_ID: "site", DX: "diagnosis"},
        rank: 4,
        ranks: [3, 4],
        effectOf: ({DX, visit}) => [0, [0, -0.05, 0.25], [0, 0.05, -0.05]][DX][visit]
      }
    ),

  /** Groups, a predictor and a covariate, and too many people to draw one by one. One cell differs by group. */
  crowd: (folder) =>
    write(
      folder,
      range(820).map((i) => ({group: i % 2 ? "b" : "a", age: 20 + ((i * 7) % 51), site: `site ${i % 3}`})),
      {
        title: "A crowd",
        group: "group",
        predictor: "age",
        covariates: ["site"],
        rank: 4,
        ranks: [3, 4],
        shuffles: 0,
        effectOf: ({group}) => (group === "b" ? 0.05 : 0)
      }
    ),

  /** As little as can be tested: two people in each group, and one system. */
  least: (folder) =>
    write(
      folder,
      range(4).map((i) => ({group: i % 2 ? "b" : "a"})),
      {title: "Four people", group: "group", systems: SYSTEMS.map(() => "Cortex"), rank: 2, ranks: [2, 2]}
    ),

  /** Each node is a system of its own, so no cell has two edges. */
  singletons: (folder) =>
    writeStudy(folder, {
      ...blockCohort({nodes: 8}),
      truth: undefined,
      systems: [..."ABCDEFGH"],
      group: "group",
      omit: ["simulation"]
    }),

  /** The last system's own edges are zero in everyone, and only two people have its edges with the first. */
  gaps: (folder) =>
    write(
      folder,
      range(16).map((i) => ({group: i % 2 ? "b" : "a"})),
      {
        title: "Gaps",
        group: "group",
        rank: 4,
        spoil(networks) {
          const last = range(3 * NODES_EACH, 4 * NODES_EACH);
          for (const [network, i, j] of cross(networks, last, last)) network[i][j] = 0;
          for (const [network, i, j] of cross(networks.slice(2), last, range(NODES_EACH)))
            network[i][j] = network[j][i] = NaN;
        }
      }
    )
};
