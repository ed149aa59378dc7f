import {cross} from "d3-array";
import {edgeTests} from "../../stats/edge-test.js";
import type {Question} from "../../stats/subjects/design.js";
import type {Analysis} from "../context.js";
import {chooseRank} from "../rank.js";
import {findSystems} from "../systems.js";

/** The paper's test between two groups: for each order of their labels, every cell's BH-adjusted p. */
export async function shuffleEdges(
  analysis: Analysis,
  {model: {rows}, groups}: Question,
  orders: number[][],
  weights: Float64Array,
  advance: (count: number) => void
): Promise<number[][]> {
  const {store, pool, cohort} = analysis;
  const [rank, {partition}] = [await chooseRank(analysis), await findSystems(analysis)];
  const membership = new Map(
    groups.map((group) => [group, Float64Array.from(cohort.people, (person) => +(person.group === group))])
  );
  const rowOf = new Int32Array(weights.length).fill(-1);
  rows.forEach((scans, row) => scans.forEach((scan) => (rowOf[scan] = row)));
  const firstScans = Int32Array.from(rows, ([scan]) => scan);
  const shuffledGroup = (order: number[], group: string) => {
    const isMember = membership.get(group)!;
    const [dealt, own] = [isMember.slice(), new Float64Array(weights.length)];
    let total = 0;
    for (let scan = 0; scan < own.length; ++scan) {
      if (rowOf[scan] >= 0) dealt[scan] = isMember[firstScans[order[rowOf[scan]]]];
      total += own[scan] = weights[scan] * dealt[scan];
    }
    // A shuffle may deal a small group nothing but scans that were set aside.
    return total > 0 ? own : dealt;
  };
  const moments = await store.withAverages(
    cross(orders, groups),
    ([order, group]) => [shuffledGroup(order, group)],
    (batch) =>
      pool.map(
        "shuffledMoments",
        batch.map(({averages: [average]}) => ({average, rank, partition})),
        (count) => advance(count / 2)
      )
  );
  return orders.map((_, k) => edgeTests(moments[2 * k], moments[2 * k + 1], partition.cells).map(({q_bh}) => q_bh));
}
