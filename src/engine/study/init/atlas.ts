import {basename, join} from "pathe";
import {openImage} from "../../formats/nifti-image.js";
import {onDisk} from "../../formats/source.js";
import {attempt, count, inFile} from "../../problems.js";
import {recogniseAnatomy} from "../atlas/anatomy.js";
import {identifyNodes} from "../atlas/describe-nodes.js";
import {surveyParcels} from "../atlas/image.js";
import {MOST_SYSTEMS} from "../atlas/node.js";
import {matchParcels, parcelNotices} from "../atlas/places.js";
import {systemsInNames} from "../atlas/systems.js";
import {type Atlas, readAtlas, readingOf} from "../atlas/table.js";
import {positionsIn} from "../networks/labels.js";
import {planFrom, suits} from "../networks/reading-plan.js";
import {cellsOf} from "./columns.js";
import type {Draft} from "./draft.js";
import type {NetworksOption} from "./networks.js";
import {PLAIN} from "./sniff.js";
import {ATLAS_NAME, type Folder, isAboutPeople} from "./tables.js";

interface FoundAtlas extends Atlas {
  file: string;
}

type Identity = ReturnType<typeof identifyNodes>;

const SYSTEM_NAME = /lobe|network|system|module|communit|yeo/i;
const MOST_IMAGES = 8;
const NOT_PARCELS = /(^|\/)sub-|\.(d|p)(conn|tseries|scalar|label)\.|(^|[_/])(T[12]w?|bold|mask|probseg)[_.]/i;

/** Writes the atlas table, its column of systems and the atlas image, as far as the `options` for the networks agree. */
export async function draftAtlas(
  draft: Draft,
  folder: Folder,
  options: NetworksOption[],
  people?: string
): Promise<void> {
  draft.explain("The atlas table, with a row for each node, and its column of systems.");
  const [networks] = options;
  if (options.some(({nodes, pattern}) => nodes !== networks.nodes || atlasIn(pattern) !== atlasIn(networks.pattern))) {
    draft.note("This depends on the choice of networks.");
    const suiting = new Set<string>();
    for (const option of options)
      for (const {file} of (await findAtlases(folder, option, people)).likely) suiting.add(file);
    for (const file of suiting) draft.note(`  ${file}`);
    return void draft.offer("nodes", undefined, "nodes.tsv");
  }

  const found = await findAtlases(folder, networks, people);
  const atlas = await draft.choose({
    key: "nodes",
    question: "Which table describes the nodes?",
    ...found,
    toChoice: (atlas) => ({keys: {nodes: atlas.file}, description: `${atlas.file} (${contentsOf(atlas)})`})
  });
  if (atlas) draft.set("nodes", atlas.file);
  else if (found.likely.length) draft.mark("nodes");
  else draft.offer("nodes", undefined, "nodes.tsv");
  const identity = identify(networks, atlas);
  if ((atlas || !found.likely.length) && !(atlas && (await draftSystem(draft, atlas)))) explainSystems(draft, identity);
  await draftImage(draft, folder, networks, identity);
}

/** The atlas that a BIDS file's name gives. */
function atlasIn(file: string): string | undefined {
  return /(?:^|_)(?:atlas|seg)-([a-z\d]+)/i.exec(basename(file))?.[1];
}

/** Those of some files that are named for the networks' atlas, if any is. */
function ofSameAtlas<T>(found: T[], fileOf: (one: T) => string, {pattern}: NetworksOption): T[] {
  const same = found.filter((one) => atlasIn(pattern) && atlasIn(fileOf(one)) === atlasIn(pattern));
  return same.length ? same : found;
}

function contentsOf({names, systems, positions}: Atlas): string {
  const contents = [names && "names", systems && count(new Set(systems).size, "system"), positions && "coordinates"];
  return contents.filter(Boolean).join(", ") || "numbers";
}

/** The tables with a row for each node. The likely ones say most about them. */
async function findAtlases(
  {files, tables}: Folder,
  networks: NetworksOption,
  people?: string
): Promise<{likely: FoundAtlas[]; others: FoundAtlas[]}> {
  const {nodes, labels, input, paths} = networks;
  const all: FoundAtlas[] = [];
  for (const found of tables) {
    const {file, table} = found;
    if (file === people || paths.includes(file) || isAboutPeople(found) || table.columns.length >= nodes) continue;
    if (all.some((other) => other.table.digest === table.digest && atlasIn(other.file) === atlasIn(file))) continue;
    const atlas = await attempt([], () => inFile(table.path, () => readAtlas(files, table.path)));
    if (!atlas || !(atlas.names || atlas.systems || atlas.positions || ATLAS_NAME.test(file))) continue;
    // Edge lists may leave the last nodes out, and vectors may hold the diagonal.
    const spare = atlas.table.rows.length - nodes;
    const nearly = input === "edgelist" ? spare > 0 && spare < nodes / 10 : input === "vectors" && spare === -1;
    if (nearly || suits({size: nodes, labels}, atlas)) all.push({...readingOf(atlas, nodes), file});
  }
  const score = ({labelings, systems, names}: Atlas) => {
    const matches = labels && labelings.some((labeling) => positionsIn(labeling.labels, labels));
    return 4 * Number(Boolean(matches)) + 2 * Number(Boolean(systems)) + Number(Boolean(names));
  };
  const own = ofSameAtlas(all, ({file}) => file, networks);
  const likely = own.filter((atlas) => score(atlas) === Math.max(...own.map(score)));
  return {likely, others: all.filter((atlas) => !likely.includes(atlas))};
}

