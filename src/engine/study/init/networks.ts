import {greatest} from "d3-array";
import {basename, join} from "pathe";
import type {Problem} from "../../errors.js";
import type {Files} from "../../files.js";
import {attempt, inFile} from "../../problems.js";
import {readShape} from "../networks/read.js";
import {type Family, findFamilies} from "./families.js";
import {averagedRuns} from "./runs.js";
import {PLAIN, type Reading, sniffFamily, sniffStack} from "./sniff.js";
import {type Folder, byDepth, hasColumnsOfPeople} from "./tables.js";

export interface NetworksOption extends Reading {
  pattern: string;
  /** The files that it covers, relative to the folder. */
  paths: string[];
}

/** In order of preference, where one network is saved in several formats. */
const EXTENSIONS = [
  "tsv",
  "csv",
  "txt",
  "npy",
  "npz",
  "mat",
  "rds",
  "rdata",
  "rda",
  "netcc",
  "gii",
  "1d",
  "dat",
  "edgelist",
  "edges",
  "nii",
  "h5",
  "hdf5",
  "xlsx"
];
const NOT_NETWORKS =
  /motion|confound|design|outlier|coverage|events|scans\.|qc\.|assignments|bvec|bval|reho|alff|dseg|(?<!pconn|ptseries)\.nii|\.(surf|label)\.gii/i;
const MOST_TRIED = 80;

const isSeries = ({pattern}: {pattern: string}) => /_timeseries\.|\.ptseries\./.test(pattern);
const extensionOf = (file: string) => /\.(\w+)(\.gz)?$/.exec(file)?.[1].toLowerCase() ?? "";

/** The readings of a folder's files that could be its cohort, best first. */
export async function findNetworks(
  {files, path, names, tables}: Folder,
  idLists: string[][]
): Promise<NetworksOption[]> {
  // A CONN project has thousands of other arrays.
  const conn = await findStacks(
    files,
    path,
    names.filter((file) => /resultsROI_Condition\d+\.mat$/.test(file))
  );
  if (conn.length) return conn;

  const paths = names.filter((file) => EXTENSIONS.includes(extensionOf(file)) && !NOT_NETWORKS.test(basename(file)));
  // Tables of people are full of numbers too, but are nobody's own.
  const rosters = new Set(tables.flatMap(({file, table}) => (hasColumnsOfPeople(table) ? file : [])));
  const personal = paths.filter((file) => !rosters.has(file));
  const tryIds = (lists: string[][]) =>
    tryFamilies(
      files,
      path,
      lists.flatMap((ids) => findFamilies(personal, ids))
    );
  let options = await tryIds(idLists);
  // A table's ids are the best guide to where an id stands in a name, if they are these people's.
  if (!options.some(({people}) => idLists.some(({length}) => people > length / 2)))
    options = await tryIds([...idLists, []]);
  const taken = new Set(options.flatMap((option) => option.paths));
  const stacks = await findStacks(
    files,
    path,
    paths.filter((file) => !taken.has(file))
  );
  return narrow([...averagedRuns(options), ...options, ...stacks]);
}

/** What stops the largest family of files from being read as matrices. */
export async function whyNoNetworks({files, path, names}: Folder): Promise<string | undefined> {
  const family = greatest(
    findFamilies(names.filter((file) => EXTENSIONS.includes(extensionOf(file)))),
    ({paths}) => paths.length
  );
  if (!family) return;
  const problems: Problem[] = [];
  const first = join(path, family.paths[0]);
  await attempt(problems, () => inFile(first, () => readShape(files, first, {...PLAIN, input: "matrix"})));
  return problems.length ? `As a matrix, ${family.paths[0]} cannot be read. ${problems[0].cause}` : undefined;
}

async function tryFamilies(files: Files, folder: string, found: Family[]): Promise<NetworksOption[]> {
  const families = found
    .filter(
      (family, k) =>
        found.findIndex(({paths}) => paths[0] === family.paths[0] && paths.length >= family.paths.length) === k
    )
    .sort((a, b) => Number(isSeries(a)) - Number(isSeries(b)) || b.paths.length - a.paths.length);

  const options: NetworksOption[] = [];
  for (const {pattern, paths} of families.slice(0, MOST_TRIED)) {
    if (isSeries({pattern}) && options.some(({people}) => people >= paths.length)) continue;
    if (options.some((option) => option.paths.includes(paths[0]) && option.paths.includes(paths.at(-1)!))) continue;
    for (const reading of await sniffFamily(
      files,
      paths.map((file) => join(folder, file))
    ))
      options.push({...reading, pattern, paths});
  }
  return options;
}

async function findStacks(files: Files, folder: string, paths: string[]): Promise<NetworksOption[]> {
  const options: NetworksOption[] = [];
  for (const file of paths.sort(byDepth).slice(0, MOST_TRIED)) {
    for (const reading of await sniffStack(files, join(folder, file)))
      options.push({...reading, pattern: file, paths: [file]});
  }
  return options;
}

/** Leaves out what covers few people, what a more finished form exists for, and copies in other formats. */
function narrow(all: NetworksOption[]): NetworksOption[] {
  const most = Math.max(...all.map(({people}) => people));
  let options = all.filter(({people}) => people > most / 2);
  const prefer = (test: (option: NetworksOption) => boolean) => {
    if (options.some(test)) options = options.filter(test);
  };
  prefer(({input}) => input !== "timeseries");
  prefer(({pattern}) => /ROICorrelation_FisherZ/.test(pattern));
  const stem = ({pattern, variable, nodes}: NetworksOption) =>
    [pattern.replace(/(_relmat|_boldmap|_conmat)?\.[^/]*$/, ""), variable, nodes].join();
  const rank = ({pattern}: NetworksOption) => EXTENSIONS.indexOf(extensionOf(pattern));
  return options
    .filter((option) => !options.some((other) => stem(other) === stem(option) && rank(other) < rank(option)))
    .sort((a, b) => b.people - a.people);
}
