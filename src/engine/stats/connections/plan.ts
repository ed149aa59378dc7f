// How one model is resampled at many outcomes, and how often that can be afforded.
import {group, range, sort, sum} from "d3-array";
import {packedLength} from "../../linalg/packed.js";
import {estimateEffects} from "../subjects/effects.js";
import {type Model, independentUnits, observe} from "../subjects/model.js";
import {scoreVectors} from "../subjects/vectors.js";

export const USUAL_RESAMPLES = 5000;
const FEWEST_RESAMPLES = 1000;

const MOST_NODES = 1000;
const MOST_BYTES = 2 ** 29;

// Work is counted in passes over one person's value of one outcome, of which a core does about 25 billion a second.
const LIGHT_WORK = 5e10;
const USUAL_WORK = 2.5e11;
const MOST_WORK = 1e13;
/** Finding the components costs this for each edge, and drawing a resample as much as this many more edges. */
const SWEEP_WORK = 100;
const DRAW_WORK = 200;

/** Plain data, so that it can cross to a worker thread. */
export interface Plan {
  /** Rows without weight are left out of its blocks. */
  model: Model;
  /** Of the model's rows. */
  weights: Float64Array;
  /** The degrees of freedom with nothing missing and equal variances. */
  evenDf: number;
  /** Which kernel serves: `groups` is a short cut for `refit`, where there are two groups and nothing else. */
  kernel: "groups" | "refit" | "scores";
  /** For `scores`, the rows whose scores are summed and flipped as one. Otherwise each row, with clusters together. */
  bundles: number[][];
  /** How many numbers stand for each outcome. */
  lines: number;
}

/** `scanWeights` has one for each scan. Undefined where the people who have weight cannot estimate the effect. */
export function planFor(whole: Model, scanWeights: ArrayLike<number>, nodes: number): Plan | undefined {
  const {weights} = observe(whole, [], scanWeights);
  const model = {...whole, blocks: whole.blocks.map((block) => block.filter((row) => weights[row] > 0))};
  const [effect] = estimateEffects(model, {values: [new Float64Array(weights.length)], weights});
  if (!effect) return;
  const refitted = refitPlan({...model, resampling: model.clusters ? "flips" : "permutations"}, weights, effect.evenDf);
  // Refitting asks nothing of the data's shape, so it serves even a large cohort wherever it is quick.
  if (model.resampling !== "scores" || workOf(refitted, nodes) * USUAL_RESAMPLES <= LIGHT_WORK) return refitted;
  const bundles = bundleUnits(model, weights, packedLength(nodes) * model.tested > 40_000 ? 256 : 512);
  return {...refitted, model, kernel: "scores", bundles, lines: bundles.length * model.tested};
}

function refitPlan(model: Model, weights: Float64Array, evenDf: number): Plan {
  const weighted = range(weights.length).filter((row) => weights[row] > 0);
  const bundles = sort(weighted, (row) => model.clusters?.[row] ?? row).map((row) => [row]);
  const distinct = (values: Float64Array) => new Set(weighted.map((row) => values[row])).size;
  const isPlain = model.resampling === "permutations" && model.columns.length === 1 && model.runs.length === 1;
  const isTwoGroups = isPlain && distinct(model.columns[0]) === 2 && distinct(weights) === 1;
  return {model, weights, evenDf, kernel: isTwoGroups ? "groups" : "refit", bundles, lines: bundles.length};
}

/**
 * Deals the independent units into bundles of like influence. Flipping whole bundles is as valid as flipping units, and
 * makes time and memory the same for any number of people.
 */
function bundleUnits(model: Model, weights: Float64Array, most: number): number[][] {
  const {tested} = scoreVectors(model, weights)!;
  const unitOf = independentUnits(model);
  const influence = (rows: number[]) => sum(tested, (column) => sum(rows, (row) => column[row] ** 2));
  const units = sort(group(range(weights.length), (row) => unitOf[row]).values(), influence).filter(influence);
  return [...group(units, (_, place) => place % most).values()].map((own) => own.flat());
}

export interface Allowance {
  resamples: number;
  /** A clause that says why they are few or none; otherwise empty. */
  reason: string;
}

/** The resamples to make of a network's connections. */
export function afford(plan: Plan, nodes: number, asked?: number): Allowance {
  const work = workOf(plan, nodes);
  if (nodes > MOST_NODES)
    return {resamples: 0, reason: `the networks have over ${MOST_NODES.toLocaleString("en")} nodes`};
  if (4 * packedLength(nodes) * plan.lines > MOST_BYTES)
    return {resamples: 0, reason: "resampling this many people and connections would take over 512 MB of memory"};
  if (asked !== undefined) return {resamples: asked, reason: ""};
  if (work * FEWEST_RESAMPLES > MOST_WORK)
    return {
      resamples: 0,
      reason: 'refitting this model at every connection would take too long unless "permutations" is set'
    };
  const resamples = Math.max(FEWEST_RESAMPLES, Math.floor(USUAL_WORK / work / 1000) * 1000);
  if (resamples >= USUAL_RESAMPLES) return {resamples: USUAL_RESAMPLES, reason: ""};
  return {resamples, reason: 'the study is large and "permutations" is not set'};
}

/** For one resample. */
function workOf({kernel, lines, model: {columns, tested, runs, clusters, variance}}: Plan, nodes: number): number {
  const terms = columns.length + (clusters ? runs.length : 0);
  const sandwich = variance === "equal" && !clusters ? 0 : terms + (tested * (tested + 1)) / 2;
  const passes = kernel === "refit" ? terms + sandwich : 1;
  return (packedLength(nodes) + DRAW_WORK) * passes * lines + packedLength(nodes) * SWEEP_WORK;
}
