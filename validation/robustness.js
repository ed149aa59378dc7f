// The robust average of 20 real scans, 2 of them spoiled, against the plain mean of the 18 good ones.
import {basename} from "node:path";
import {deviation, mean, range, shuffler, sum} from "d3-array";
import {randomNormal} from "d3-random";
import {screenNetworks} from "../src/index.js";
import {packedIndex, packedOrder, submatrix, unpack} from "../src/engine/linalg/packed.js";
import {seededRandom} from "../src/engine/stats/random.js";
import {inverseVarianceWeights, residualVariances} from "../src/engine/stats/weights.js";
import {average, completeNetworks, draw, percent, printHeader, printRow, studies} from "./common.js";

const DRAWS = 40;

const spoilers = {
  "none spoiled": (network) => network,
  "noise of 3 SD": (network, random) => {
    const noise = randomNormal.source(random)(0, 3 * deviation(network));
    return network.map((value) => value + noise());
  },
  "× 10": (network) => network.map((value) => value * 10),
  "+ 1": (network) => network.map((value) => value + 1),
  "another node order": (network, random) => submatrix(network, shuffler(random)(range(packedOrder(network)))),
  "× 0.1": (network) => network.map((value) => value / 10)
};

/** As reading a spoiled file would leave it. */
function withoutDiagonal(network) {
  for (let i = packedOrder(network) - 1; i >= 0; --i) network[packedIndex(i, i)] = 0;
  return network;
}

printHeader(
  "Cohort",
  "The 2 scans",
  "Plain mean",
  "Paper's weights",
  "Robust",
  "Spoiled flagged",
  "Good flagged",
  "Lost weight unflagged"
);
for (const path of studies()) {
  const networks = await completeNetworks(path);
  const draws = range(DRAWS).map((seed) => draw(networks, 20, seed));
  for (const [label, spoil] of Object.entries(spoilers)) {
    const spoiled = label === "none spoiled" ? 0 : 2;
    const results = draws.map(({sample, error}, seed) => {
      const random = seededRandom(seed, label);
      const scans = sample.map((network, s) => (s < spoiled ? withoutDiagonal(spoil(network, random)) : network));
      const screened = screenNetworks(scans.map(unpack));
      const paper = inverseVarianceWeights(scans.map((network) => residualVariances(network, 14)[13]));
      const errors = [undefined, paper, screened.map(({trust}) => trust)].map((weights) =>
        error(average(scans, weights))
      );
      return {errors, best: error(average(sample.slice(spoiled))), screened};
    });
    const ratios = range(3).map((k) =>
      (sum(results, ({errors}) => errors[k]) / sum(results, ({best}) => best)).toFixed(2)
    );
    const flagged = (from, to) =>
      mean(
        results.flatMap(({screened}) => screened.slice(from, to)),
        ({fault}) => +(fault !== null)
      );
    const silent = sum(results, ({screened}) => sum(screened, ({trust, fault}) => +(trust < 0.5 && fault === null)));
    printRow(
      basename(path),
      label,
      ...ratios,
      spoiled ? percent(flagged(0, spoiled)) : "",
      percent(flagged(spoiled)),
      silent
    );
  }
}
