import {cross} from "d3-array";
import {edgeTests as testEdges} from "../../stats/edge-test.js";
import {type Row, weightings} from "../../tables/schema.js";
import type {Analysis} from "../context.js";
import {fitAverages} from "../fits.js";
import {findSystems} from "../systems.js";

export async function edgeTests(analysis: Analysis): Promise<Row<"edge_tests">[]> {
  const {questions, cohort, ranks, pool} = analysis;
  const differences = questions.filter(({kind}) => kind === "difference");
  if (differences.length === 0) return [];
  const [fitOf, {partition, cells}] = [await fitAverages(analysis), await findSystems(analysis)];

  // Where every scan is trusted, the robust fits are the uniform ones.
  const fits = (rank: number) =>
    new Set(cross(cohort.groups, weightings, (group, weighting) => fitOf(group, weighting, rank)));
  const inputs = ranks.flatMap((rank) => Array.from(fits(rank), (fit) => ({fit, rank, partition})));
  const moments = await pool.run("Testing edges", "truncatedMoments", inputs);

  return cross(differences, weightings, ranks).flatMap(([{name: contrast, groups}, weighting, rank]) => {
    const [reference, other] = groups.map((group) => {
      const fit = fitOf(group, weighting, rank);
      return moments[inputs.findIndex((input) => input.fit === fit && input.rank === rank)];
    });
    return testEdges(reference, other, partition.cells).map(({difference, t, df, p, q_bh, q_by}, c) => {
      const {system_a, system_b} = cells[c];
      return {
        contrast,
        weighting,
        rank,
        system_a,
        system_b,
        edges: partition.cells[c].edges,
        difference,
        t,
        df,
        p,
        q_bh,
        q_by
      };
    });
  });
}
