import {groups, sort} from "d3-array";
import type {Notice} from "../notice.js";
import {contrastLabel, groupPhrase, levelPhrase} from "../tables/labels.js";
import {MOST_DENOISED_NODES, POOLED} from "../tables/schema.js";
import {connectionNotices} from "./connection-evidence.js";
import {type Analysis, members, within} from "./context.js";
import {findFooting} from "./findings.js";
import {chooseRank} from "./rank.js";
import {findSystems, systemNotices} from "./systems.js";
import {subjects} from "./results/subjects.js";
import {weightSummary} from "./results/weights.js";
import {shapeNotices} from "./shape-notices.js";
import {comparedSets, weighScans} from "./weighting.js";

/** Each is asked in every run, so one that needs costly work first looks whether its tables are `wanted`. */
const finders: ((analysis: Analysis) => Notice[] | Promise<Notice[]>)[] = [
  flaggedScans,
  groupsApart,
  biasedWeights,
  unevenWeights,
  oddShapes,
  absentEdges,
  coarsePermutations,
  connectionNotices,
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
  const isRobust = analysis.cohort.study.weighting === "robust";
  return reasons.flatMap(([reason, byTrust]) =>
    byTrust.map(([weight, rows]): Notice => {
      const [subject, object] = rows.length === 1 ? ["1 scan is", "it"] : [`${rows.length} scans are`, "them"];
      const outcome = !weight
        ? `Every average still counts ${object}.`
        : `Robust weights give ${object} ${weight}${isRobust ? "" : ", but findings do not rest on those"}.`;
      const text = `${subject} flagged: ${reason}. ${outcome}`;
      return {level: "warning", text, people: rows.map(({id}) => id), caveat: !weight || !isRobust};
    })
  );
}

async function groupsApart(analysis: Analysis): Promise<Notice[]> {
  const {people, labels, moderatorLevels} = analysis.cohort;
  const {screenings, emptied} = await weighScans(analysis);
  const warn = (text: string): Notice => {
    return {level: "warning", text, advice: "Check that the groups were processed alike.", caveat: true};
  };
  const spared = comparedSets(analysis.cohort).flatMap((scans) => {
    const count = scans.filter((scan) => screenings[scan].spared).length;
    if (count === 0) return [];
    const {group, moderator} = people[scans[0]];
    const at = moderatorLevels ? ` (${levelPhrase(labels, labels.moderator!, `${moderator}`)})` : "";
    return warn(
      `Most scans of ${groupPhrase(labels, group ?? POOLED)}${at} are unlike the rest of the cohort, so they were screened against each other, which keeps the weight of ${count} of the ${scans.length}. A difference in acquisition or processing would look the same.`
    );
  });
  const equal = emptied.map((group) =>
    warn(`Robust weights would set aside nearly all of ${groupPhrase(labels, group)}, so they are left equal.`)
  );
  return [...spared, ...equal];
}

export function biasedWeights({cohort: {study}, questions}: Analysis): Notice[] {
  if (study.weighting !== "residual" || questions.length === 0) return [];
  const text =
    "Findings rest on the paper's weights, which go with the signal, so a group that is merely noisier can seem to differ.";
  const advice = "Leave `weighting` out, to rest them on robust weights.";
  return [{level: "warning", text, advice, caveat: true, key: "weighting"}];
}

async function oddShapes(analysis: Analysis): Promise<Notice[]> {
  const {wanted} = analysis;
  const concerned = wanted.length === 0 || wanted.includes("subject_tests") || wanted.includes("omnibus_tests");
  return concerned ? shapeNotices(analysis) : [];
}

async function unevenWeights(analysis: Analysis): Promise<Notice[]> {
  const rank = await chooseRank(analysis);
  const {labels, study} = analysis.cohort;
  const weights = (await weighScans(analysis)).of("residual", rank);
  const rows = await weightSummary(analysis, [rank]);
  return rows.flatMap(({population, weighting, scans, half_weight_scans: few, effective_size, group_p}) => {
    const notices: Notice[] = [];
    if (weighting === "residual" && few <= scans / 4) {
      const heaviest = sort(members(analysis, population), (scan) => -weights[scan]).slice(0, few);
      const whom = population === POOLED ? "all" : `${groupPhrase(labels, population)}'s`;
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
        text: `${which} differ by group (Kruskal–Wallis ${p}), so a difference between groups may partly reflect scan quality.`,
        caveat: weighting === study.weighting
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
  const counts = await analysis.kept.value("absent edges", async () => {
    const sums = await store.sums(names.map((name) => ({of: "presence", weights: within(analysis, name, everyone)})));
    return sums.map((presence) => presence.filter((scans) => scans === 0).length);
  });
  return names.flatMap((name, k): Notice[] => {
    const count = counts[k];
    const whom = name === POOLED ? "No scan" : `No scan of ${groupPhrase(cohort.labels, name)}`;
    const text = `${whom} has ${count} of the edges. In averages they take the pooled mean, or 0 where nobody has them.`;
    return count > 0 ? [{level: "warning", text}] : [];
  });
}

async function coarsePermutations(analysis: Analysis): Promise<Notice[]> {
  const {cells} = await findSystems(analysis);
  return (await findFooting(analysis)).questions.flatMap(({name, smallestP}): Notice[] => {
    const needed = Math.ceil((smallestP * cells.length) / 0.05 - 1e-9);
    const text = `With so few people, no cell of ${contrastLabel(analysis.cohort.labels, name)} can pass BH at 0.05 unless at least ${needed} pass together.`;
    return needed > 1 && needed <= cells.length ? [{level: "warning", text}] : [];
  });
}

function undenoised({cohort: {nodes, study}, wanted}: Analysis): Notice[] {
  if (nodes.length <= MOST_DENOISED_NODES || study.omit.includes("denoised")) return [];
  if (!wanted.some((name) => name === "networks" || name === "held_out")) return [];
  const text = `There is no denoised estimate above ${MOST_DENOISED_NODES.toLocaleString("en")} nodes, because it would take hours.`;
  return [{level: "warning", text}];
}
