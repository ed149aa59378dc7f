import {group} from "d3-array";
import type {NetworksOption} from "./networks.js";

/** The words that tell one run from another: BIDS's, HCP's, and run1. */
const RUN = /(?<=^|[/_. ])(?:(run-?|rest)\d+|(dir-)[a-z]+|LR|RL|AP|PA)(?=$|[/_. ])/gi;

/** For each set of options that differ only in their run, one that averages them. */
export function averagedRuns(options: NetworksOption[]): NetworksOption[] {
  const masked = ({pattern}: NetworksOption) => pattern.replace(RUN, (_, run = "", dir = "") => `${run}${dir}*`);
  const sets = group(options, (option) =>
    JSON.stringify([masked(option), option.input, option.variable, option.nodes])
  );
  return [...sets.values()]
    .filter((runs) => runs.length > 1 && runs[0].pattern.includes("{id}"))
    .map((runs) => ({
      ...runs[0],
      pattern: masked(runs[0]),
      paths: runs.flatMap(({paths}) => paths),
      people: Math.max(...runs.map(({people}) => people)),
      runs: "average"
    }));
}
