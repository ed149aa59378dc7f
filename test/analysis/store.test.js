import {range, sum} from "d3-array";
import {afterEach, expect, test, vi} from "vitest";
import {enrol} from "../../src/engine/analysis/open.js";
import {Pool} from "../../src/engine/analysis/pool.js";
import {readScans} from "../../src/engine/analysis/scans/read.js";
import {ScanStore, shelfFor} from "../../src/engine/analysis/scans/store.js";
import {pack} from "../../src/engine/linalg/packed.js";
import {readStudy} from "../../src/engine/study/study-file.js";
import {nodeHost} from "../../src/host/node/index.js";
import {blockCohort, withoutNodes} from "../support/cohort.js";
import {largestDifference} from "../support/matrices.js";
import {temporaryFolder} from "../support/reports.js";
import {writeStudy} from "../support/write-study.js";

// More scans and more edges than one tile of the sums holds.
const networks = blockCohort({scans: 110, nodes: 36}).networks.map((network, scan) =>
  scan % 25 === 3 ? withoutNodes(network, scan % 7, 35) : network
);
const packed = networks.map(pack);
const study = writeStudy(temporaryFolder(), {networks, diagonal: "keep"});

async function openStore({windowBytes, cache = false, shares = true}) {
  if (!shares) vi.stubGlobal("SharedArrayBuffer", undefined);
  const host = {...nodeHost({cache: cache && temporaryFolder()}), startThread: undefined};
  const pool = new Pool(host, {});
  const cohort = await enrol(host, pool, await readStudy(host.files, study));
  const {handles} = await readScans(host, pool, cohort, {maxRank: 0});
  const whole = packed.map((network) => !network.includes(NaN));
  return new ScanStore(pool, handles, shelfFor(cohort, windowBytes), whole);
}

afterEach(() => vi.unstubAllGlobals());

const ways = [{}, {windowBytes: 1}, {windowBytes: 1, cache: true}, {windowBytes: 1, shares: false}];

test.each(ways)("sums values, squares and presence over the scans that have each edge, with %o", async (way) => {
  const weights = range(110).map((scan) => (scan % 3 ? Math.sin(scan) : 0));
  const powers = {presence: 0, value: 1, square: 2};
  const totals = await (await openStore(way)).sums(Object.keys(powers).map((of) => ({of, weights})));
  Object.values(powers).forEach((power, k) => {
    const expected = packed[0].map((_, e) =>
      sum(packed, (network, scan) => (Number.isNaN(network[e]) ? 0 : weights[scan] * network[e] ** power))
    );
    expect(largestDifference(totals[k], expected)).toBeLessThan(1e-12);
  });
});

test.each(ways)("gives every entry of every scan in bands, with %o", async (way) => {
  const seen = packed.map(({length}) => new Float64Array(length).fill(Infinity));
  for await (const {start, rows} of (await openStore(way)).bands())
    rows.forEach((row, scan) => seen[scan].set(row, start));
  expect(seen.map(String)).toEqual(packed.map(String));
});
