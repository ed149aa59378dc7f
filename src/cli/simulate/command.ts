import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {greatest} from "d3-array";
import {checkReplaceable, replaceFolder} from "../../host/node/output/replace.js";
import {version} from "../../host/node/package.js";
import {planGrids, runGrids, type SimulationRequest} from "./grids.js";
import {type SimulationRow, simulationSchema} from "../../engine/tables/simulation.js";
import {toArrow} from "../../engine/tables/arrow.js";
import {toTsv} from "../../engine/tables/tsv.js";
import {say} from "../../host/node/messages.js";
import {showProgress} from "../../host/node/progress.js";

interface SimulateOptions extends SimulationRequest {
  out: string;
  replications: number;
  jobs?: number;
}

export async function simulate({out, replications, jobs, ...request}: SimulateOptions): Promise<void> {
  checkReplaceable(out, "simulation");
  const grids = planGrids(request);
  const rows = await runGrids(grids, replications, {jobs, progress: showProgress()});
  const manifest = {
    generator: "netcohort",
    format: 1,
    version,
    seed: request.seed,
    replications,
    grids: grids.map(({noise, nodes, networks, outlierVariances}) => {
      return {noise, nodes, networks, outlier_variance: outlierVariances};
    }),
    tables: {simulation: rows.length}
  };
  const write = (folder: string) => {
    writeFileSync(join(folder, "simulation.arrow"), toArrow(simulationSchema, rows));
    writeFileSync(join(folder, "simulation.tsv"), toTsv(simulationSchema, rows));
    writeFileSync(join(folder, "manifest.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  };
  await replaceFolder(out, write, "simulation");
  say(`Wrote ${rows.length} rows to ${join(out, "simulation.tsv")}.\n${largestGap(rows)}`);
}

function largestGap(rows: SimulationRow[]): string {
  const gap = ({improvement, closed_form}: SimulationRow) => Math.abs(improvement - closed_form!);
  const papers = rows.filter((row) => row.target === "P" && row.norm === "frobenius" && row.weighting === "residual");
  const row = greatest(papers, gap)!;
  const where = `${row.noise} noise, n = ${row.nodes}, N = ${row.networks}, variance ${row.outlier_variance}`;
  return `For P in Frobenius norm, the largest gap to the closed form is ${gap(row).toFixed(4)} (${where}).`;
}
