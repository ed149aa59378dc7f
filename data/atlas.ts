import {randomNormal} from "d3-random";
import {seededRandom} from "../src/engine/stats/random.js";

type Point = [x: number, y: number, z: number];

export interface ExampleNode {
  name: string;
  /** Its place in `systems`. */
  system: number;
  position: Point;
}

/**
 * The names and sizes are those of the Power atlas, from Table 1 of Levin, Lodhia and Levina (2022). The centres are
 * invented: millimetres, in the right hemisphere, and mirrored for the left.
 */
// prettier-ignore
export const systems: {name: string; code: string; size: number; centres: Point[]}[] = [
  {name: "Uncertain", code: "UNC", size: 28, centres: [[22, 38, -16], [52, -30, -22], [30, -4, -34], [24, -92, -12]]},
  {name: "Sensory/somatomotor Hand", code: "SMH", size: 30, centres: [[38, -24, 56], [14, -32, 68], [8, -14, 52]]},
  {name: "Sensory/somatomotor Mouth", code: "SMM", size: 5, centres: [[54, -8, 28]]},
  {name: "Cingulo-opercular Task Control", code: "CON", size: 14, centres: [[44, 4, 4], [9, 4, 52]]},
  {name: "Auditory", code: "AUD", size: 13, centres: [[54, -22, 12]]},
  {name: "Default mode", code: "DMN", size: 58, centres: [[9, 52, 10], [9, -54, 26], [46, -64, 32], [58, -14, -14], [18, 38, 46]]},
  {name: "Memory retrieval", code: "MEM", size: 5, centres: [[7, -58, 44]]},
  {name: "Visual", code: "VIS", size: 31, centres: [[12, -82, 10], [36, -80, 4], [22, -58, -6]]},
  {name: "Fronto-parietal Task Control", code: "FPN", size: 25, centres: [[44, 22, 32], [42, -52, 46], [36, 50, 4]]},
  {name: "Salience", code: "SAL", size: 18, centres: [[36, 22, 0], [7, 26, 32], [28, 48, 26]]},
  {name: "Subcortical", code: "SUB", size: 13, centres: [[11, -16, 6], [24, 4, 2]]},
  {name: "Ventral attention", code: "VAN", size: 9, centres: [[54, -44, 12], [50, 28, 0]]},
  {name: "Dorsal attention", code: "DAN", size: 11, centres: [[24, -62, 54], [28, -4, 56], [46, -60, -6]]},
  {name: "Cerebellar", code: "CER", size: 4, centres: [[22, -62, -32]]}
];

/** The nodes, system by system, in left and right pairs that nearly mirror each other. */
export function exampleAtlas(seed: number): ExampleNode[] {
  const normal = randomNormal.source(seededRandom(seed, "example", "atlas"))();
  const scatter = (point: Point, spread: number) => point.map((value) => value + spread * normal()) as Point;
  return systems.flatMap(({code, size, centres}, system) => {
    const sites = Array.from({length: Math.ceil(size / 2)}, (_, i) => scatter(centres[i % centres.length], 6));
    return Array.from({length: size}, (_, i): ExampleNode => {
      const left = i % 2 === 0;
      const [x, y, z] = insideBrain(scatter(sites[i >> 1], 2)).map(Math.round);
      const fromMidline = Math.max(2, Math.abs(x));
      const name = `${left ? "L" : "R"}_${code}_${(i >> 1) + 1}`;
      return {name, system, position: [left ? -fromMidline : fromMidline, y, z]};
    });
  });
}

/** Pulls a stray point back into an ellipsoid of about a brain's size. */
function insideBrain([x, y, z]: Point): Point {
  const radius = Math.max(1, Math.hypot(x / 68, (y + 17) / 86, (z - 8) / 68));
  return [x / radius, (y + 17) / radius - 17, (z - 8) / radius + 8];
}
