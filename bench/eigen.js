import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {median, range} from "d3-array";
import {EigenvalueDecomposition, Matrix} from "ml-matrix";
import {leadingEigenpairs} from "../src/engine/linalg/eigen.js";
import {unpack} from "../src/engine/linalg/packed.js";
import {toNpy} from "../test/support/write-study.js";
import {completeNetworks} from "../validation/common.js";
import {run} from "./measure.js";

function milliseconds(work, repeats) {
  return median(range(repeats), () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
}

/** Each solver's median milliseconds for the 20 leading eigenpairs of a study's first ten scans. */
export async function timeSolvers(study, python, folder) {
  const networks = (await completeNetworks(study)).slice(0, 10);
  const matrices = networks.map((network) => new Matrix(unpack(network)));
  const files = networks.map((_, k) => join(folder, `${k}.npy`));
  files.forEach((file, k) => writeFileSync(file, toNpy(unpack(networks[k]))));
  const {stdout} = await run([python, "bench/eigsh.py", ...files]);
  return {
    netcohort: median(networks, (network) => milliseconds(() => leadingEigenpairs(network, 20), 9)),
    "SciPy's `eigsh`": median(stdout.trim().split("\n")),
    "ml-matrix": median(matrices, (matrix) =>
      milliseconds(() => new EigenvalueDecomposition(matrix, {assumeSymmetric: true}), 3)
    )
  };
}
