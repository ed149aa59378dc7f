import {range, shuffler, sort, sum} from "d3-array";
import {randomNormal} from "d3-random";
import {packedIndex, submatrix, type Packed} from "../src/engine/linalg/packed.js";
import {outerSum} from "../src/engine/linalg/products.js";
import {seededRandom} from "../src/engine/stats/random.js";
import type {ExampleNode} from "./atlas.js";
import {exampleBrain, type Brain} from "./model.js";
import type {ExamplePerson} from "./people.js";

/** One person's Pearson correlations, with their scan's fault if it has one. */
export function exampleScan(seed: number, atlas: ExampleNode[], person: ExamplePerson): Packed {
  const random = seededRandom(seed, "example", "scan", person.id);
  // Volumes with motion are censored, so the correlations of a restless person are noisier.
  const volumes = Math.round(240 * Math.exp(-2.4 * person.motion));
  const normal = randomNormal.source(random)();
  const network = correlations(timeSeries(exampleBrain(seed, atlas, person), volumes, normal));
  const nodes = range(atlas.length);
  if (person.fault === "very noisy") return network.map((r) => Math.tanh(Math.atanh(r) + 0.15 * normal()));
  if (person.fault === "node order") return submatrix(network, shuffler(random)(nodes));
  if (person.fault === "missing nodes") {
    const lowest = sort(nodes, (i) => atlas[i].position[2]).slice(0, atlas.length / 4);
    for (const i of lowest) for (const j of nodes) network[packedIndex(i, j)] = NaN;
  }
  return network;
}

function timeSeries(brain: Brain, volumes: number, normal: () => number): Float64Array[] {
  const mix = (loadings: number[], sources: Float64Array[]) => {
    const series = new Float64Array(volumes);
    const rest = Math.sqrt(1 - sum(loadings, (loading) => loading ** 2));
    for (let t = 0; t < volumes; ++t) series[t] = rest * normal();
    loadings.forEach((loading, k) => {
      for (let t = 0; t < volumes; ++t) series[t] += loading * sources[k][t];
    });
    return series;
  };
  const brainWide = brain.systems[0].map(() => mix([], []));
  const spatial = brain.nodes[0].shared.map(() => mix([], []));
  const systems = brain.systems.map((loadings) => mix(loadings, brainWide));
  return brain.nodes.map(({system, own, shared}) => mix([own, ...shared], [systems[system], ...spatial]));
}

/** The sum over volumes of each volume's outer product, once every series has mean 0 and length 1. */
function correlations(series: Float64Array[]): Packed {
  const volumes = Array.from(series[0], () => new Float64Array(series.length));
  series.forEach((values, i) => {
    let [total, squares] = [0, 0];
    for (let t = 0; t < values.length; ++t) {
      total += values[t];
      squares += values[t] ** 2;
    }
    const mean = total / values.length;
    const length = Math.sqrt(squares - total * mean);
    for (let t = 0; t < values.length; ++t) volumes[t][i] = (values[t] - mean) / length;
  });
  const network = outerSum(new Float64Array(volumes.length).fill(1), volumes);
  for (let i = 0; i < series.length; ++i) network[packedIndex(i, i)] = 1;
  return network;
}
