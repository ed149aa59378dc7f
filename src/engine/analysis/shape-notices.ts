import {greatest, groups, min, sort} from "d3-array";
import type {Notice} from "../notice.js";
import type {Question} from "../stats/subjects/design.js";
import {scansOf} from "../stats/subjects/model.js";
import type {Outlier} from "../stats/subjects/shape.js";
import {contrastLabel} from "../tables/labels.js";
import {measureCells} from "./cell-values.js";
import {type Analysis, keptStage} from "./context.js";
import {findFooting} from "./findings.js";
import {findSystems} from "./systems.js";
import {testInput} from "./test-inputs.js";

/** Skew with a small group, and people who are far out in a cell. */
export const shapeNotices = keptStage("shapes", async (analysis): Promise<Notice[]> => {
  // An omnibus test has no one estimate, so its parts are inspected for it.
  const wholes = analysis.questions.filter(({kind, leads}) => leads && kind === "omnibus");
  const isPart = ({groups, moderator}: Question) =>
    wholes.some((whole) => !whole.moderator === !moderator && whole.groups.length > 0 === groups.length > 0);
  const questions = analysis.questions.filter(
    (one) => one.kind !== "omnibus" && one.kind !== "moderator" && (one.leads || isPart(one))
  );
  if (questions.length === 0) return [];
  const [{weights}, values] = [await findFooting(analysis), await measureCells(analysis)];
  const shapes = await analysis.pool.map(
    "inspectValues",
    questions.map((question) => testInput(analysis, question, values, weights))
  );
  const skews = shapes.flatMap(({skew}, q) => (skew ? skewNotice(analysis, questions[q], skew) : []));
  const outliers = shapes.flatMap(({outliers}, q) =>
    outliers.map((outlier) => ({...outlier, scans: scansOf(questions[q].model, outlier.row)}))
  );
  return outliers.length > 0 ? [...skews, await outlierNotice(analysis, outliers)] : skews;
});

function skewNotice({cohort: {labels, study}}: Analysis, {name, sizes}: Question, skew: number): Notice {
  const few =
    sizes.length > 1 ? `a group of ${min(sizes, ({people}) => people)} people` : "a few people at one extreme";
  return {
    level: "warning",
    text: `Cell values are skewed (median skewness ${skew.toFixed(1)}), and ${contrastLabel(labels, name)} rests mostly on ${few}. If their spread differs from the others', false findings are likelier than p says.`,
    advice:
      study.transform === "none"
        ? "See whether the findings hold with `transform: log1p` for counts, or `transform: fisher-z` for correlations."
        : "Look at the values behind each finding.",
    caveat: true,
    contrast: name
  };
}

async function outlierNotice(analysis: Analysis, outliers: (Outlier & {scans: number[]})[]): Promise<Notice> {
  const {people} = analysis.cohort;
  const {cells} = await findSystems(analysis);
  const count = groups(outliers, ({scans: [scan]}) => people[scan].pair ?? scan).length;
  const affected = new Set(outliers.map(({cell}) => cell)).size;
  const {cell, distance} = greatest(outliers, ({distance}) => distance)!;
  const far = `${distance.toFixed(distance < 10 ? 1 : 0)} standard deviations from the others`;
  const name = `${cells[cell].system_a}–${cells[cell].system_b}`;
  const where = affected === 1 ? `the cell ${name}, ${far}` : `${affected} cells, most of all in ${name} (${far})`;
  return {
    level: "warning",
    text: `${count === 1 ? "1 person is" : `${count} people are`} far out in ${where}. One such value can hide an effect, so the absence of a finding there says little.`,
    advice: "Check those scans. If one is at fault, list it under `exclude`, and say so when you report the study.",
    people: sort(new Set(outliers.flatMap(({scans}) => scans))).map((scan) => people[scan].id),
    caveat: true
  };
}
