import {group} from "d3-array";
import type {Files} from "../../files.js";
import {packedLength} from "../../linalg/packed.js";
import {isNumeric} from "../../formats/array.js";
import {openArchive} from "../../formats/archive.js";
import {decompressed} from "../../formats/compression.js";
import {inMemory, onDisk} from "../../formats/source.js";
import {withBackground} from "../networks/background.js";
import {fits} from "../networks/choose.js";
import {readShape} from "../networks/read.js";
import {planFiles, planFrom} from "../networks/reading-plan.js";
import {attempt, inFile} from "../../problems.js";
import {openScan} from "../networks/open-scan.js";
import {surveyStack} from "../stacks/survey.js";
import type {ReadingPlan, ReadingSettings, ScanSource, ScanSummary} from "../networks/scan.js";
import type {Study} from "../settings.js";

type Order = NonNullable<Study["order"]>;

/** One way of reading some files that was tried, and worked. */
export interface Reading extends Pick<Study, "input" | "variable"> {
  /** Of vectors: those that the files do not belie. */
  orders?: Order[];
  /** Whether the matrices could be read only by making them symmetric. */
  directed: boolean;
  nodes: number;
  labels?: string[];
  people: number;
  /** When each person has several scans. */
  runs?: "average";
  /** Of a stack that names its people. */
  ids?: string[][];
  summary: ScanSummary;
}

/** Settings that change nothing. */
export const PLAIN = {transform: "none", diagonal: "zero", symmetrize: false} as const;

const MOST_ARRAYS = 40;
/** A larger file is not held whole just to list its arrays. */
const SMALL_FILE = 2 ** 24;

type Kind = Partial<ReadingSettings> & Pick<ReadingSettings, "input">;

/** Each list is of kinds that nothing but the files can tell apart, so all of it is tried. */
const VECTORS: Kind[][] = [
  // A header that names the edges needs no order.
  [{input: "vectors"}],
  [{input: "vectors", order: "full"}],
  [
    {input: "vectors", order: "lower"},
    {input: "vectors", order: "upper"}
  ]
];

/** Tries each kind of input on a family's first files. A binary file gives a reading for each array that fits. */
export function sniffFamily(files: Files, paths: string[]): Promise<Reading[]> {
  const sources = paths.slice(0, 8).map((path) => ({path}));
  const kinds: Kind[][] = [
    [{input: "matrix"}],
    [{input: "matrix", symmetrize: true}],
    [{input: "edgelist"}],
    ...VECTORS,
    [{input: "timeseries"}]
  ];
  return firstLikely(kinds, (settings) =>
    tryEach(files, paths[0], settings, async (settings) => {
      const plan = await planFiles(files, settings, sources);
      // A plan forgets labels that only count the nodes, though a 0 among them may be the background.
      const counted = !plan.labelings.length && settings.input !== "edgelist";
      const first = counted ? await attempt([], () => readShape(files, paths[0], settings)) : undefined;
      return {plan, sources, people: paths.length, labels: first?.labels};
    })
  );
}

export function sniffStack(files: Files, path: string): Promise<Reading[]> {
  return firstLikely([[{input: "stack"}], ...VECTORS, [{input: "stack", symmetrize: true}]], (settings) =>
    tryEach(files, path, settings, async (settings) => {
      const {scans, shape, layout} = await surveyStack(files, path, settings, {runs: "average"});
      return {
        plan: {...planFrom(settings, shape), ...layout},
        sources: scans.slice(0, 8).map(({source}) => source),
        people: scans.length,
        runs: scans[0].source.runs && "average",
        ids: scans.map(({ids}) => ids).filter(({length}) => length)
      };
    })
  );
}

async function firstLikely(
  kinds: Kind[][],
  read: (settings: ReadingSettings) => Promise<Reading[]>
): Promise<Reading[]> {
  for (const alike of kinds) {
    const readings = [];
    for (const kind of alike) readings.push(...(await read({...PLAIN, ...kind})).filter(isLikely));
    const byVariable = Array.from(group(readings, ({variable}) => variable).values());
    if (readings.length)
      return byVariable.map((same) => ({...same[0], orders: same[0].orders && same.flatMap(({orders}) => orders!)}));
  }
  return [];
}

/** Any table of numbers reads as a time series, any three columns as edges, and one length in a few as a vector. */
function isLikely({input, nodes, labels, people, directed, summary}: Reading): boolean {
  if (nodes < 4 || people < 2) return false;
  if (input === "vectors") return nodes > 9 || labels !== undefined;
  if (input === "timeseries") return people > 2 && summary.timePoints! >= 10 && !summary.warnings?.length;
  return people > 2 || !(directed || input === "edgelist");
}

async function tryEach(
  files: Files,
  path: string,
  settings: ReadingSettings,
  prepare: (
    settings: ReadingSettings
  ) => Promise<{plan: ReadingPlan; sources: ScanSource[]} & Pick<Reading, "people" | "ids" | "labels" | "runs">>
): Promise<Reading[]> {
  const read = async (variable?: string): Promise<Reading[]> => {
    const trial = await attempt([], () => inFile(path, () => prepare({...settings, variable})));
    if (!trial) return [];
    const {plan, sources, labels, ...who} = trial;
    const {nodeCount: nodes, labelings} = withBackground(plan);
    const packed = new Float64Array(packedLength(plan.nodeCount));
    const summaries: ScanSummary[] = [];
    // Two scans must be read alike, or any two files might pass for a cohort.
    for (const source of sources) {
      const summary = await attempt([], async () => (await openScan(files, source, plan)).decode(packed));
      if (!summary || summary.absent || summaries.push(summary) < 2) continue;
      const {input, order, symmetrize: directed} = plan;
      const found = {nodes, labels: labelings[0]?.labels ?? labels, summary: summaries[0]};
      return [{input, orders: order && [order], directed, variable, ...found, ...who}];
    }
    return [];
  };
  const readings = await read();
  if (readings.length) return readings;
  for (const name of (await attempt([], () => inFile(path, () => arrayNames(files, path, settings)))) ?? [])
    readings.push(...(await read(name)));
  return readings;
}

/** The arrays and sheets of a file that has several to choose from. */
async function arrayNames(files: Files, path: string, settings: ReadingSettings): Promise<string[]> {
  const stored = onDisk(files, path);
  const whole = stored.size < SMALL_FILE && (await decompressed(await stored.read(0, stored.size), files));
  const archive = await openArchive(whole ? inMemory(whole, files) : stored, path);
  archive?.close();
  const arrays = archive?.variables.filter(isNumeric).filter((array) => fits(array, settings)) ?? [];
  const names = new Set([...arrays, ...(archive?.sheets ?? [])].map(({name}) => name));
  return names.size > 1 ? [...names].slice(0, MOST_ARRAYS) : [];
}
