import {cross, cumsum, mean, range, rollup, sum} from "d3-array";
import {kruskalWallis, spearman} from "../../stats/ranks.js";
import {effectiveSize, normalize} from "../../stats/weights.js";
import {POOLED, type Row} from "../../tables/schema.js";
import {type Analysis, individuals, members, populations, whose} from "../context.js";
import {weighScans} from "../weighting.js";

const UNEVEN = ["residual", "robust"] as const;

export async function weights(analysis: Analysis): Promise<Row<"weights">[]> {
  const {of} = await weighScans(analysis);
  const {readings, cohort, ranks} = analysis;
  return cross(UNEVEN, ranks).flatMap(([weighting, rank]) => {
    const pooled = normalize(of(weighting, rank));
    const totals = rollup(pooled, sum, (_, scan) => cohort.people[scan].group);
    return readings.map(({variances}, scan) => {
      const {id, group} = whose(analysis, scan);
      const weight = pooled[scan] / totals.get(cohort.people[scan].group)!;
      return {id, group, weighting, rank, variance: variances[rank - 1], weight, pooled_weight: pooled[scan]};
    });
  });
}

export async function weightSummary(analysis: Analysis, ranks = analysis.ranks): Promise<Row<"weight_summary">[]> {
  const {of} = await weighScans(analysis);
  const {people, groups} = analysis.cohort;
  return populations(analysis).flatMap((population) => {
    const scans = members(analysis, population);
    const moving = range(scans.length).filter((k) => Number.isFinite(people[scans[k]].motion));
    const motion = moving.map((k) => people[scans[k]].motion!);
    const summarize = (all: Float64Array) => {
      const own = normalize(new Float64Array(scans.length).map((_, k) => all[scans[k]]));
      return {
        scans: scans.length,
        effective_size: effectiveSize(own),
        half_weight_scans: 1 + cumsum(own.toSorted().reverse()).findIndex((share) => share > 0.5 + 1e-12),
        motion_rho:
          moving.length > 2
            ? spearman(
                moving.map((k) => own[k]),
                motion
              )
            : null,
        group_p: population === POOLED && groups.length > 1 ? groupP(analysis, all) : null
      };
    };
    // Robust weights are the same at every rank.
    const robust = summarize(of("robust", 0));
    return cross(UNEVEN, ranks, (weighting, rank) => {
      return {population, weighting, rank, ...(weighting === "robust" ? robust : summarize(of(weighting, rank)))};
    });
  });
}

/** A person's repeated scans in one group count once. */
function groupP(analysis: Analysis, weights: Float64Array): number {
  const rows = analysis.cohort.groups.flatMap((group) =>
    individuals(analysis, group).map((scans) => ({group, weight: mean(scans, (scan) => weights[scan])!}))
  );
  return kruskalWallis(
    rows.map(({weight}) => weight),
    rows.map(({group}) => group)
  );
}