/** Writes the column of systems, and says whether the table has one. */
async function draftSystem(draft: Draft, {table, systemColumn, names}: Atlas): Promise<boolean> {
  const columns = table.columns.flatMap((name, j) => {
    const cells = cellsOf(table, j);
    const levels = new Set(cells).size;
    const groups = name && levels > 1 && levels <= cells.length / 3 && !/^(mni_?)?[xyzras]$|colou?r/i.test(name);
    const isNames = cells.every((cell, i) => cell === names?.[i]);
    return name === systemColumn || (groups && !isNames) ? {name, levels} : [];
  });
  const readable = columns.filter(({name, levels}) => levels <= MOST_SYSTEMS && !/hemi|side/i.test(name));
  const usual = columns.filter(({name}) => name === systemColumn);
  // An unheaded table's numbers, such as a lookup table's colours, are never taken for systems.
  const guessable = table.headed ? readable : [];
  const likely = usual.length && (readable.includes(usual[0]) || !guessable.length) ? usual : guessable;
  const system = await draft.choose({
    key: "system",
    question: "Which column holds the systems?",
    likely,
    others: columns.filter((column) => !likely.includes(column)),
    toChoice: ({name, levels}) => ({keys: {system: name}, description: `${name} (${count(levels, "system")})`})
  });
  if (system && system.levels > MOST_SYSTEMS)
    draft.doubt(`This gives ${system.levels} systems, which are too many to read.`);
  else if (system && !usual.length && !SYSTEM_NAME.test(system.name))
    draft.doubt(`Only this column gathers the nodes into a few systems (${system.levels}).`);
  if (system) draft.set("system", system.name);
  else if (likely.length) draft.mark("system");
  else draft.offer("system", undefined);
  return Boolean(system) || likely.length > 0;
}

function identify({nodes, labels}: NetworksOption, atlas?: Atlas): Identity {
  const size = !atlas || suits({size: nodes, labels}, atlas) ? nodes : atlas.table.rows.length;
  return identifyNodes(
    planFrom({...PLAIN, input: "matrix"}, {size, labels: size === nodes ? labels : undefined}, atlas),
    atlas
  );
}

function explainSystems(draft: Draft, {names}: Identity): void {
  const anatomy = recogniseAnatomy(names);
  if (systemsInNames(names)) draft.note("Systems will come from the nodes' names.");
  else if (anatomy)
    draft.note(`The nodes are ${anatomy.atlas}'s regions, so the systems will be their model-labelled lobes.`);
  else draft.doubt("Nothing names the systems, so they will be found as communities.");
  draft.offer("communities", undefined, "5");
}

async function draftImage(draft: Draft, folder: Folder, networks: NetworksOption, identity: Identity): Promise<void> {
  draft.explain("A NIfTI image of the parcels, for the nodes' places and the brain's outline.");
  const promise = (file: string) => Number(ATLAS_NAME.test(file));
  const images = folder.names.filter((file) => /\.nii(\.gz)?$/i.test(file) && !NOT_PARCELS.test(file));
  const candidates = ofSameAtlas(images, String, networks).sort((a, b) => promise(b) - promise(a));
  const likely = [];
  for (const file of candidates.slice(0, MOST_IMAGES)) if (await showsNodes(folder, file, identity)) likely.push(file);
  const image = await draft.choose({
    key: "atlas",
    question: "Which image shows the parcels?",
    likely,
    toChoice: (atlas) => ({keys: {atlas}, description: atlas})
  });
  if (image) draft.set("atlas", image);
  else if (likely.length) draft.doubt("Several images have a parcel for each node.").offer("atlas", likely[0]);
  else draft.offer("atlas", undefined, "atlas.nii.gz");
}

async function showsNodes({files, path: folder}: Folder, file: string, {names, codings}: Identity): Promise<boolean> {
  const path = join(folder, file);
  // An anatomical image has thousands of values, and is given up within its first slices.
  const survey = async () => surveyParcels(await openImage(onDisk(files, path)), names.length + 100);
  const values = [...((await attempt([], () => inFile(path, survey)))?.centroids.keys() ?? [])];
  const match = values.length ? matchParcels(values, names, codings) : undefined;
  if (!match) return false;
  return values.length <= names.length || parcelNotices(match, values, names).every(({level}) => level !== "warning");
}
