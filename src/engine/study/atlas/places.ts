import {ascending, range, rank} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, listed, refuse} from "../../problems.js";
import {AAL_REGIONS, placesInAal} from "./anatomy.js";

/** Which value of an atlas image is each node's, and how that was told. */
export interface ParcelMatch {
  parcels: number[];
  by: "name" | "code" | "order";
}

/** AAL is also given without its cerebellum. */
const AAL_CEREBRUM = 90;

/** Pairs nodes with the `values` of an image, which ascend. Each of `codings` has a number for every node. */
export function matchParcels(values: number[], names: string[], codings: number[][]): ParcelMatch | undefined {
  const inImage = new Set(values);
  const lacking = (codes: number[]) => codes.filter((code) => !inImage.has(code)).length;
  const same = values.length === names.length;

  // A table of some of AAL's regions may number them afresh, so their names are the surer guide.
  const isAal = values.every((value, k) => value === k + 1 || value === AAL_REGIONS[k]?.code);
  const places = isAal && [AAL_CEREBRUM, AAL_REGIONS.length].includes(values.length) && placesInAal(names);
  if (places && places.every((place) => place < values.length))
    return {parcels: places.map((place) => values[place]), by: "name"};

  // Rows that are counted from 0 go with parcels that are counted from 1.
  const counted = codings.map((codes) => (codes.includes(0) ? codes.map((code) => code + 1) : codes));
  const exact = counted.find((codes) => !lacking(codes));
  if (exact) return {parcels: exact, by: "code"};
  const order = codings.length ? Array.from(rank(codings[0], ascending)) : range(names.length);
  if (same) return {parcels: order.map((place) => values[place]), by: "order"};

  // Resampling can lose a small parcel, while the others keep their numbers.
  const [codes = range(1, names.length + 1)] = counted;
  const lost = lacking(codes);
  if (values.length + lost === codes.length && lost <= codes.length / 10) return {parcels: codes, by: "code"};
}

export function refuseImage(values: number[], nodes: number): never {
  refuse(
    `The image has ${count(values.length, "parcel")}, numbered ${values[0]} to ${values.at(-1)}, which do not match the ${count(nodes)} nodes.`,
    "Give the image that the networks were made with, or an atlas table whose column index has each node's value in it."
  );
}

/** Says how nodes were found in the image, and what was left over on either side. */
export function parcelNotices({parcels, by}: ParcelMatch, values: number[], names: string[]): Notice[] {
  const inImage = new Set(values);
  const lost = names.filter((_, i) => !inImage.has(parcels[i]));
  const spare = values.length - (names.length - lost.length);
  const how = {name: "by AAL's names", code: "by their numbers", order: "in ascending order of the parcels' values"};
  const notices: Notice[] = [
    {level: "info", text: `Coordinates are the centroids of the atlas image's parcels, matched with nodes ${how[by]}.`}
  ];
  if (lost.length) {
    const text = `The atlas image has no voxel of ${count(lost.length, "node")}, which the brains leave out: ${listed(lost)}.`;
    notices.push({level: "warning", text, key: "atlas"});
  }
  // Numbers that merely count the nodes are found in any larger atlas.
  if (spare && by === "code" && parcels.every((parcel) => parcel <= parcels.length)) {
    const text = `The atlas image has ${count(values.length)} parcels, and the nodes were taken to be its first ${count(names.length)}. Check that it is the atlas of these networks.`;
    notices.push({level: "warning", text, key: "atlas"});
  }
  return notices;
}
