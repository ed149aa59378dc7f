import {ascending, groups, range, sort} from "d3-array";
import {type Effect, estimateEffects} from "./effects.js";
import {type Model, observe, restrict, scansOf} from "./model.js";

export interface SiteEffect {
  site: string;
  cell: number;
  effect: Effect;
}

/**
 * The model refitted to each site's own people, where they can estimate it.
 * Someone who was scanned at several sites belongs to none.
 */
export function siteEffects(
  model: Model,
  sites: readonly string[],
  values: readonly Float64Array[],
  weights: ArrayLike<number>
): SiteEffect[] {
  const individuals = groups(range(model.rows.length), (row) => model.individuals[row]).flatMap(([, rows]) => {
    const own = new Set(rows.flatMap((row) => scansOf(model, row).map((scan) => sites[scan])));
    return own.size === 1 ? {site: [...own][0], rows} : [];
  });
  const bySite = groups(individuals, ({site}) => site);
  return sort(bySite, ([a], [b]) => ascending(a, b)).flatMap(([site, members]) => {
    const own = restrict(
      model,
      members.flatMap(({rows}) => rows)
    );
    return estimateEffects(own, observe(own, values, weights)).flatMap((effect, cell) =>
      effect ? {site, cell, effect} : []
    );
  });
}
