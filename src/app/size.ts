import type {Problem} from "../engine/errors.js";
import {packedLength} from "../engine/linalg/packed.js";
import {count} from "../engine/problems.js";

/** What a browser's tab is asked to do at most. It has a few gigabytes, and no cache on disk. */
export const MOST = {scans: 5000, nodes: 1000, edges: 1e8};

export const SIZE_SENTENCE = `This page takes up to ${count(MOST.scans, "scan")} and ${count(MOST.nodes, "node")}, and ${MOST.edges / 1e6} million edges in all, as in ${count(2800, "scan")} of 264 nodes.`;

/** Why a study of this size is refused, if it is. */
export function sizeProblem(scans: number, nodes: number): Problem | undefined {
  if (scans <= MOST.scans && nodes <= MOST.nodes && scans * packedLength(nodes) <= MOST.edges) return;
  return {
    key: "networks",
    cause: `With ${count(scans, "scan")} of ${count(nodes, "node")}, this study is too large for a browser. ${SIZE_SENTENCE}`,
    remedy: "Save the study file in the folder, and run: netcohort build FOLDER --single-file --out report.html"
  };
}
