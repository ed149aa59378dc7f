import {bySetApart} from "../stats/connections/edge-sets.js";
import {keptStage, stage} from "./context.js";
import {shared} from "./scans/shelf.js";
import {findSystems} from "./systems.js";

/** Each cell's values, and last the mean edges. */
const measureScans = keptStage("cell values", async (analysis): Promise<Float64Array[]> => {
  const {store, pool} = analysis;
  const {partition} = await findSystems(analysis);
  const average = store.complete ? undefined : await store.mean();
  const byScan = await pool.run(
    "Measuring cells",
    "measureScan",
    store.scans.map((scan) => ({scan, partition, average}))
  );
  return bySetApart(byScan);
});

/** For each cell, every scan's value; NaN where a scan has no edge in it. */
export const measureCells = stage(async (analysis) => (await measureScans(analysis)).slice(0, -1).map(shared));

/** Every scan's mean edge. */
export const measureMeanEdges = stage(async (analysis) => shared((await measureScans(analysis)).at(-1)!));
