// Null cohorts drawn from a study's real scans, for the pitfalls that lie in the weights or in the mean edge.
import {range} from "d3-array";
import {randomNormal} from "d3-random";
import {medianInto} from "../src/engine/linalg/edgewise.js";
import {packedIndex, packedOrder} from "../src/engine/linalg/packed.js";
import {cellValues, partition} from "../src/engine/stats/cells.js";
import {seededRandom} from "../src/engine/stats/random.js";
import {profile, screen} from "../src/engine/stats/robust.js";
import {meanEdge} from "../src/engine/stats/subjects/relative.js";
import {inverseVarianceWeights, residualVariances} from "../src/engine/stats/weights.js";
import {encode} from "../src/library/input.js";
import {average, completeScans} from "./common.js";
import {designOf, groups} from "./null-designs.js";

// Each real scan is altered this many times, so that added noise averages out.
const COPIES = 8;

export const alterations = {
  noisier: (value, _, normal) => value + 0.15 * normal(),
  variable: (value, usual) => usual + 1.5 * (value - usual),
  shifted: (value) => value + 0.1,
  scaled: (value) => value * 1.3
};

/** For the study's reference group: a function that gives the null cohorts of an alteration, a size and a weighting. */
export async function scanNulls(path) {
  const {cohort, scans} = await completeScans(path);
  const networks = scans.filter(({group}) => group === cohort.groups[0]).map(({network}) => network);
  const parts = partition(encode(cohort.nodes.map(({system}) => system)).codes);
  const [usual, typical] = [average(networks), new Float64Array(networks[0].length)];
  medianInto(typical, networks, [0, typical.length]);
  const {rank} = cohort.study;
  const measure = (network) => ({
    cells: cellValues(network, parts),
    mean: meanEdge(network),
    profile: profile(network, typical),
    variance: residualVariances(network, rank)[rank - 1]
  });
  const plain = networks.map(measure);

  return (alteration) => {
    const altered = range(alteration === "noisier" ? COPIES : 1).flatMap((copy) =>
      networks.map((network, s) => {
        // Noise comes in pairs of opposite sign, so that the altered scans' mean is exactly the plain ones'.
        const random = randomNormal.source(seededRandom(copy >> 1, s))();
        const noise = () => (copy % 2 ? -random() : random());
        const own = network.map((value, e) => alterations[alteration](value, usual[e], noise));
        for (let i = packedOrder(own) - 1; i >= 0; --i) own[packedIndex(i, i)] = 0;
        return measure(own);
      })
    );
    return (size, weighting) => (run) => {
      const random = seededRandom(run, "scans");
      const people = groups(size, size)();
      const drawn = people
        .map(({group}) => (group === "a" ? plain : altered))
        .map((pool) => pool[Math.floor(random() * pool.length)]);
      const weights =
        weighting === "residual"
          ? inverseVarianceWeights(drawn.map(({variance}) => variance))
          : screen(
              drawn.map(({profile}) => profile),
              [range(size), range(size, 2 * size)]
            ).map(({trust}) => trust);
      const values = parts.cells.map((_, cell) => Float64Array.from(drawn, ({cells}) => cells[cell]));
      return {design: designOf(people), values, weights, weighting, means: Float64Array.from(drawn, ({mean}) => mean)};
    };
  };
}
