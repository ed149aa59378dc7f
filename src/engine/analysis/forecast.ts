// How long each part of a run is likely to take. The constants are processor-seconds on the benchmark's studies. They
// need only be right in proportion, since the timetable scales them to the machine.
import {packedLength} from "../linalg/packed.js";
import type {Hint} from "../notice.js";
import type {Cohort} from "../study/cohort.js";
import type {TableName} from "../tables/schema.js";
import {highestRank} from "./check.js";
import {denoises} from "./context.js";
import type {Leg} from "./timetable.js";

export const READING = "reading";

/** Work that some tables share, and that the first of them to be made pays for. */
type Work = [tables: TableName[] | "any", seconds: number, hint?: Hint];

const hints = {
  shuffles: {
    key: "shuffles",
    text: "The calibration is slow. Lower `shuffles` to shorten it, or set it to 0 to skip it."
  },
  connections: {
    key: "permutations",
    text: "The tests of connections are slow. Lower `permutations` to shorten them, or skip them with `omit: [connections]`."
  },
  denoised: {key: "omit", text: "Denoising is slow with so many nodes. `omit: [denoised]` skips it."},
  scans: {key: "omit", text: "Drawing every scan is slow. `omit: [scans]` skips it."},
  ranks: {key: "ranks", text: "The sweep over ranks is slow. A narrower `ranks` shortens it."}
};

/** A leg for reading the scans, and one for each table. `resident` says whether the cohort fits in memory. */
export function forecast(cohort: Cohort, wanted: readonly TableName[], resident: boolean, jobs: number): Leg[] {
  const {reading, works} = costs(cohort, resident);
  const legs = wanted.map((name): Leg => {
    const own = works
      .filter(([tables]) => name === wanted.find((table) => tables === "any" || tables.includes(table)))
      .sort(([, a], [, b]) => b - a);
    return {name, seconds: own.reduce((sum, [, seconds]) => sum + seconds, 0) / jobs, hint: own[0]?.[2]};
  });
  return [{name: READING, seconds: reading / jobs}, ...legs];
}

function costs(cohort: Cohort, resident: boolean): {reading: number; works: Work[]} {
  const {study, people, groups, nodes} = cohort;
  const [scans, n, populations] = [people.length, nodes.length, groups.length + 1];
  const entries = scans * packedLength(n);
  const ranks = highestRank(study, n);
  const systems = new Set(nodes.map(({system}) => system)).size;
  const cells = packedLength(systems > 1 ? systems : (study.communities ?? 8));
  const differences = (groups.length * (groups.length - 1)) / 2;
  const contrasts = (differences + +(groups.length > 2) + +Boolean(study.predictor)) * (study.moderator ? 3 : 1);

  const pass = entries * (resident ? 4e-9 : 8e-9);
  const sum = entries * 1e-10;
  const partial = 1e-10 * n * n * Math.min(n, 20 * ranks) + 2e-4;
  const whole = 3e-10 * n ** 3 + 4e-8 * n * n;
  const denoising = denoises({cohort}) ? populations * whole : 0;
  const tests = contrasts * cells * Math.min(scans, 2000);
  const unless = (part: Cohort["study"]["omit"][number]) => +!study.omit.includes(part);
  return {
    reading: scans * (partial + 3e-4) + entries * 5e-8,
    works: [
      ["any", 2 * pass + scans * 2e-4],
      [["scans"], unless("scans") * (3 * pass + scans * 2e-4), hints.scans],
      [
        ["networks", "embeddings", "eigenvectors", "edge_tests", "discrepancy"],
        pass + populations * ranks * (sum + partial),
        hints.ranks
      ],
      [["networks"], 2 * pass + 20 * sum + 11 * denoising, denoising > pass ? hints.denoised : undefined],
      [
        ["held_out"],
        3 * pass + 80 * sum + populations * 15 * (partial + whole * +(denoising > 0)),
        denoising > pass ? hints.denoised : undefined
      ],
      [["cell_values", "subject_tests", "global_tests", "relative_tests", "calibration"], 2 * pass + scans * 2e-4],
      [["subject_tests", "stability", "influence", "omnibus_tests"], tests * 2e-5],
      [["relative_tests", "relative_omnibus_tests"], tests * 2e-5],
      [
        ["calibration"],
        study.shuffles * (tests * 1e-6 + differences * 3 * (sum + partial + pass / 200)),
        hints.shuffles
      ],
      [
        ["node_tests", "connection_tests", "subnetworks"],
        unless("connections") * contrasts * (3 * pass + sum * (study.permutations ?? 2000)),
        hints.connections
      ],
      [["discrepancy_sweep"], populations * ranks * ranks * n * 1.5e-6, hints.ranks]
    ]
  };
}
