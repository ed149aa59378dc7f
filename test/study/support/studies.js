import {mkdirSync, mkdtempSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {fileURLToPath} from "node:url";
import {expect} from "vitest";
import {stringify} from "yaml";
import {diskFiles} from "../../../src/host/node/files.js";
import {InputError} from "../../../src/engine/errors.js";
import {packedIndex, packedLength} from "../../../src/engine/linalg/packed.js";
import {inspectStudy} from "../../support/inspect.js";
import {openScan} from "../../../src/engine/study/networks/open-scan.js";
import {readStudy} from "../../../src/engine/study/study-file.js";
import {grid, normals} from "../../support/matrices.js";

export const cli = fileURLToPath(new URL("../../../dist/netcohort.js", import.meta.url));

/** A new folder with these files, and a study file if there are settings. It goes when the run ends. */
export function folderOf(files, settings) {
  const folder = mkdtempSync(join(process.env.NETCOHORT_TEST_RUN, "study-"));
  for (const [name, content] of Object.entries({...files, ...(settings && {"study.yaml": stringify(settings)})})) {
    mkdirSync(dirname(join(folder, name)), {recursive: true});
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Reads a study as `check` does. Returns its cohort, each scan as a full matrix, and its notices as one text. */
export async function readFolder(folder) {
  const {cohort, summaries} = await inspectStudy(await readStudy(diskFiles, folder));
  const n = cohort.plan.nodeCount;
  const packed = new Float64Array(packedLength(n));
  const matrices = [];
  for (const source of cohort.sources) {
    await (await openScan(diskFiles, source, cohort.plan)).decode(packed);
    matrices.push(grid(n, n, (i, j) => packed[packedIndex(i, j)] + 0));
  }
  const said = cohort.notices.map(({level, text, people = [], detail = ""}) => `${level}: ${text} ${people} ${detail}`);
  return {...cohort, summaries, matrices, said: said.join("\n")};
}

export const read = (files, settings) => readFolder(folderOf(files, settings));

/** The message with which a study is refused. */
export function refusal(files, settings) {
  return read(files, settings).then(
    () => Promise.reject(new Error("The study was accepted.")),
    (error) => (error instanceof InputError ? error.message : Promise.reject(error))
  );
}

export const delimited = (rows, delimiter = ",", end = "\n") => rows.map((row) => row.join(delimiter) + end).join("");

export const labelled = (matrix, names, corner = "") => [
  [corner, ...names],
  ...matrix.map((row, i) => [names[i], ...row])
];

/** A symmetric matrix with a zero diagonal, whose entries are exact in single precision and in short decimals. */
export function network(n, seed) {
  const normal = normals("network", seed);
  const entries = grid(n, n, () => (2 * Math.round(400 * Math.tanh(normal() / 2)) + 1) / 1024);
  return grid(n, n, (i, j) => (i === j ? 0 : entries[Math.max(i, j)][Math.min(i, j)]));
}

/** A file for each item, named by its position from 1. */
export const each = (items, name, write) => Object.fromEntries(items.map((item, k) => [name(k + 1), write(item, k)]));

export function expectMatrixClose(actual, expected, digits = 12) {
  expect(actual).toEqual(
    expected.map((row) => row.map((value) => (isNaN(value) ? NaN : expect.closeTo(value, digits))))
  );
}
