// Tasks of the test across people.
import {type Partition, cellValues} from "../../stats/cells.js";
import {seededState} from "../../stats/random.js";
import {type Influence, leaveOneOut} from "../../stats/subjects/influence.js";
import {observe} from "../../stats/subjects/model.js";
import {meanEdge} from "../../stats/subjects/relative.js";
import {type Shape, inspectShape} from "../../stats/subjects/shape.js";
import {type SiteEffect, siteEffects} from "../../stats/subjects/sites.js";
import {type CellTest, type TestInput, type Verdict, shuffledTests, testScans} from "../../stats/subjects/test.js";
import type {Packed} from "../../linalg/packed.js";
import {type ScanHandle, loadNetwork} from "../scans/loader.js";

export {testRelativeValues, testValues} from "../../stats/subjects/test.js";

export interface Tested {
  cells: CellTest[];
  influence: Influence[];
  /** One for each of the other weights. */
  alternatives: Verdict[][];
}

/** A scan's value in each cell, and last its mean edge. */
export async function measureScan(input: {
  scan: ScanHandle;
  partition: Partition;
  average?: Packed;
}): Promise<number[]> {
  const network = await loadNetwork(input.scan);
  const average = input.average && network.includes(NaN) ? input.average : undefined;
  return [...cellValues(network, input.partition, average), meanEdge(network, average)];
}

/** The test, and how it fares without each person and under other weights. */
export function testCells(input: TestInput & {otherWeights: Float64Array[]}): Tested {
  const {model, values, otherWeights} = input;
  const tested = testScans(input);
  return {
    cells: tested.cells,
    influence: leaveOneOut(model, tested),
    alternatives: otherWeights.map((other) => tested.retest(observe(model, values, other)))
  };
}

export function estimateSites({model, sites, values, weights}: TestInput & {sites: string[]}): SiteEffect[] {
  return siteEffects(model, sites, values, weights);
}

export function inspectValues({model, values, weights}: TestInput): Shape {
  return inspectShape(model, observe(model, values, weights));
}

/** The BH-adjusted p-values after the labels are put in each of `orders`, which are the shuffles from `first` on. */
export function testShuffles(input: TestInput & {orders: number[][]; first: number}): number[][] {
  const {seed, contrast, model, values, weights, orders, first} = input;
  const shuffles = orders.map((order, k) => ({order, state: seededState(seed, "calibration", contrast, first + k)}));
  return shuffledTests(model, observe(model, values, weights), shuffles).map((cells) => cells.map(({q_bh}) => q_bh));
}
