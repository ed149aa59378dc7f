import {stage} from "./context.js";
import {shared} from "./scans/shelf.js";
import {findSystems} from "./systems.js";

/** For each cell, every scan's value; NaN where a scan has no edge in it. */
export const measureCells = stage(async (analysis): Promise<Float64Array[]> => {
  const {store, pool} = analysis;
  const {partition} = await findSystems(analysis);
  const average = store.complete ? undefined : await store.mean();
  const byScan = await pool.run(
    "Measuring cells",
    "measureCells",
    store.scans.map((scan) => ({scan, partition, average}))
  );
  return partition.cells.map((_, cell) => shared(byScan.map((values) => values[cell])));
});
