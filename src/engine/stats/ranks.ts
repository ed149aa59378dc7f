import {group, sum} from "d3-array";
import {chiSquareP} from "./distributions.js";

/** Ranks from 1, with ties sharing their mean rank. */
export function midranks(values: ArrayLike<number>): Float64Array {
  const order = new Uint32Array(values.length).map((_, i) => i).sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    do ++end;
    while (end < order.length && values[order[end]] === values[order[start]]);
    for (let k = start; k < end; ++k) ranks[order[k]] = (start + end + 1) / 2;
  }
  return ranks;
}

/** Spearman's correlation; null when either side is constant. */
export function spearman(x: ArrayLike<number>, y: ArrayLike<number>): number | null {
  const [a, b] = [centeredRanks(x), centeredRanks(y)];
  const scale = Math.sqrt(sum(a, (r) => r * r) * sum(b, (r) => r * r));
  return scale > 0 ? sum(a, (r, i) => r * b[i]) / scale : null;
}

/** The Kruskal–Wallis p-value, corrected for ties, from the χ² approximation. */
export function kruskalWallis(values: ArrayLike<number>, labels: readonly unknown[]): number {
  const ranks = centeredRanks(values);
  const groups = group(ranks, (_, i) => labels[i]);
  const between = sum(groups.values(), (members) => sum(members) ** 2 / members.length);
  return chiSquareP(((ranks.length - 1) * between) / sum(ranks, (r) => r * r), groups.size - 1);
}

function centeredRanks(values: ArrayLike<number>): Float64Array {
  return midranks(values).map((rank) => rank - (values.length + 1) / 2);
}
