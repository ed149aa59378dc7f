import {createHash} from "node:crypto";
import {readWhole, reusableBuffer} from "./formats/bytes.js";
import {fromEdges} from "./networks/edge-list.js";
import type {Square} from "./networks/matrix.js";
import {prepare} from "./networks/prepare.js";
import {readEdges, readSquare} from "./networks/read.js";
import {inFile} from "./problems.js";
import {readMember} from "./stacks/stack.js";
import type {ReadingPlan, Scan, ScanSource} from "./types.js";

const allocate = reusableBuffer();

/** Fetches one person's bytes. The scan is valid until the next one is opened on this thread. */
export async function openScan(source: ScanSource, plan: ReadingPlan): Promise<Scan> {
  const {path, member, id} = source;
  const whose = member === undefined ? undefined : `scan ${member + 1} (${id})`;
  const {content, square} = await inFile(
    path,
    async () => (whose ? readMember(source, plan) : readFile(path, plan)),
    whose
  );
  return {
    digest: () => content.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex"),
    decode: (packed) => inFile(path, async () => prepare(await square(), plan, packed), whose)
  };
}

function readFile(
  path: string,
  plan: ReadingPlan
): {content: (string | NodeJS.ArrayBufferView)[]; square(): Promise<Square>} {
  const bytes = readWhole(path, allocate);
  const square = async () =>
    plan.input === "edgelist"
      ? fromEdges(await readEdges(path, bytes, plan), plan)
      : readSquare(path, bytes, plan, plan.nodeCount);
  return {content: [bytes], square};
}
