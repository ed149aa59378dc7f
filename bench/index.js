// netcohort as whole processes, from files to tables: npm run bench [-- PART…]. docs/performance.md describes the parts.
import {appendFileSync, cpSync, existsSync, mkdtempSync, rmSync} from "node:fs";
import {availableParallelism, cpus, tmpdir} from "node:os";
import {join} from "node:path";
import {setTimeout} from "node:timers/promises";
import {shared} from "../test/support/shared.js";
import {printHeader, printRow} from "../validation/common.js";
import {timeSolvers} from "./eigen.js";
import {peakMemory, race, run, runOnce} from "./measure.js";

const python = process.env.PYTHON ?? "/usr/bin/python3";
/** The `dist/netcohort.js` of another version, to compare with. */
const released = process.env.NETCOHORT_RELEASED;
const ucla = shared("cohorts", "ucla");
const PAPER = ["--only", "weights,edge_tests,discrepancy"];
const ROUNDS = 3;

const baseline = (study) => [
  python,
  needed(shared("reference", "reference.py")),
  "baseline",
  study,
  join(folder, "scipy")
];
const commandsOf =
  (program, name) =>
  (command, study, ...flags) => [
    process.execPath,
    program,
    command,
    study,
    "--out",
    join(folder, `${name}-${command}`),
    ...flags
  ];
const cached = commandsOf("dist/netcohort.js", "ours");
const ours = (...args) => cached(...args, "--no-cache");
const theirs = (...args) => commandsOf(needed(released), "released")(...args, "--no-cache");

function needed(path) {
  if (!existsSync(path)) throw new Error(`${path} is missing. See docs/performance.md.`);
  return path;
}

const time = (seconds) => `${seconds.toFixed(seconds < 20 ? 2 : 0)} s`;
const times = (ratio) => `${ratio.toFixed(ratio < 20 ? 2 : 0)}×`;
const memory = (megabytes) => `${megabytes.toFixed(0)} MB`;

/** Races some commands, and sets each against the first: by how much `faster` it is, or else by how much longer. */
async function compare(title, commands, {faster = false, withMemory = false} = {}) {
  const ratio = faster ? "Speed over the first's" : "Time over the first's";
  printHeader(title, "Median time (range)", "Processor time", ratio, ...(withMemory ? ["Peak memory"] : []));
  const results = await race(Object.values(commands), ROUNDS);
  for (const [k, [label, command]] of Object.entries(commands).entries()) {
    const {seconds, range, processor} = results[k];
    printRow(
      label,
      `${time(seconds)} (${range.map((end) => end.toFixed(2)).join("–")})`,
      time(processor),
      times((seconds / results[0].seconds) ** (faster ? -1 : 1)),
      ...(withMemory ? [memory(await peakMemory(command))] : [])
    );
  }
}

/** Runs each command once, and sets it against the first. */
async function compareOnce(title, commands) {
  printHeader(title, "Time of one run", "Processor time", "Time over the first's", "Peak memory");
  let first;
  for (const [label, command] of Object.entries(commands)) {
    const {seconds, processor, megabytes} = await runOnce(command);
    printRow(label, time(seconds), time(processor), times(seconds / (first ??= seconds)), memory(megabytes));
  }
}

async function synthetic(people, nodes, ...flags) {
  const study = mkdtempSync(join(folder, "cohort-"));
  await run([python, "bench/cohort.py", study, people, nodes, ...flags]);
  return study;
}

const likeAbide = (systems) => synthetic(1032, 116, "--sites", "--systems", systems);

const small = {
  async sites() {
    for (const systems of [9, 20]) {
      const study = await likeAbide(systems);
      await compare(`1,032 people × 116 nodes at 20 sites, ${(systems * (systems + 1)) / 2} cells`, {
        "`--only weights`": ours("analyze", study, "--only", "weights"),
        "Every table": ours("analyze", study)
      });
    }
  },

  async again() {
    const study = await likeAbide(9);
    // The cache does not go by the stamps of files that have only just been written.
    await setTimeout(2000);
    let cache;
    const withCache = () => ["env", `NETCOHORT_CACHE=${cache}`, ...cached("analyze", study)];
    await compare("Every table of that study, 45 cells, with the cache", {
      "A first run": () => ((cache = mkdtempSync(join(folder, "cache-"))), withCache()),
      "A second run": withCache
    });
  },

  async paper() {
    const study = await synthetic(1000, 264);
    await compare(
      "The paper's tables, 1,000 people × 264 nodes",
      {SciPy: baseline(study), netcohort: ours("analyze", study, ...PAPER)},
      {faster: true}
    );
    await compare(
      "The paper's tables, ucla",
      {
        SciPy: baseline(needed(ucla)),
        netcohort: ours("analyze", ucla, ...PAPER),
        ...(released && {Released: theirs("analyze", ucla, ...PAPER)})
      },
      {faster: true}
    );
  },

  async ucla() {
    const lighter = join(folder, "lighter");
    cpSync(needed(ucla), lighter, {recursive: true});
    appendFileSync(join(lighter, "study.yaml"), "\nomit: [connections]\n");
    for (const command of ["analyze", "build"]) {
      await compare(`\`${command}\`, ucla`, {
        ...(released && {Released: theirs(command, needed(ucla))}),
        netcohort: ours(command, ucla),
        "With `omit: [connections]`": ours(command, lighter)
      });
    }
  },

  async eigen() {
    printHeader("20 eigenpairs at 264 nodes", "Median time", "Over netcohort's");
    const solvers = await timeSolvers(needed(ucla), python, folder);
    for (const [name, ms] of Object.entries(solvers))
      printRow(name, `${ms.toFixed(2)} ms`, times(ms / solvers.netcohort));
  }
};

const large = {
  async nodes() {
    const study = await synthetic(200, 1000);
    await compare(
      "The paper's tables, 200 people × 1,000 nodes",
      {SciPy: baseline(study), netcohort: ours("analyze", study, ...PAPER)},
      {faster: true, withMemory: true}
    );
  },

  async biobank() {
    const study = await synthetic(10_000, 400);
    await compareOnce("Every table, 10,000 people × 400 nodes", {
      ...(released && {Released: theirs("analyze", study)}),
      netcohort: ours("analyze", study)
    });
  },

  async people() {
    await compareOnce("Every table, 100 nodes", {
      "10,000 people": ours("analyze", await synthetic(10_000, 100)),
      "20,000 people": ours("analyze", await synthetic(20_000, 100)),
      "50,000 people": ours("analyze", await synthetic(50_000, 100))
    });
  }
};

const parts = {...small, ...large};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(small);
if (!chosen.every((name) => name in parts)) throw new Error(`The parts are ${Object.keys(parts).join(", ")}.`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
let folder;
for (const name of chosen) {
  folder = mkdtempSync(join(tmpdir(), "netcohort-bench-"));
  await parts[name]().finally(() => rmSync(folder, {recursive: true}));
}
