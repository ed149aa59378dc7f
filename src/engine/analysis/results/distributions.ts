// Each group's spread of values where a reader may look, as percentiles, so that no row is about one person.
import {cross, mean, quantileSorted, range, sort} from "d3-array";
import {packedIndex} from "../../linalg/packed.js";
import {type Edge, components, thresholdLadder} from "../../stats/connections/components.js";
import {edgeSets} from "../../stats/connections/edge-sets.js";
import type {Question} from "../../stats/subjects/design.js";
import type {Cohort, Person} from "../../study/cohort.js";
import {columnLabel, groupLabel, levelPhrase} from "../../tables/labels.js";
import type {Row} from "../../tables/schema.js";
import {FEWEST_SUMMARISED, SUMMARISED_CONNECTIONS, SUMMARISED_SUBNETWORKS} from "../../tables/schemas/connections.js";
import {chooseApproaches, measureNodes, measureSets} from "../connection-evidence.js";
import type {Analysis} from "../context.js";
import {findFooting} from "../findings.js";
import {judgeContrasts} from "./connection-tests.js";

type Place = Pick<Row<"distributions">, "level" | "node_a" | "node_b" | "threshold" | "subnetwork">;

interface Population {
  name: string;
  has(person: Person): boolean;
}

const NOWHERE = {node_a: null, node_b: null, threshold: null, subnetwork: null};

export async function distributions(analysis: Analysis): Promise<Row<"distributions">[]> {
  const {cohort} = analysis;
  const planned = (await chooseApproaches(analysis)).filter(({plan}) => plan);
  if (planned.length === 0) return [];
  const [{weights}, ofNodes] = [await findFooting(analysis), await measureNodes(analysis)];
  const chosen = (await judgeContrasts(analysis)).flatMap(({question, tests}) =>
    choosePlaces(tests, cohort.study.threshold).map((one) => ({contrast: question.name, ...one}))
  );
  const sets = edgeSets(chosen.map(({edges}) => edges.map(({node_a, node_b}) => packedIndex(node_a, node_b))));
  const ofChosen = chosen.length > 0 ? await measureSets(analysis, "Measuring subnetworks", sets) : [];

  return planned.flatMap(({question}) => {
    const unused = new Set(question.unused);
    const used = range(weights.length).filter((scan) => weights[scan] > 0 && !unused.has(scan));
    const populations = populationsOf(question, cohort, used).map(({name, has}) => {
      const scans = used.filter((scan) => has(cohort.people[scan]));
      return {name, scans};
    });
    const rowsAt = (place: Place, values: Float64Array) =>
      populations.flatMap(({name, scans}) => {
        const present = scans.filter((scan) => !Number.isNaN(values[scan]));
        if (new Set(present.map((scan) => cohort.people[scan].pair ?? scan)).size < FEWEST_SUMMARISED) return [];
        return {contrast: question.name, ...place, population: name, ...summarise(present.map((scan) => values[scan]))};
      });
    return [
      ...ofNodes.flatMap((values, node) => rowsAt({level: "nodes", ...NOWHERE, node_a: node}, values)),
      ...chosen.flatMap(({contrast, place}, k) => (contrast === question.name ? rowsAt(place, ofChosen[k]) : []))
    ];
  });
}

function choosePlaces(tests: readonly Edge[], thresholds: number[]): {place: Place; edges: Edge[]}[] {
  const strongest = sort(tests, ({t}) => -Math.abs(t)).slice(0, SUMMARISED_CONNECTIONS);
  return [
    ...strongest.map((edge) => ({
      place: {level: "connections", ...NOWHERE, node_a: edge.node_a, node_b: edge.node_b},
      edges: [edge]
    })),
    ...thresholdLadder(thresholds).flatMap((threshold) =>
      components(tests, threshold)
        .slice(0, SUMMARISED_SUBNETWORKS)
        .map(({edges}, k) => ({place: {level: "subnetworks", ...NOWHERE, threshold, subnetwork: k + 1}, edges}))
    )
  ];
}

/** Every combination of the levels that a contrast compares, where a column of numbers has its thirds for levels. */
function populationsOf(
  {groups, predictor, moderator}: Question,
  {people, labels}: Cohort,
  used: number[]
): Population[] {
  const thirds = (column: string, value: (person: Person) => number): Population[] => {
    const sorted = sort(used.map((scan) => value(people[scan])));
    const [low, high] = [1 / 3, 2 / 3].map((share) => quantileSorted(sorted, share)!);
    // Ties stay together, and where they span the middle they are it.
    const third = (x: number) => (low === high ? 1 + Math.sign(x - low) : x <= low ? 0 : x < high ? 1 : 2);
    return ["low", "middle", "high"].map((name, k) => ({
      name: `${name} ${columnLabel(labels, column)}`,
      has: (person) => third(value(person)) === k
    }));
  };
  const factors = [
    groups.map((group): Population => ({name: groupLabel(labels, group), has: (person) => person.group === group})),
    predictor === undefined ? [] : thirds(predictor, (person) => person.predictor!),
    moderator?.levels.length === 0
      ? thirds(moderator.column, (person) => person.moderator as number)
      : (moderator?.levels ?? []).map((level): Population => ({
          name: levelPhrase(labels, moderator!.column, level),
          has: (person) => person.moderator === level
        }))
  ];
  return factors
    .filter(({length}) => length > 0)
    .reduce((all, levels) =>
      cross(all, levels, (a, b) => ({name: `${a.name}, ${b.name}`, has: (person) => a.has(person) && b.has(person)}))
    );
}

function summarise(unsorted: number[]) {
  const values = Array.from(Float64Array.from(unsorted).sort());
  const [p10, p25, median, p75, p90] = [0.1, 0.25, 0.5, 0.75, 0.9].map((share) => quantileSorted(values, share)!);
  return {scans: values.length, mean: mean(values)!, p10, p25, median, p75, p90};
}
