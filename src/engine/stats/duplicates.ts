import {range, sort} from "d3-array";
import type {Profile} from "./robust.js";

// Two scans of one person are about half as far apart as those of two people; a copy is a hundred times nearer.
const NEAR = 0.01;

/** For each scan that is a copy of another, but for rounding or slight processing, the position of that other. */
export function findDuplicates(profiles: readonly Profile[]): (number | undefined)[] {
  const order = sort(range(profiles.length), (scan) => profiles[scan].sketch[0]);
  const sorted = order.map((scan) => profiles[scan]);
  const reach = Float64Array.from(
    sorted,
    ({distance, spread, edges}) => NEAR * Math.min(distance, spread ** 2) * edges
  );
  // A biobank has a billion pairs to rule out, so each coordinate is laid out for reading in order.
  const axes = Array.from(sorted[0].sketch, (_, k) => Float64Array.from(sorted, ({sketch}) => sketch[k]));
  const twins = profiles.map((): number | undefined => undefined);
  order.forEach((scan, position) => {
    for (const other of nearLater(axes, reach, position)) {
      twins[scan] ??= order[other];
      twins[order[other]] ??= scan;
    }
  });
  return twins;
}

/** The points after `a` whose squared distance from it is within the reach of both. The first axis is ascending. */
function nearLater(axes: Float64Array[], reach: Float64Array, a: number): number[] {
  const [w, x, y, z] = axes;
  const near: number[] = [];
  for (let b = a + 1; b < w.length && (w[b] - w[a]) ** 2 <= reach[a]; ++b) {
    // Nearly every pair is too far apart on these four alone.
    let squares = (w[b] - w[a]) ** 2 + (x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2 + (z[b] - z[a]) ** 2;
    for (let k = 4; k < axes.length && squares <= reach[a]; ++k) squares += (axes[k][b] - axes[k][a]) ** 2;
    if (squares <= reach[a] && squares <= reach[b]) near.push(b);
  }
  return near;
}
