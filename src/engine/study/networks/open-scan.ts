import type {Files} from "../../files.js";
import {readWhole, reusableBuffer} from "../../formats/bytes.js";
import {withBackground, withoutBackground} from "./background.js";
import {fromEdges} from "./edge-list.js";
import type {Square} from "./matrix.js";
import {prepare} from "./prepare.js";
import {readEdges, readSquare} from "./read.js";
import {inFile} from "../../problems.js";
import {readMember} from "../stacks/stack.js";
import type {ReadingPlan, Scan, ScanSource} from "./scan.js";

const allocate = reusableBuffer();

/** Fetches one person's bytes. The scan is valid until the next one is opened on this thread. */
export async function openScan(files: Files, source: ScanSource, plan: ReadingPlan): Promise<Scan> {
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
      ? fromEdges(await readEdges(path, bytes, plan, files), plan)
      : readSquare(path, bytes, plan, plan.nodeCount, files);
  return {content: [bytes], square};
}
