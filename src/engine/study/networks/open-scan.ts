import type {Files} from "../../files.js";
import {readWhole, reusableBuffer} from "../../formats/bytes.js";
import {withBackground, withoutBackground} from "./background.js";
import {fromEdges} from "./edge-list.js";
import type {Square} from "./matrix.js";
import {prepare} from "./prepare.js";
import {readEdges, readSquare} from "./read.js";
import {averageRuns} from "./runs.js";
import {inFile} from "../../problems.js";
import {readMember} from "../stacks/stack.js";
import type {ReadingPlan, Scan, ScanSource} from "./scan.js";

const allocate = reusableBuffer(Uint8Array);

/** Fetches one person's bytes. The scan is valid until the next one is opened on this thread. */
export async function openScan(files: Files, source: ScanSource, plan: ReadingPlan): Promise<Scan> {
  if (source.runs) return openRuns(files, source, plan);
  const {path, member, id} = source;
  const whose = member === undefined ? undefined : `scan ${member + 1} (${id})`;
  const stored = withBackground(plan);
  const {content, square} = await inFile(
    path,
    async () => (whose ? readMember(files, source, stored) : readFile(files, path, stored)),
    whose
  );
  return {
    digest: () => files.digest(...content),
    decode: (packed) => inFile(path, async () => prepare(withoutBackground(await square(), plan), plan, packed), whose)
  };
}

/** One run is held at a time, so each is read once to be hashed and again to be decoded. */
async function openRuns(files: Files, {path, id, runs = []}: ScanSource, plan: ReadingPlan): Promise<Scan> {
  const open = (run: ScanSource) => openScan(files, {id, ...run}, plan);
  const digests: string[] = [];
  for (const run of runs) digests.push((await open(run)).digest());
  const decoders = runs.map((run) => async (packed: Float64Array) => (await open(run)).decode(packed));
  return {
    digest: () => files.digest("runs", ...digests),
    decode: (packed) => inFile(path, () => averageRuns(decoders, plan.nodeCount, packed))
  };
}

/** Text that differs whenever any file of a scan might. */
export function stampOf(files: Files, source: ScanSource): string {
  return (source.runs ?? [source]).map(({path, member}) => [files.stat(path)?.stamp, member, path]).join();
}

function readFile(
  files: Files,
  path: string,
  plan: ReadingPlan
): {content: (string | ArrayBufferView)[]; square(): Promise<Square>} {
  const bytes = readWhole(files, path, allocate);
  const square = async () =>
    plan.input === "edgelist"
      ? fromEdges(await readEdges({files, path, bytes}, plan), plan)
      : readSquare({files, path, bytes}, plan, {nodes: plan.nodeCount});
  return {content: [bytes], square};
}
