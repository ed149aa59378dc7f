import {groups, sort} from "d3-array";
import type {Notice} from "../notice.js";
import {MOST_DENOISED_NODES, POOLED} from "../tables/schema.js";
import {type Analysis, denoises, members, within} from "./context.js";
import {findFooting} from "./findings.js";
import {chooseRank} from "./rank.js";
import {findSystems, systemNotices} from "./systems.js";
import {subjects} from "./results/subjects.js";
import {weightSummary} from "./results/weights.js";
import {weighScans} from "./weighting.js";

/** Each is asked in every run, so one that needs costly work first looks whether its tables are `wanted`. */
const finders: ((analysis: Analysis) => Notice[] | Promise<Notice[]>)[] = [
  flaggedScans,
  unevenWeights,
  absentEdges,
  coarsePermutations,
  systemNotices,
  undenoised
];

/** What the numbers show that a reader must not miss. */
export async function warnings(analysis: Analysis): Promise<Notice[]> {
  const all: Notice[] = [];
  for (const find of finders) all.push(...(await find(analysis)));
  return all;
}

async function flaggedScans(analysis: Analysis): Promise<Notice[]> {
  const flagged = (await subjects(analysis)).filter(({flag}) => flag);
  const reasons = groups(
    flagged,
    ({flag}) => flag.replace(/ \(\d[^)]*\)/g, ""),
    ({trust}) => (trust === 0 ? "no weight" : trust < 0.5 ? "under half the usual weight" : undefined)
  );
  const notices = reasons.flatMap(([reason, byTrust]) =>
    byTrust.map(([weight, rows]): Notice => {
      const [subject, object] = rows.length === 1 ? ["1 scan is", "it"] : [`${rows.length} scans are`, "them"];
      const outcome = weight ? `Robust weights give ${object} ${weight}.` : `Every average still counts ${object}.`;
      return {level: "warning", text: `${subject} flagged: ${reason}. ${outcome}`, people: rows.map(({id}) => id)};
    })
  );
  for (const group of (await weighScans(analysis)).emptied) {
    const text = `Robust weights would set aside nearly all of the group ${group}, so they are left equal. Check that the groups were processed alike.`;
    notices.push({level: "warning", text});
  }
  return notices;
}

async function unevenWeights(analysis: Analysis): Promise<Notice[]> {
  const rank = await chooseRank(analysis);
  const weights = (await weighScans(analysis)).of("residual", rank);
  const rows = await weightSummary(analysis, [rank]);
  return rows.flatMap(({population, weighting, scans, half_weight_scans: few, effective_size, group_p}) => {
    const notices: Notice[] = [];
    if (weighting === "residual" && few <= scans / 4) {
      const heaviest = sort(members(analysis, population), (scan) => -weights[scan]).slice(0, few);
      const whom = population === POOLED ? "all" : `the ${population} group's`;
      notices.push({
        level: "warning",
        text: `Under the paper's weights, ${few} of ${whom} ${scans} scans ${few === 1 ? "holds" : "hold"} more than half of the weight (effective sample size ${effective_size.toFixed(1)}). Check their scale, and that the rank is well below their number of nodes.`,
        people: heaviest.map((scan) => analysis.cohort.people[scan].id)
      });
    }
    if (group_p !== null && group_p < 0.05) {
      const which = weighting === "residual" ? "The paper's weights" : "Robust weights";
      const p = group_p < 0.001 ? "p < 0.001" : `p = ${group_p.toPrecision(2)}`;
      notices.push({
        level: "warning",
        text: `${which} differ by group (Kruskal–Wallis ${p}), so a difference between groups may partly reflect scan quality.`
      });
    }
    return notices;
  });
}

async function absentEdges(analysis: Analysis): Promise<Notice[]> {
  const {store, cohort} = analysis;
  if (store.complete) return [];
  const names = cohort.groups.length > 0 ? cohort.groups : [POOLED];
  const everyone = new Float64Array(cohort.people.length).fill(1);
  const presence = await store.sums(names.map((name) => ({of: "presence", weights: within(analysis, name, everyone)})));
  return names.flatMap((name, k): Notice[] => {
    const count = presence[k].filter((scans) => scans === 0).length;
    const whom = name === POOLED ? "No scan" : `No scan of the group ${name}`;
    const text = `${whom} has ${count} of the edges. In averages they take the pooled mean, or 0 where nobody has them.`;
    return count > 0 ? [{level: "warning", text}] : [];
  });
}

async function coarsePermutations(analysis: Analysis): Promise<Notice[]> {
  const {cells} = await findSystems(analysis);
  return (await findFooting(analysis)).questions.flatMap(({name, smallestP}): Notice[] => {
    const needed = Math.ceil((smallestP * cells.length) / 0.05 - 1e-9);
    const text = `With so few people, no cell of ${name} can pass BH at 0.05 unless at least ${needed} pass together.`;
    return needed > 1 && needed <= cells.length ? [{level: "warning", text}] : [];
  });
}

function undenoised(analysis: Analysis): Notice[] {
  if (denoises(analysis) || !analysis.wanted.some((name) => name === "networks" || name === "held_out")) return [];
  const text = `There is no denoised estimate above ${MOST_DENOISED_NODES.toLocaleString("en")} nodes, because it would take hours.`;
  return [{level: "warning", text}];
}
