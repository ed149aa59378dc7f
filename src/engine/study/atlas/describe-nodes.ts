import {median, range} from "d3-array";
import {resolve} from "pathe";
import type {Notice} from "../../notice.js";
import {inFile} from "../../problems.js";
import type {Silhouette} from "../../tables/silhouette.js";
import type {Cohort} from "../cohort.js";
import {areDistinct, arePositions, numbersOf} from "../networks/labels.js";
import type {ReadingPlan} from "../networks/scan.js";
import type {Study} from "../settings.js";
import {namesOfCodes, recogniseAnatomy} from "./anatomy.js";
import {hemispheresIn, sideNotices} from "./hemispheres.js";
import {readAtlasImage} from "./image.js";
import type {Position} from "./node.js";
import {matchParcels, parcelNotices, refuseImage} from "./places.js";
import {chooseSystems} from "./systems.js";
import {type Atlas, readingOf} from "./table.js";

export interface NodeDescription extends Pick<Cohort, "nodes" | "systemsFrom" | "silhouette"> {
  /** Of the atlas image, if there is one. */
  imageDigest?: string;
}

interface Placing {
  positions?: (Position | undefined)[];
  silhouette?: Silhouette;
  imageDigest?: string;
}

/** Gives each node its name, system, side and place, from the atlas table, the atlas image and the scans' labels. */
export async function describeNodes(
  study: Study,
  plan: ReadingPlan,
  table: Atlas | undefined,
  notices: Notice[]
): Promise<NodeDescription> {
  const atlas = table && readingOf(table, plan.nodeCount);
  notices.push(...(atlas?.notices ?? []));
  const {names, codings} = identifyNodes(plan, atlas);
  const namings = [names, ...plan.labelings.flatMap(({kind, labels}) => (kind === "code" ? [] : [labels]))];
  const anatomy = namings.map(recogniseAnatomy).find(Boolean);
  const hemispheres = atlas?.hemispheres ?? anatomy?.hemispheres ?? namings.map(hemispheresIn).find(Boolean);
  const {from, systems} = chooseSystems(study, {atlas, namings, anatomy, hemispheres}, notices);

  const path = study.atlas && resolve(study.folder, study.atlas);
  const {positions, ...image}: Placing = path
    ? await inFile(path, () => placeInImage(study, path, {names, codings, atlas}, notices))
    : {positions: atlas?.positions};
  const nodes = names.map((name, i) => {
    const [hemisphere, position] = [hemispheres?.[i], positions?.[i]];
    return {name, system: systems?.[i] ?? null, ...(hemisphere && {hemisphere}), ...(position && {position})};
  });
  notices.push(...sideNotices(nodes, path ? "atlas" : "nodes"));
  return {nodes, systemsFrom: from, ...image};
}

/** The nodes' names, and each list of numbers that may be their values in an image. */
export function identifyNodes(
  {labelings, nodeCount, ends, background}: ReadingPlan,
  atlas?: Atlas
): {names: string[]; codings: number[][]} {
  const own = labelings.find(({kind}) => kind === "scan")?.labels;
  const numbered = labelings.filter(({kind, labels}) => kind === "code" || (labels === own && !arePositions(own)));
  const given =
    atlas?.names ?? numbered.map(({labels}) => namesOfCodes(labels)).find(Boolean) ?? own ?? atlas?.codes?.map(String);
  return {
    names: range(nodeCount).map((i) => given?.[i] || String(i + (ends === 0 && !background ? 0 : 1))),
    codings: numbered.flatMap(({labels}) => (areDistinct(labels) && numbersOf(labels) ? [numbersOf(labels)!] : []))
  };
}

async function placeInImage(
  {files}: Study,
  path: string,
  {names, codings, atlas}: {names: string[]; codings: number[][]; atlas?: Atlas},
  notices: Notice[]
): Promise<Placing> {
  const {centroids, silhouette, twoHanded, digest} = await readAtlasImage(files, path);
  const values = [...centroids.keys()];
  const match = matchParcels(values, names, codings) ?? refuseImage(values, names.length);
  const positions = match.parcels.map((parcel) => centroids.get(parcel));
  notices.push(...parcelNotices(match, values, names));
  const warn = (text: string) => notices.push({level: "warning", text, key: "atlas"});
  if (twoHanded) warn("The atlas image's sform and qform disagree on which side is left. The sform was used.");
  if (atlas?.positions && lieApart(positions, atlas.positions)) {
    warn(
      "The atlas table's coordinates lie far from the image's centroids, which were used. Check that both are of one atlas, in one order and one space."
    );
  }
  return {positions, silhouette, imageDigest: digest};
}

/** Whether a node's two places are typically further apart than a quarter of the distance between different nodes. */
function lieApart(a: (Position | undefined)[], b: (Position | undefined)[]): boolean {
  const distance = (p?: Position, q?: Position) => p && q && Math.hypot(...p.map((value, axis) => value - q[axis]));
  const spread = median(a, (p, i) => distance(p, a[(i + (a.length >> 1)) % a.length]))!;
  return median(a, (p, i) => distance(p, b[i]))! > spread / 4;
}
