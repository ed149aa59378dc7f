import {createHash} from "node:crypto";
import {readWhole, reusableBuffer} from "./formats/bytes.js";
import {fromEdges} from "./networks/edge-list.js";
import {prepare} from "./networks/prepare.js";
import {readEdges, readSquare} from "./networks/read.js";
import {inFile} from "./problems.js";
import type {ReadingPlan, Scan, ScanSource} from "./types.js";

const allocate = reusableBuffer();

/** Fetches one person's bytes. The scan is valid until the next one is opened on this thread. */
export async function openScan({path}: ScanSource, plan: ReadingPlan): Promise<Scan> {
  const bytes = await inFile(path, () => readWhole(path, allocate));
  const square = async () =>
    plan.input === "edgelist"
      ? fromEdges(await readEdges(path, bytes, plan), plan)
      : readSquare(path, bytes, plan, plan.nodeCount);
  return {
    digest: () => createHash("sha256").update(bytes).digest("hex"),
    decode: (packed) => inFile(path, async () => prepare(await square(), plan, packed))
  };
}
