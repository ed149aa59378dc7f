import {sum} from "d3-array";
import {type Manifest, type Settings, settingKeys} from "../tables/manifest.js";
import type {Tables} from "../tables/schema.js";
import {designNotices} from "./check.js";
import {type Analysis, members} from "./context.js";
import {findFooting} from "./findings.js";
import {chooseRank} from "./rank.js";
import {findSystems} from "./systems.js";
import {warnings} from "./warnings.js";

export async function describe(analysis: Analysis, tables: Partial<Tables>): Promise<Manifest> {
  const {cohort, digests, ranks, version} = analysis;
  const {study} = cohort;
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
    scans: cohort.people.length,
    groups: cohort.groups.map((name) => ({name, scans: members(analysis, name).length})),
    nodes: cohort.nodes.length,
    systems: names.map((name, k) => ({name, nodes: sum(partition.systems, (own) => +(own === k))})),
    systemsFrom: cohort.systemsFrom,
    cells: partition.cells.length,
    rank: await chooseRank(analysis),
    ranks: [ranks[0], ranks.at(-1)!],
    weighting,
    contrasts: questions.map(({name, kind, groups, pairing, smallestP}) => ({name, kind, groups, pairing, smallestP})),
    notices: [...cohort.notices, ...designNotices(cohort, questions), ...(await warnings(analysis))],
    tables: Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, rows.length]))
  };
}
