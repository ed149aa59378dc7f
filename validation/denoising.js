// Estimates of a cohort's mean from k people, scored on the others: squared error over the plain mean's.
import {basename} from "node:path";
import {mean, range, sum} from "d3-array";
import {denoiseNetworks} from "../src/index.js";
import {leadingEigenpairs} from "../src/engine/linalg/eigen.js";
import {pack, unpack} from "../src/engine/linalg/packed.js";
import {truncate} from "../src/engine/stats/embedding.js";
import {average, completeNetworks, draw, edgeVariances, printHeader, printRow, studies} from "./common.js";

const DRAWS = 20;

const denoised = (networks) => pack(denoiseNetworks(networks.map(unpack)));

function lowRank(packed, rank) {
  return truncate(leadingEigenpairs(packed, rank), rank);
}

/** Edge-specific variances, first way: denoise on the scale where a rank-1 model of them is flat. */
function whitened(networks) {
  const scale = lowRank(edgeVariances(networks), 1).map((variance) => Math.sqrt(variance) || 1);
  return denoised(networks.map((network) => network.map((value, e) => value / scale[e]))).map(
    (value, e) => value * scale[e]
  );
}

/** Second way: where a rank-14 model says that an edge is quieter than usual, move back towards its own mean. */
function blended(networks, estimate) {
  const [plain, variances] = [average(networks), lowRank(edgeVariances(networks), 14)];
  const usual = mean(variances);
  return estimate.map((value, e) => value + Math.max(0, 1 - Math.max(0, variances[e]) / usual) * (plain[e] - value));
}

printHeader("Cohort", "k", "Rank-14 truncation", "`denoised`", "With whitening", "With blending");
for (const path of studies()) {
  const networks = await completeNetworks(path);
  for (const k of [5, 10, 20]) {
    const errors = range(DRAWS).map((seed) => {
      const {sample, error} = draw(networks, k, seed);
      const [plain, estimate] = [average(sample), denoised(sample)];
      return [plain, lowRank(plain, 14), estimate, whitened(sample), blended(sample, estimate)].map(error);
    });
    printRow(
      basename(path),
      k,
      ...range(1, 5).map((j) => (sum(errors, (row) => row[j]) / sum(errors, (row) => row[0])).toFixed(2))
    );
  }
}
