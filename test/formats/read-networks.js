// Runs under Node and in a web worker.
import {packedLength} from "../../src/engine/linalg/packed.js";
import {openCohort} from "../../src/engine/study/enrol.js";
import {openScan} from "../../src/engine/study/networks/open-scan.js";
import {readStudy} from "../../src/engine/study/study-file.js";

/** Each person's id, digest and network; or why the study is refused. */
export async function readNetworks(files, folder) {
  try {
    const {people, sources, plan} = await openCohort(await readStudy(files, folder));
    const scans = [];
    for (const [s, source] of sources.entries()) {
      const [scan, packed] = [await openScan(files, source, plan), new Float64Array(packedLength(plan.nodeCount))];
      scans.push({id: people[s].id, digest: scan.digest(), ...(await scan.decode(packed)), network: [...packed]});
    }
    return {scans};
  } catch (error) {
    return {problems: error.problems?.map(({cause}) => cause) ?? error.stack};
  }
}
