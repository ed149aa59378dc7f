import type {Files} from "../../files.js";
import {packedLength} from "../../linalg/packed.js";
import {isNumeric} from "../../formats/array.js";
import {openArchive} from "../../formats/archive.js";
import {onDisk} from "../../formats/source.js";
import {fits} from "../networks/choose.js";
import {planFiles, planFrom} from "../networks/reading-plan.js";
import {attempt, inFile} from "../../problems.js";
import {openScan} from "../networks/open-scan.js";
import {surveyStack} from "../stacks/survey.js";
import type {ReadingPlan, ReadingSettings, ScanSource, ScanSummary} from "../networks/scan.js";
import type {Study} from "../settings.js";

/** One way of reading some files that was tried, and worked. */
export interface Reading extends Pick<Study, "input" | "variable" | "order"> {
  nodes: number;
  labels?: string[];
  people: number;
  /** Of a stack that names its people. */
  ids?: string[][];
  summary: ScanSummary;
}

const PLAIN = {transform: "none", diagonal: "zero", symmetrize: false} as const;

/** Tries each kind of input on a family's first files. A binary file gives a reading for each array that fits. */
export async function sniffFamily(files: Files, paths: string[]): Promise<Reading[]> {
  const sources = paths.slice(0, 8).map((path) => ({path}));
  for (const input of ["matrix", "edgelist", "timeseries"] as const) {
    const readings = await tryEach(files, paths[0], {...PLAIN, input}, async (settings) => {
      const plan = await planFiles(files, settings, sources);
      return {plan, sources, people: paths.length};
    });
    // Any table of numbers reads as a time series, and any three columns as edges.
    const likely = readings.filter(
      ({nodes, summary}) => nodes > 3 && (input !== "timeseries" || !summary.warnings?.length)
    );
    if (likely.length) return likely;
  }
  return [];
}

export async function sniffStack(files: Files, path: string): Promise<Reading[]> {
  const kinds = [{input: "stack"}, {input: "vectors", order: "full"}, {input: "vectors", order: "lower"}] as const;
  for (const kind of kinds) {
    const readings = await tryEach(files, path, {...PLAIN, ...kind}, async (settings) => {
      const {scans, shape, layout} = await surveyStack(files, path, settings, {});
      const sources = scans.slice(0, 8).map(({source}) => source);
      return {
        plan: {...planFrom(settings, shape), ...layout},
        sources,
        people: scans.length,
        ids: scans.map(({ids}) => ids).filter(({length}) => length)
      };
    });
    const likely = readings.filter(({input, nodes, people}) => people > 1 && nodes > (input === "stack" ? 3 : 9));
    if (likely.length) return likely;
  }
  return [];
}

async function tryEach(
  files: Files,
  path: string,
  settings: ReadingSettings,
  prepare: (
    settings: ReadingSettings
  ) => Promise<{plan: ReadingPlan; sources: ScanSource[]} & Pick<Reading, "people" | "ids">>
): Promise<Reading[]> {
  const read = async (variable?: string): Promise<Reading[]> => {
    const trial = await attempt([], () => inFile(path, () => prepare({...settings, variable})));
    if (!trial) return [];
    const {plan, sources, ...who} = trial;
    const packed = new Float64Array(packedLength(plan.nodeCount));
    for (const source of sources) {
      const summary = await attempt([], async () => (await openScan(files, source, plan)).decode(packed));
      if (!summary || summary.absent) continue;
      return [
        {
          input: plan.input,
          order: plan.order,
          variable,
          nodes: plan.nodeCount,
          labels: plan.labelings[0]?.labels,
          ...who,
          summary
        }
      ];
    }
    return [];
  };
  const readings = await read();
  if (readings.length) return readings;
  for (const name of (await attempt([], () => inFile(path, () => arrayNames(files, path, settings)))) ?? [])
    readings.push(...(await read(name)));
  return readings;
}

async function arrayNames(files: Files, path: string, settings: ReadingSettings): Promise<string[]> {
  const archive = await openArchive(onDisk(files, path), path);
  archive?.close();
  const arrays = archive?.variables.filter(isNumeric).filter((array) => fits(array, settings)) ?? [];
  return arrays.length > 1 ? arrays.slice(0, 10).map(({name}) => name) : [];
}
