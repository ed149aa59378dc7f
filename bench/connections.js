// The tests of connections beside NumPy and MRtrix, as whole processes from files to tables:
// node scripts/build.js && npx tsx bench/connections.js
import {cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {availableParallelism, cpus, tmpdir} from "node:os";
import {basename, join} from "node:path";
import {tsvParse} from "d3-dsv";
import {unpack} from "../src/engine/linalg/packed.js";
import {shared} from "../test/support/shared.js";
import {completeNetworks, printHeader, printRow} from "../validation/common.js";
import {race, run} from "./measure.js";

const PERMUTATIONS = 5000;
const ROUNDS = Number(process.env.ROUNDS ?? 5);

// MRtrix is timed on these, and its time for all is read off the line through them.
const SHUFFLES = [20, 220];

const python = process.env.PYTHON ?? "/usr/bin/python3";
const folder = mkdtempSync(join(tmpdir(), "netcohort-bench-"));

/** Every level but the cells, with TFNBS, and with the whole ladder of thresholds resampled. */
function netcohort(name) {
  const study = join(folder, name);
  cpSync(shared("cohorts", name), study, {recursive: true});
  writeFileSync(join(study, "study.yaml"), `\npermutations: ${PERMUTATIONS}\n`, {flag: "a"});
  const only = "connection_tests,subnetworks,node_tests,global_tests";
  return [
    process.execPath,
    "dist/netcohort.js",
    "analyze",
    study,
    "--only",
    only,
    "--no-cache",
    "--out",
    join(folder, "out")
  ];
}

/** One-sided, which is half of netcohort's work. */
async function mrtrix(name) {
  const people = tsvParse(readFileSync(shared("cohorts", name, "participants.tsv"), "utf8"));
  const write = (file, rows) => {
    writeFileSync(join(folder, file), rows.map((row) => `${row.join(" ")}\n`).join(""));
    return join(folder, file);
  };
  const networks = await completeNetworks(shared("cohorts", name));
  const list = write(
    "list.txt",
    networks.map((network, scan) => [basename(write(`${scan}.txt`, unpack(network)))])
  );
  const design = write(
    "design.txt",
    people.map(({group}) => [1, +(group === "control")])
  );
  const command = ["connectomestats", list, "tfnbs", design, write("contrast.txt", [[0, 1]]), join(folder, "mrtrix-")];
  const times = [];
  // MRtrix writes some of its files into the working folder, whatever the prefix.
  for (const shuffles of SHUFFLES)
    times.push((await run([...command, "-nshuffles", String(shuffles), "-force", "-quiet"], {cwd: folder})).seconds);
  return times[0] + ((times[1] - times[0]) * (PERMUTATIONS - SHUFFLES[0])) / (SHUFFLES[1] - SHUFFLES[0]);
}

const time = (seconds) => `${seconds.toFixed(2)} s`;
const compare = (study, other, theirs, ours) =>
  printRow(study, other, time(theirs), time(ours), `${(theirs / ours).toFixed(1)}×`);

try {
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}; medians of ${ROUNDS} runs`
  );
  printHeader("Cohort", "Beside", "Its time", "netcohort", "Speed");
  const baseline = [
    python,
    shared("reference", "connections.py"),
    "baseline",
    shared("cohorts", "ucla"),
    join(folder, "baseline")
  ];
  const [numpy, onUcla] = await race([baseline, netcohort("ucla")], ROUNDS);
  compare("ucla", "NumPy, without TFNBS", numpy.seconds, onUcla.seconds);
  const [onNbs] = await race([netcohort("nbs")], ROUNDS);
  compare("nbs", `MRtrix, scaled from ${SHUFFLES.join(" and ")} permutations`, await mrtrix("nbs"), onNbs.seconds);
} finally {
  rmSync(folder, {recursive: true, force: true});
}
