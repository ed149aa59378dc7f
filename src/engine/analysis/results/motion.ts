import {mean, median, nice, rollups, sum, tickStep} from "d3-array";
import type {Sum} from "../../linalg/edgewise.js";
import {studentP, studentQuantile} from "../../stats/distributions.js";
import {spearman} from "../../stats/ranks.js";
import {POOLED, type Row} from "../../tables/schema.js";
import {type Analysis, individuals, stage} from "../context.js";

const R_STEP = 0.025;

/** Each varying edge's Pearson correlation with motion, over the people who have both. */
const correlateWithMotion = stage(async (analysis) => {
  const {
    cohort: {people, nodes},
    store
  } = analysis;
  // One person's scans are not independent, so only the first with a motion value counts.
  const firsts = new Set(
    individuals(analysis, POOLED).map((scans) => scans.find((scan) => Number.isFinite(people[scan].motion)))
  );
  const has = Float64Array.from(people, (_, scan) => +firsts.has(scan));
  const center = mean(people, ({motion}) => motion);
  const motion = has.map((present, scan) => present && people[scan].motion! - center!);
  const edges = {r: [] as number[], scans: [] as number[], lengths: [] as number[]};
  if (sum(has) < 4) return {scans: 0, edges};

  const sums: Sum[] = [
    {of: "presence", weights: has},
    {of: "presence", weights: motion},
    {of: "presence", weights: motion.map((value) => value * value)},
    {of: "value", weights: has},
    {of: "square", weights: has},
    {of: "value", weights: motion}
  ];
  const [count, m, mm, x, xx, xm] = await store.sums(sums);
  for (let i = 0, e = 0; i < nodes.length; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) {
      const [edgeSpread, motionSpread] = [xx[e] - x[e] ** 2 / count[e], mm[e] - m[e] ** 2 / count[e]];
      if (count[e] < 4 || edgeSpread <= xx[e] * 1e-12 || motionSpread <= mm[e] * 1e-12) continue;
      edges.r.push(
        Math.max(-1, Math.min(1, (xm[e] - (x[e] * m[e]) / count[e]) / Math.sqrt(edgeSpread * motionSpread)))
      );
      edges.scans.push(count[e]);
      const [from, to] = [nodes[i].position, nodes[j].position];
      if (from && to) edges.lengths.push(Math.hypot(from[0] - to[0], from[1] - to[1], from[2] - to[2]));
    }
  }
  if (edges.lengths.length < edges.r.length) edges.lengths = [];
  return {scans: sum(has), edges};
});

export async function qcfc(analysis: Analysis): Promise<Row<"qcfc">[]> {
  const {scans, edges} = await correlateWithMotion(analysis);
  if (edges.r.length === 0) return [];
  const quartile = studentQuantile(0.75, scans - 2);
  const pOf = (r: number, df: number) => studentP(r * Math.sqrt(df / (1 - r * r)), df);
  return [
    {
      scans,
      edges: edges.r.length,
      median_absolute: median(edges.r, Math.abs)!,
      chance_absolute: quartile / Math.sqrt(quartile ** 2 + scans - 2),
      share_significant: mean(edges.r, (r, k) => +(pOf(r, edges.scans[k] - 2) < 0.05))!,
      distance_rho: edges.lengths.length > 0 ? spearman(edges.r, edges.lengths) : null
    }
  ];
}

export async function qcfcBins(analysis: Analysis): Promise<Row<"qcfc_bins">[]> {
  const {r, lengths} = (await correlateWithMotion(analysis)).edges;
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const step = longest > 0 ? tickStep(...nice(0, longest, 30), 30) : 0;
  const bins = rollups(
    r,
    ({length}) => length,
    (_, k) => step && Math.floor(lengths[k] / step),
    (value) => Math.min(1 / R_STEP - 1, Math.floor(value / R_STEP))
  );
  const round = (value: number) => Number(value.toPrecision(12));
  return bins
    .sort(([a], [b]) => a - b)
    .flatMap(([far, counts]) =>
      counts
        .sort(([a], [b]) => a - b)
        .map(([bin, edges]) => ({
          distance_low: step ? round(far * step) : null,
          distance_high: step ? round((far + 1) * step) : null,
          r_low: round(bin * R_STEP),
          r_high: round((bin + 1) * R_STEP),
          edges
        }))
    );
}
