import {mean, median, range} from "d3-array";
import {type Packed, packedOrder} from "../../linalg/packed.js";
import {cellValues} from "../cells.js";

export type Scale = "difference" | "ratio";

// A mean edge under this share of the usual one is too near 0 to divide by.
const NEAR_ZERO = 0.1;

// So few such scans are passed over, and more rule the ratio out.
const FEW = 0.01;

// A usual mean edge under this share of the cells' size is what is left when they cancel, as after global signal regression.
const CANCELLED = 0.25;

/** The value of the one cell that holds every edge. */
export function meanEdge(network: Packed, average?: Packed): number {
  const systems = new Int32Array(packedOrder(network));
  return cellValues(network, {systems, cells: [{a: 0, b: 0, edges: network.length - systems.length}]}, average)[0];
}

/**
 * Each cell less the scan's own mean edge, which a shift of the whole network leaves as it is, and over it, which a
 * scaling does. The mean edge would not do as a covariate: it is measured with error, and so removes too little.
 */
export function relativeValues(
  cells: readonly Float64Array[],
  means: Float64Array,
  weights: ArrayLike<number>
): [Scale, Float64Array[]][] {
  // A single cell is the whole network, and cannot stand out from it.
  if (cells.length < 2) return [];
  const differences = cells.map((cell) => cell.map((value, scan) => value - means[scan]));
  const counted = range(means.length).filter((scan) => weights[scan] > 0);
  const usual = median(counted, (scan) => means[scan])!;
  const isClear = (scan: number) => means[scan] / usual > NEAR_ZERO;
  // A negative mean edge would turn the ratios' signs against the differences'.
  const size = mean(cells, (cell) => median(counted, (scan) => Math.abs(cell[scan])))!;
  if (!(usual > CANCELLED * size) || counted.filter((scan) => !isClear(scan)).length > FEW * counted.length)
    return [["difference", differences]];
  const ratios = cells.map((cell) => cell.map((value, scan) => (isClear(scan) ? value / means[scan] : NaN)));
  return [
    ["difference", differences],
    ["ratio", ratios]
  ];
}
