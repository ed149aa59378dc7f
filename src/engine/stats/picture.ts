import {type Packed, packedLength} from "../linalg/packed.js";
import {allocateZeros, doubles, kernels, scoped, storeDoubles, storeIntegers} from "../linalg/workspace.js";

export interface Picture {
  low: number;
  high: number;
  /** Packed. 0 is `low`, 254 is `high` and 255 is missing. */
  pixels: Uint8Array;
}

/** A network's edges, averaged into the pixels that `pixelOf` puts their nodes in. */
export function picture(network: Packed, pixelOf: Int32Array): Picture {
  const side = 1 + pixelOf.reduce((a, b) => Math.max(a, b));
  const means = blockMeans(network, pixelOf, side);
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < means.length; ++k) {
    if (means[k] < low) low = means[k];
    if (means[k] > high) high = means[k];
  }
  if (low > high) low = high = 0;
  const pixels = new Uint8Array(means.length);
  for (let k = 0; k < means.length; ++k) {
    pixels[k] = Number.isNaN(means[k]) ? 255 : Math.round((254 * (means[k] - low)) / (high - low || 1));
  }
  return {low, high, pixels};
}

/** Packed, with NaN for a pixel that has no edge. */
function blockMeans(network: Packed, pixelOf: Int32Array, side: number): Float64Array {
  return scoped(() => {
    const blocks = allocateZeros(4 * side * side);
    kernels.sumBlocks(storeDoubles(network), pixelOf.length, storeIntegers(pixelOf), side, blocks);
    const [table, means] = [doubles(blocks, 4 * side * side), new Float64Array(packedLength(side))];
    // A pixel on the diagonal is counted twice, in its sum and in its count alike.
    for (let a = 0, k = 0; a < side; ++a) {
      for (let b = 0; b <= a; ++b, ++k) {
        const below = 4 * (a * side + b);
        const above = 4 * (b * side + a);
        means[k] = (table[below + 2] + table[above + 2]) / (table[below + 1] + table[above + 1]);
      }
    }
    return means;
  });
}
