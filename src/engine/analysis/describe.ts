import {sum} from "d3-array";
import {contrastOf} from "../stats/subjects/question.js";
import {headcount} from "../stats/subjects/variables.js";
import {type Manifest, type Settings, settingKeys} from "../tables/manifest.js";
import {POOLED} from "../tables/schema.js";
import {designNotices} from "./check.js";
import {type Analysis, members} from "./context.js";
import {findFooting} from "./findings.js";
import {chooseRank} from "./rank.js";
import {findSystems} from "./systems.js";
import {warnings} from "./warnings.js";

export async function describe(analysis: Analysis, rowCounts: Record<string, number>): Promise<Manifest> {
  const {cohort, digests, ranks, version} = analysis;
  const {study, people, moderatorLevels} = cohort;
  const settings = Object.fromEntries(settingKeys.map((key) => [key, study[key]]));
  const {names, partition} = await findSystems(analysis);
  const {weighting, questions} = await findFooting(analysis);
  return {
    generator: "netcohort",
    format: 1,
    version,
    title: study.title,
    synthetic: study.synthetic,
    identified: true,
    settings: {...settings, excluded: study.exclude.length} as Settings,
    inputs: study.files.digest([cohort.tablesDigest, ...digests].join()),
    labels: cohort.labels,
    ...headcount(people, members(analysis, POOLED)),
    ...(study.site !== undefined && {sites: new Set(people.map(({site}) => site)).size}),
    groups: cohort.groups.map((name) => ({name, ...headcount(people, members(analysis, name))})),
    ...(moderatorLevels && {moderatorLevels}),
    nodes: cohort.nodes.length,
    systems: names.map((name, k) => ({name, nodes: sum(partition.systems, (own) => +(own === k))})),
    systemsFrom: cohort.systemsFrom,
    silhouette: cohort.silhouette,
    cells: partition.cells.length,
    rank: await chooseRank(analysis),
    ranks: [ranks[0], ranks.at(-1)!],
    weighting,
    contrasts: questions.map(contrastOf),
    notices: [...cohort.notices, ...designNotices(cohort, questions), ...(await warnings(analysis))],
    tables: rowCounts
  };
}
