import {sort} from "d3-array";
import type {Files} from "../../files.js";
import {type Image, openImage} from "../../formats/nifti-image.js";
import {chunksOf, onDisk} from "../../formats/source.js";
import {MAX_NODES} from "../../limits.js";
import {count, refuse} from "../../problems.js";
import {type Silhouette, planes} from "../../tables/silhouette.js";
import type {Position} from "./node.js";
import {Shadow} from "./shadow.js";

/** What an image of parcels shows. */
export interface Parcellation {
  /** Each parcel's mean voxel position, by its value in the image, ascending. */
  centroids: Map<number, Position>;
  silhouette?: Silhouette;
}

export interface AtlasImage extends Parcellation, Pick<Image, "twoHanded"> {
  digest: string;
}

const NOT_PARCELS = "Give an image with a whole number for each parcel. Resample an atlas by nearest neighbour only.";

export async function readAtlasImage(files: Files, path: string): Promise<AtlasImage> {
  const source = onDisk(files, path);
  const image = await openImage(source);
  const parcellation = await surveyParcels(image);
  let digest = "";
  for await (const chunk of chunksOf(source)) digest = files.digest(digest, chunk);
  return {...parcellation, twoHanded: image.twoHanded, digest};
}

/** Finds each parcel's centroid and the shadow of them all, in one pass. Voxels of 0 or NaN are the background. */
export async function surveyParcels(image: Image, mostParcels = MAX_NODES): Promise<Parcellation> {
  const {shape, affine, slope, intercept} = image;
  const shadows = Object.values(planes).map((axes) => new Shadow(image, axes));
  const tallies = new Map<number, {voxels: number; total: Position}>();
  // Whole numbers that were stored with a scale come back up to half a step off.
  const tolerance = Math.max(0.01, Math.abs(slope) < 0.5 ? 0.51 * Math.abs(slope) : 0);

  function tallyOf(stored: number) {
    const value = stored * slope + intercept;
    const parcel = Math.round(value);
    if (parcel !== parcel) return;
    if (!(Math.abs(value - parcel) <= tolerance)) refuse(`A voxel holds ${+value.toPrecision(6)}.`, NOT_PARCELS);
    if (parcel && !tallies.has(parcel)) tallies.set(parcel, {voxels: 0, total: [0, 0, 0]});
    if (tallies.size > mostParcels) refuse(`The image has over ${count(mostParcels)} different values.`, NOT_PARCELS);
    return tallies.get(parcel);
  }

  const position: Position = [0, 0, 0];
  let [first, last] = [0, NaN];
  let tally: ReturnType<typeof tallyOf>;
  for await (const run of image.voxels()) {
    for (let v = 0; v < run.length; ++v) {
      if (run[v] !== last) tally = tallyOf((last = run[v]));
      if (!tally) continue;
      const line = Math.floor((first + v) / shape[0]);
      const i = first + v - line * shape[0];
      const j = line % shape[1];
      const k = (line - j) / shape[1];
      for (let axis = 0; axis < 3; ++axis) {
        const row = affine[axis];
        tally.total[axis] += position[axis] = row[0] * i + row[1] * j + row[2] * k + row[3];
      }
      ++tally.voxels;
      for (const shadow of shadows) shadow.add(position);
    }
    first += run.length;
  }
  if (tallies.size < 2)
    refuse(tallies.size ? "The image is a mask, with one value." : "The image is empty.", NOT_PARCELS);

  const [axial, sagittal, coronal] = shadows.map((shadow) => shadow.outline());
  return {
    centroids: new Map(
      sort(tallies, ([parcel]) => parcel).map(([parcel, {voxels, total}]) => [
        parcel,
        total.map((coordinate) => coordinate / voxels) as Position
      ])
    ),
    silhouette: axial && sagittal && coronal && {axial, sagittal, coronal}
  };
}
