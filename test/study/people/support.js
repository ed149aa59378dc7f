import {range} from "d3-array";
import {analyzeStudy, checkStudy} from "../../../src/host/node/index.js";
import {folderOf, delimited, network} from "../support/studies.js";
import {arrayOf, npy} from "../support/writers.js";

/** A study of `n` scans in one stack. Each column is a list, or a function of the row. Groups alternate by default. */
export function studyOf(n, columns, settings = {}, files = {}) {
  const all = {participant_id: (k) => `s${100 + k}`, group: (k) => (k % 2 ? "patient" : "control"), ...columns};
  const rows = range(n).map((k) => Object.values(all).map((column) => column[k] ?? column(k)));
  return folderOf(
    {
      "all.npy": npy(arrayOf(range(n).map((k) => network(5, k)))),
      "people.tsv": delimited([Object.keys(all), ...rows], "\t"),
      ...files
    },
    {networks: "all.npy", input: "stack", participants: "people.tsv", group: "group", rank: 2, ...settings}
  );
}

const options = {cache: false, jobs: 1};

export const checked = (...study) => checkStudy(studyOf(...study), options);

export const analyzed = (...study) => analyzeStudy(studyOf(...study), {...options, only: ["balance"]});

export async function warningsOf(...study) {
  const {notices, problems} = await checked(...study);
  if (problems.length) throw new Error(JSON.stringify(problems));
  return notices.filter(({level, key}) => level === "warning" && key && key !== "id");
}
