import {blur2, cross, extent, sum} from "d3-array";
import {contours} from "d3-contour";
import type {Image} from "../../formats/nifti-image.js";
import type {Position} from "./node.js";

/** The most cells along a side. It bounds the memory, and the length of an outline. */
const MOST_CELLS = 200;
/** Empty cells round the edge, which the blur spreads into. */
const BORDER = 4;
/** A ring that is shorter than this share of the longest is a speck. */
const SPECK = 0.15;
/** Parcels that cover less of their own rectangle, such as spheres, do not show the brain's shape. */
const LEAST_COVER = 0.55;

/** The shadow of some voxels on one plane. */
export class Shadow {
  private readonly cell: number;
  private readonly origin: number[];
  private readonly width: number;
  private readonly height: number;
  private readonly covered: Float32Array;

  constructor(
    {shape, affine}: Pick<Image, "shape" | "affine">,
    private readonly axes: readonly [across: number, up: number]
  ) {
    const corners = cross([0, shape[0] - 1], [0, shape[1] - 1]).flatMap(([i, j]) => [
      [i, j, 0, 1],
      [i, j, shape[2] - 1, 1]
    ]);
    const bounds = axes.map(
      (axis) => extent(corners, (corner) => sum(corner, (index, k) => index * affine[axis][k])) as number[]
    );
    // A cell that is smaller than a voxel would leave gaps between voxels.
    const voxel = Math.max(...[0, 1, 2].map((k) => Math.hypot(...affine.map((row) => row[k]))));
    this.cell = Math.max(voxel, ...bounds.map(([low, high]) => (high - low) / MOST_CELLS));
    this.origin = bounds.map(([low]) => low - (BORDER + 0.5) * this.cell);
    [this.width, this.height] = bounds.map(([low, high]) => Math.ceil((high - low) / this.cell) + 2 * BORDER + 1);
    this.covered = new Float32Array(this.width * this.height);
  }

  add(position: Position): void {
    const column = Math.floor((position[this.axes[0]] - this.origin[0]) / this.cell);
    const row = Math.floor((position[this.axes[1]] - this.origin[1]) / this.cell);
    this.covered[row * this.width + column] = 1;
  }

  /** Its smoothed outer edges, or undefined if it is too scattered to be a brain's. */
  outline(): string[] | undefined {
    const {width, height, cell, origin} = this;
    const data = Array.from(this.covered);
    const area = sum(data);
    blur2({data, width, height}, 1);
    const all = contours().size([width, height]).contour(data, 0.5).coordinates;
    const longest = Math.max(...all.map(([ring]) => ring.length));
    const rings = all.map(([ring]) => ring).filter(({length}) => length > SPECK * longest);
    const [across, up] = [0, 1].map((k) => extent(rings.flat(), (point) => point[k]) as number[]);
    if (!rings.length || rings.length > 4 || area < LEAST_COVER * (across[1] - across[0]) * (up[1] - up[0])) return;
    const step = Math.ceil(longest / 160);
    const inMillimetres = (point: number[]) => point.map((at, k) => +(origin[k] + at * cell).toPrecision(4));
    return rings.map((ring) => ring.flatMap((point, k) => (k % step ? [] : inMillimetres(point).join())).join(" "));
  }
}
