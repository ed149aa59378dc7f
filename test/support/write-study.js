import {mkdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {tsvFormat} from "d3-dsv";
import {stringify} from "yaml";

/** A square matrix as NumPy would save it. */
export function toNpy(rows) {
  const header =
    `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows.length}, ${rows.length}), }`.padEnd(117) + "\n";
  const values = new Float64Array(rows.length ** 2);
  rows.forEach((row, i) => values.set(row, i * rows.length));
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(values.buffer)]);
}

export const idOf = (scan) => `s${String(scan).padStart(5, "0")}`;

/** Writes networks (any iterable) as a study. `people` has each scan's columns, and `systems` each node's system. */
export function writeStudy(folder, {networks, people, systems, ...settings}) {
  mkdirSync(folder, {recursive: true});
  const rows = [];
  for (const network of networks) {
    writeFileSync(join(folder, `${idOf(rows.length)}.npy`), toNpy(network));
    rows.push({participant_id: idOf(rows.length), ...people?.[rows.length]});
  }
  writeFileSync(join(folder, "participants.tsv"), tsvFormat(rows));
  if (systems)
    writeFileSync(join(folder, "nodes.tsv"), tsvFormat(systems.map((system, i) => ({name: `n${i}`, system}))));
  const atlas = systems && {nodes: "nodes.tsv", system: "system"};
  writeFileSync(
    join(folder, "study.yaml"),
    stringify({networks: "{id}.npy", participants: "participants.tsv", ...atlas, ...settings})
  );
  return folder;
}
