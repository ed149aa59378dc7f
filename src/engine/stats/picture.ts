import {extent} from "d3-array";
import {type Packed, packedIndex, packedLength} from "../linalg/packed.js";

export interface Picture {
  low: number;
  high: number;
  /** Packed. 0 is `low`, 254 is `high` and 255 is missing. */
  pixels: Uint8Array;
}

/** A network's edges, averaged into the pixels that `pixelOf` puts their nodes in. */
export function picture(network: Packed, pixelOf: Int32Array): Picture {
  const size = packedLength(1 + pixelOf.reduce((a, b) => Math.max(a, b)));
  const [sums, counts] = [new Float64Array(size), new Int32Array(size)];
  for (let i = 0, e = 0; i < pixelOf.length; ++i, ++e) {
    for (let j = 0; j < i; ++j, ++e) {
      if (Number.isNaN(network[e])) continue;
      const pixel = packedIndex(pixelOf[i], pixelOf[j]);
      sums[pixel] += network[e];
      ++counts[pixel];
    }
  }
  const means = sums.map((sum, pixel) => sum / counts[pixel]);
  const [low = 0, high = 0] = extent(means);
  const pixels = new Uint8Array(size).map((_, k) =>
    counts[k] ? Math.round((254 * (means[k] - low)) / (high - low || 1)) : 255
  );
  return {low, high, pixels};
}
