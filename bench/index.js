// netcohort beside the SciPy baseline, as whole processes from files to tables: npm run bench [-- PART…]
import {existsSync, mkdtempSync, rmSync} from "node:fs";
import {availableParallelism, cpus, tmpdir} from "node:os";
import {join} from "node:path";
import {shared} from "../test/support/shared.js";
import {printHeader, printRow} from "../validation/common.js";
import {timeSolvers} from "./eigen.js";
import {race, run, runOnce} from "./measure.js";

const python = process.env.PYTHON ?? "/usr/bin/python3";
const reference = shared("reference", "reference.py");
const ucla = shared("cohorts", "ucla");
const PAPER = ["--only", "weights,edge_tests,discrepancy"];

const baseline = (study) => [python, reference, "baseline", study, join(folder, "baseline")];
const netcohort = (command, study, ...flags) => [
  process.execPath,
  ...["dist/netcohort.js", command, study, "--no-cache", "--out", join(folder, command), ...flags]
];

const time = ({seconds, range}) => `${seconds.toFixed(2)} s (${range.map((end) => end.toFixed(2)).join("–")})`;
const memory = ({megabytes}) => `${megabytes.toFixed(0)} MB`;
const times = (ratio) => `${ratio.toFixed(ratio < 20 ? 2 : 0)}×`;

async function compare(study, rounds, jobs) {
  const [theirs, ...ours] = await race([baseline(study), ...Object.values(jobs)], rounds);
  printRow("Baseline", time(theirs), "", memory(theirs));
  Object.keys(jobs).forEach((label, k) =>
    printRow(label, time(ours[k]), times(theirs.seconds / ours[k].seconds), memory(ours[k]))
  );
}

async function withCohort(people, nodes, use) {
  const study = join(folder, "cohort");
  await run([python, "bench/cohort.py", study, people, nodes]);
  return use(study).finally(() => rmSync(study, {recursive: true}));
}

const heading = (title) => printHeader(title, "Median time (range)", "Speed over the baseline's", "Peak memory");

const parts = {
  async cohorts() {
    heading("ucla");
    await compare(ucla, 5, {
      "The paper's tables": netcohort("analyze", ucla, ...PAPER),
      "Every table": netcohort("analyze", ucla),
      "`build`": netcohort("build", ucla)
    });
    heading("cobre");
    const cobre = shared("cohorts", "cobre");
    await compare(cobre, 5, {"The paper's tables": netcohort("analyze", cobre, ...PAPER)});
  },

  async nodes() {
    heading("200 people × 1,000 nodes");
    await withCohort(200, 1000, (study) =>
      compare(study, 3, {"The paper's tables": netcohort("analyze", study, ...PAPER)})
    );
  },

  async people() {
    printHeader("People × 400 nodes", "Work", "Time of one run", "Peak memory");
    for (const people of [1000, 10_000]) {
      await withCohort(people, 400, async (study) => {
        for (const [label, flags] of Object.entries({"The paper's tables": PAPER, "Every table": []})) {
          const result = await runOnce(netcohort("analyze", study, ...flags));
          printRow(people, label, `${result.seconds.toFixed(1)} s`, memory(result));
        }
      });
    }
  },

  async eigen() {
    printHeader("20 eigenpairs at 264 nodes", "Median time", "Over netcohort's");
    const solvers = await timeSolvers(ucla, python, folder);
    for (const [name, ms] of Object.entries(solvers))
      printRow(name, `${ms.toFixed(2)} ms`, times(ms / solvers.netcohort));
  }
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
if (!chosen.every((name) => name in parts)) throw new Error(`The parts are ${Object.keys(parts).join(", ")}.`);
if (!existsSync(reference)) throw new Error(`The baseline, ${reference}, is missing. See docs/performance.md.`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), "netcohort-bench-"));
try {
  for (const name of chosen) await parts[name]();
} finally {
  rmSync(folder, {recursive: true});
}
