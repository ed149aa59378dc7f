import {ascending, groups, range, sort} from "d3-array";
import {type Effect, estimateEffects} from "./effects.js";
import {type Model, observe, restrict, scansOf} from "./model.js";

export interface SiteEffects {
  site: string;
  /** For each cell; undefined where the site cannot estimate it. */
  effects: (Effect | undefined)[];
}

/** The model refitted to each site's own people. Someone who was scanned at several sites belongs to none. */
export function siteEffects(
  model: Model,
  sites: readonly string[],
  values: readonly Float64Array[],
  weights: ArrayLike<number>
): SiteEffects[] {
  const individuals = groups(range(model.rows.length), (row) => model.individuals[row]).flatMap(([, rows]) => {
    const own = new Set(rows.flatMap((row) => scansOf(model, row).map((scan) => sites[scan])));
    return own.size === 1 ? {site: [...own][0], rows} : [];
  });
  const bySite = groups(individuals, ({site}) => site);
  return sort(bySite, ([a], [b]) => ascending(a, b)).map(([site, members]) => {
    const own = restrict(
      model,
      members.flatMap(({rows}) => rows)
    );
    return {site, effects: estimateEffects(own, observe(own, values, weights))};
  });
}
