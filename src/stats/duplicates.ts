import {range} from "d3-array";
import type {Profile} from "./robust.js";

// Two scans of one person are about half as far apart as those of two people; a copy is a hundred times nearer.
const NEAR = 0.01;

/** For each scan that is a copy of another, but for rounding or slight processing, the position of that other. */
export function findDuplicates(profiles: readonly Profile[]): (number | undefined)[] {
  const reach = profiles.map(({distance, spread, edges}) => NEAR * Math.min(distance, spread ** 2) * edges);
  const order = range(profiles.length).sort((a, b) => profiles[a].sketch[0] - profiles[b].sketch[0]);
  const twins = profiles.map((): number | undefined => undefined);
  order.forEach((a, position) => {
    const own = profiles[a].sketch;
    for (let next = position + 1; next < order.length; ++next) {
      const b = order[next];
      const other = profiles[b].sketch;
      if ((other[0] - own[0]) ** 2 > reach[a]) break;
      const allowed = Math.min(reach[a], reach[b]);
      let squares = 0;
      for (let k = own.length - 1; k >= 0 && squares <= allowed; --k) squares += (other[k] - own[k]) ** 2;
      if (squares > allowed) continue;
      twins[a] ??= b;
      twins[b] ??= a;
    }
  });
  return twins;
}
