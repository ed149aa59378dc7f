import {cross, extent, max, mean, polygonContains, range} from "npm:d3";
import {type Plane, type Silhouette, planes} from "../../engine/tables/silhouette.js";
import {HUMAN, type Part, type Point, points} from "./human.js";

export type Position = [x: number, y: number, z: number];

/** What is drawn behind the nodes. */
export interface Shape {
  kind: "image" | "human" | "neutral";
  parts: Record<Plane, Part[]>;
  /** The middle and the length of the shape and the nodes together, along x, y and z. */
  bounds: {middle: number; span: number}[];
}

const PLANES = Object.keys(planes) as Plane[];

/** The atlas image's own outline if there is one, a human brain if the positions fit it, or else a plain curve. */
export function shapeOf(positions: readonly Position[], silhouette?: Silhouette): Shape {
  const human = fitHumanBrain(positions);
  const partsIn = (plane: Plane): Part[] => {
    if (silhouette) return silhouette[plane].map((ring) => ownPart(points(ring), plane, human));
    return human ? HUMAN[plane] : [{edge: surround(positions, plane)}];
  };
  const parts = Object.fromEntries(PLANES.map((plane) => [plane, partsIn(plane)])) as Shape["parts"];
  const bounds = range(3).map((axis) => {
    const drawn = cross(PLANES, [0, 1]).flatMap(([plane, k]) =>
      planes[plane][k] === axis ? parts[plane].flatMap(({edge}) => edge.map((point) => point[k])) : []
    );
    const [low, high] = extent([...drawn, ...positions.map((position) => position[axis])]) as Point;
    return {middle: (low + high) / 2, span: high - low};
  });
  return {kind: silhouette ? "image" : human ? "human" : "neutral", parts, bounds};
}

export function project(position: Position, plane: Plane): Point {
  return planes[plane].map((axis) => position[axis]) as Point;
}

/** Whether positions are millimetres in a human template: nearly all within the brain, and spread over much of it. */
export function fitHumanBrain(positions: readonly Position[]): boolean {
  const [width, length, height] = spans(positions);
  if (Math.max(width, length) < 90 || Math.min(width, length, height) < 40) return false;
  const [bottom, top] = extent(positions, ([, , z]) => z) as Point;
  // A rodent's coordinates are often multiplied by ten, but then hang below bregma or lie flat about their middle.
  if (top < 35 || bottom > 10) return false;
  const isInside = (position: Position) =>
    PLANES.every((plane) => {
      // Drawing a point in a little forgives those on the surface, and the shift those between the hemispheres.
      const [across, up] = project(position, plane).map((value) => 0.9 * value);
      return HUMAN[plane].some(({edge}) => [0, 3].some((shift) => polygonContains(edge, [across + shift, up])));
    });
  return positions.filter(isInside).length >= 0.95 * positions.length;
}

function spans(positions: readonly Position[]): number[] {
  return range(3).map((axis) => {
    const [low, high] = extent(positions, (position) => position[axis]) as Point;
    return high - low;
  });
}

/** A ring of an image's silhouette. A human one takes the schematic's landmarks, as far as they lie within it. */
function ownPart(edge: Point[], plane: Plane, human: boolean): Part {
  if (!human) return {edge};
  const within = (lines: Point[][]) =>
    lines.map((line) => line.filter((point) => polygonContains(edge, point))).filter(({length}) => length > 1);
  return {
    edge,
    fissures: within([...HUMAN[plane].flatMap(({fissures = []}) => fissures), ...SEAMS[plane].map(points)]),
    folds: within(HUMAN[plane].flatMap(({folds = []}) => folds))
  };
}

/** Where the schematic's parts meet, which a shadow does not show: the midline, and the top of the cerebellum. */
const SEAMS: Record<Plane, string[]> = {
  axial: [
    range(-100, 72, 4)
      .map((y) => `0,${y}`)
      .join(" ")
  ],
  sagittal: ["-94,-18.5 -86,-20 -78,-21 -62,-24 -46,-28 -38,-31 -30,-34"],
  coronal: [
    range(-12, 80, 4)
      .map((z) => `0,${z}`)
      .join(" "),
    "-54,-36 -47,-27 -32,-21 -16,-15 0,-12 16,-15 32,-21 47,-27 54,-36"
  ]
};

/** A curve a little outside the positions, in any species and space: their farthest reach in each of 20 directions. */
function surround(positions: readonly Position[], plane: Plane): Point[] {
  const flat = positions.map((position) => project(position, plane));
  const margin = 0.05 * (Math.max(...spans(positions)) || 1);
  const center = [mean(flat, ([x]) => x)!, mean(flat, ([, y]) => y)!];
  const step = Math.PI / 10;
  const reaches = range(20).map((k) => {
    const [dx, dy] = [Math.cos(k * step), Math.sin(k * step)];
    return max(flat, ([x, y]) => (x - center[0]) * dx + (y - center[1]) * dy)! + margin;
  });
  return reaches.map((reach, k) => {
    const slide = (reaches[(k + 1) % reaches.length] - reach * Math.cos(step)) / Math.sin(step);
    const [dx, dy] = [Math.cos(k * step), Math.sin(k * step)];
    return [center[0] + reach * dx - slide * dy, center[1] + reach * dy + slide * dx];
  });
}
