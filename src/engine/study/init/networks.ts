import {join} from "pathe";
import type {Files} from "../../files.js";
import {type Family, findFamilies} from "./families.js";
import {type Reading, sniffFamily, sniffStack} from "./sniff.js";

export interface NetworksOption extends Reading {
  pattern: string;
  /** The files that it covers, relative to the folder. */
  files: string[];
}

/** In order of preference, where one network is saved in several formats. */
const EXTENSIONS = [
  "tsv",
  "csv",
  "txt",
  "npy",
  "npz",
  "mat",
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
  /motion|confound|design|outlier|coverage|events|scans\.|qc\.|assignments|bvec|bval|reho|alff|dseg|(?<!pconn|ptseries)\.nii/i;
const MOST_TRIED = 80;

const isSeries = ({pattern}: {pattern: string}) => /_timeseries\.|\.ptseries\./.test(pattern);
const extensionOf = (file: string) => /\.(\w+)(\.gz)?$/.exec(file)?.[1].toLowerCase() ?? "";

/** The readings of a folder's files that could be its cohort, best first. */
export async function findNetworks(
  disk: Files,
  folder: string,
  all: string[],
  idLists: string[][]
): Promise<NetworksOption[]> {
  // A CONN project has thousands of other arrays.
  const conn = await findStacks(
    disk,
    folder,
    all.filter((file) => /resultsROI_Condition\d+\.mat$/.test(file))
  );
  if (conn.length) return conn;

  const files = all.filter(
    (file) => EXTENSIONS.includes(extensionOf(file)) && !NOT_NETWORKS.test(file.replace(/.*\//, ""))
  );
  let options = await tryFamilies(
    disk,
    folder,
    idLists.flatMap((ids) => findFamilies(files, ids))
  );
  // A table's ids are the best guide to where an id stands in a name, if they are these people's.
  if (!options.some(({people}) => idLists.some(({length}) => people > length / 2)))
    options = await tryFamilies(
      disk,
      folder,
      [...idLists, []].flatMap((ids) => findFamilies(files, ids))
    );
  const taken = new Set(options.flatMap((option) => option.files));
  return narrow([
    ...options,
    ...(await findStacks(
      disk,
      folder,
      files.filter((file) => !taken.has(file))
    ))
  ]);
}

async function tryFamilies(disk: Files, folder: string, found: Family[]): Promise<NetworksOption[]> {
  const families = found
    .filter(
      (family, k) =>
        found.findIndex(({files}) => files[0] === family.files[0] && files.length >= family.files.length) === k
    )
    .sort((a, b) => Number(isSeries(a)) - Number(isSeries(b)) || b.files.length - a.files.length);

  const options: NetworksOption[] = [];
  for (const {pattern, files} of families.slice(0, MOST_TRIED)) {
    if (isSeries({pattern}) && options.some(({people}) => people >= files.length)) continue;
    if (options.some((option) => option.files.includes(files[0]) && option.files.includes(files.at(-1)!))) continue;
    for (const reading of await sniffFamily(
      disk,
      files.map((file) => join(folder, file))
    ))
      options.push({...reading, pattern, files});
  }
  return options;
}

async function findStacks(disk: Files, folder: string, files: string[]): Promise<NetworksOption[]> {
  const options: NetworksOption[] = [];
  for (const file of files.sort(byDepth).slice(0, MOST_TRIED)) {
    for (const reading of await sniffStack(disk, join(folder, file)))
      options.push({...reading, pattern: file, files: [file]});
  }
  return options;
}

export function byDepth(a: string, b: string): number {
  return a.split("/").length - b.split("/").length;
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
