import {type Profile, medianSample} from "../stats/robust.js";
import {keptStage} from "./context.js";

/** How each scan compares with the cohort's median network. */
export const profileScans = keptStage("profiles", async ({cohort, store, pool}): Promise<Profile[]> => {
  const typical = await store.median(medianSample(store.scans.length, store.length, cohort.study.seed));
  return pool.run(
    "Screening scans",
    "profileScan",
    store.scans.map((scan) => ({scan, typical}))
  );
});
