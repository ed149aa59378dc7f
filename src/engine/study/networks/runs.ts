import {range} from "d3-array";
import {packedIndex} from "../../linalg/packed.js";
import {refuse} from "../../problems.js";
import type {ScanSummary} from "./scan.js";
import {TURNED} from "./time-series.js";

/** Writes the mean of a person's prepared runs into `packed`. Each edge is averaged over the runs that have it. */
export async function averageRuns(
  runs: ((packed: Float64Array) => Promise<ScanSummary>)[],
  n: number,
  packed: Float64Array
): Promise<ScanSummary> {
  const [sums, counts] = [new Float64Array(packed.length), new Uint32Array(packed.length)];
  const all = [];
  for (const decode of runs) {
    all.push(await decode(packed));
    for (let e = 0; e < packed.length; ++e) {
      if (isNaN(packed[e])) continue;
      sums[e] += packed[e];
      ++counts[e];
    }
  }
  for (let e = 0; e < packed.length; ++e) packed[e] = sums[e] / counts[e];
  const summaries = all.filter(({absent}) => !absent);
  if (!summaries.length) return all[0];
  rejectUnlike(summaries);

  const missingNodes = range(n).filter((i) => isNaN(packed[packedIndex(i, i)]));
  const present = n - missingNodes.length;
  let [min, max, edges] = [Infinity, -Infinity, 0];
  for (let i = 1; i < n; ++i) {
    for (const value of packed.subarray(packedIndex(i, 0), packedIndex(i, i))) {
      if (isNaN(value)) continue;
      [min, max] = [Math.min(min, value), Math.max(max, value)];
      ++edges;
    }
  }
  const union = (key: "repairs" | "warnings") => [...new Set(summaries.flatMap((summary) => summary[key] ?? []))];
  const [first] = summaries;
  return {
    ...first,
    missingNodes,
    missingEdges: (present * (present - 1)) / 2 - edges,
    min,
    max,
    repairs: [
      ...union("repairs"),
      ...(summaries.length < all.length ? ["A run without data was left out of the average."] : [])
    ],
    warnings: union("warnings"),
    matchedBy: summaries.some(({matchedBy}) => matchedBy === "position") ? "position" : first.matchedBy,
    timePoints: first.timePoints && summaries.reduce((sum, {timePoints = 0}) => sum + timePoints, 0)
  };
}

function rejectUnlike(summaries: ScanSummary[]): void {
  if (new Set(summaries.flatMap(({scale}) => scale ?? [])).size > 1) {
    refuse(
      "By their diagonals, some of this person's runs are correlations and some are Fisher z.",
      "Make the pattern match one kind of file."
    );
  }
  if (new Set(summaries.map(({repairs}) => repairs.includes(TURNED))).size > 1) {
    refuse(
      "By their sizes, some of this person's runs have a row for each node and some a column.",
      "Check that each has every node, and save all with time down the rows."
    );
  }
}
