// Fits and resamples each contrast at every node and every connection.
import {range} from "d3-array";
import type {Notice} from "../notice.js";
import {thresholdLadder} from "../stats/connections/components.js";
import {type EdgeSets, bySetApart, nodeSets, transposeInto} from "../stats/connections/edge-sets.js";
import {blockWidth, openFamily} from "../stats/connections/family.js";
import {type Fits, placeBlock} from "../stats/connections/fit.js";
import {type Allowance, type Plan, USUAL_RESAMPLES, afford, planFor} from "../stats/connections/plan.js";
import {BATCH, type Family, type Resampled, joinResampled, resamplings} from "../stats/connections/resample.js";
import type {Evidence} from "../stats/connections/chance.js";
import type {Question} from "../stats/subjects/design.js";
import {contrastLabel} from "../tables/labels.js";
import {type Analysis, keptStage, stage} from "./context.js";
import {findFooting} from "./findings.js";
import {shared, sharedBytes, sharesMemory} from "./scans/shelf.js";

const BLOCKS_BYTES = 2 ** 27;

/** How one contrast is tested. Without a plan, it is not tested even at the nodes. */
export interface Approach extends Allowance {
  question: Question;
  plan?: Plan;
}

export const chooseApproaches = stage(async (analysis): Promise<Approach[]> => {
  const {study, nodes} = analysis.cohort;
  const skip = (question: Question, reason: string) => ({question, resamples: 0, reason});
  if (study.omit.includes("connections") || analysis.questions.length === 0)
    return analysis.questions.map((question) => skip(question, "the study file omits them"));
  const {questions, weights} = await findFooting(analysis);
  return questions.map((question) => {
    const plan = planFor(question.model, weights, nodes.length);
    if (!plan) return skip(question, "the people who have weight are too few");
    return {question, plan, ...afford(plan, nodes.length, study.permutations)};
  });
});

export async function connectionNotices(analysis: Analysis): Promise<Notice[]> {
  return (await chooseApproaches(analysis)).flatMap(({question: {name}, plan, resamples, reason}): Notice[] => {
    if (!plan || !reason) return [];
    const subject = `Connections and subnetworks of ${contrastLabel(analysis.cohort.labels, name)}`;
    const outcome = resamples > 0 ? `are tested with ${resamples.toLocaleString("en")} resamples` : "are not tested";
    return [
      {level: resamples > 0 ? "info" : "warning", text: `${subject} ${outcome}, because ${reason}.`, contrast: name}
    ];
  });
}

/** For each set of edges, every scan's mean. */
export async function measureSets({store, pool}: Analysis, name: string, sets: EdgeSets): Promise<Float64Array[]> {
  const average = store.complete ? undefined : await store.mean();
  const byScan = await pool.run(
    name,
    "measureEdgeSets",
    store.scans.map((scan) => ({scan, sets, average}))
  );
  return bySetApart(byScan);
}

export const measureNodes = keptStage("node values", (analysis) =>
  measureSets(analysis, "Measuring nodes", nodeSets(analysis.cohort.nodes.length))
);

/** One for each approach, unless it is skipped. */
export const weighNodes = keptStage("node evidence", async (analysis): Promise<(Evidence | null)[]> => {
  const approaches = await chooseApproaches(analysis);
  const planned = approaches.filter(({plan}) => plan);
  if (planned.length === 0) return approaches.map(() => null);
  const {seed, permutations: resamples = USUAL_RESAMPLES} = analysis.cohort.study;
  const [{weights}, values] = [await findFooting(analysis), (await measureNodes(analysis)).map(shared)];
  const evidence = await analysis.pool.run(
    "Testing nodes",
    "weighNodes",
    planned.map(({plan, question: {name, unit}}) => [plan!, values, weights, {seed, contrast: name, resamples, unit}])
  );
  return approaches.map((approach) => evidence[planned.indexOf(approach)] ?? null);
});

/** One for each approach, unless it is skipped. They take turns, so that memory does not grow with the contrasts. */
export const weighConnections = keptStage("connection evidence", async (analysis): Promise<(Evidence | null)[]> => {
  const {seed, threshold} = analysis.cohort.study;
  const all: (Evidence | null)[] = [];
  for (const {question, plan, resamples} of await chooseApproaches(analysis)) {
    if (!plan || resamples === 0) {
      all.push(null);
      continue;
    }
    const options = {seed, contrast: question.name, thresholds: thresholdLadder(threshold)};
    const {family, fits} = openFamily(plan, analysis.store.length, options, sharedBytes);
    await fitFamily(analysis, family, fits);
    const nulls: Resampled[] = [];
    for (const one of resamplings(family, fits)) nulls.push(await resample(analysis, one, resamples));
    all.push({plan, fits, steps: family.steps, nulls, unit: question.unit});
  }
  return all;
});

async function fitFamily(analysis: Analysis, {plan, count, tiles}: Family, fits: Fits): Promise<void> {
  const {store, pool} = analysis;
  const {weights} = await findFooting(analysis);
  const width = blockWidth(weights.length);
  const advance = pool.stage("Fitting connections", count);
  // A few blocks are out at a time, in memory that the next few reuse.
  const blockBytes = 8 * Math.min(width, count) * weights.length;
  const together = Math.min(32, 8 * pool.jobs, Math.max(2 * pool.jobs, Math.floor(BLOCKS_BYTES / blockBytes)));
  const buffers: ArrayBuffer[] = [];
  for await (const {start: offset, rows} of store.bands()) {
    const starts = range(0, rows[0].length, width);
    while (starts.length > 0) {
      const inputs = starts.splice(0, together).map((start, k) => {
        const size = Math.min(width, rows[0].length - start);
        buffers[k] ??= sharedBytes(blockBytes);
        const values = transposeInto(new Float64Array(buffers[k], 0, size * rows.length), rows, start);
        return {plan, weights, values, start: offset + start, entries: count};
      });
      (await pool.map("fitConnections", inputs)).forEach((block, k) => {
        placeBlock(fits, tiles, block, inputs[k].start);
        advance(block.fits.p.length);
      });
    }
  }
}

async function resample({pool}: Analysis, family: Family, resamples: number): Promise<Resampled> {
  // Many shares keep every thread busy to the end, but each costs a little, and a copy of the tiles if they are not shared.
  const worthwhile = Math.ceil((family.tiles.length * resamples) / 2 ** 28);
  const shares = sharesMemory() ? Math.min(worthwhile, 16 * pool.jobs) : pool.jobs;
  const size = BATCH * Math.ceil(resamples / shares / BATCH);
  const inputs = range(0, resamples, size).map((first) => ({family, first, last: Math.min(resamples, first + size)}));
  return joinResampled(await pool.run("Resampling connections", "resampleConnections", inputs));
}
