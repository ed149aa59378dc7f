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
  const shuffledGroup = (order: number[], group: string) => {
    const dealt = Float64Array.from(cohort.people, (person) => +(person.group === group));
    rows.forEach((scans, row) => {
      for (const scan of scans) dealt[scan] = +(cohort.people[rows[order[row]][0]].group === group);
    });
    const own = weights.map((weight, scan) => weight * dealt[scan]);
    // A shuffle may deal a small group nothing but scans that were set aside.
    return own.some((weight) => weight > 0) ? own : dealt;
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
