import {groups, range} from "d3-array";
import {type Profile, type Screening, screen} from "../stats/robust.js";
import {inverseVarianceWeights} from "../stats/weights.js";
import type {Cohort} from "../study/cohort.js";
import type {Weighting} from "../tables/schema.js";
import {individuals, stage} from "./context.js";
import {profileScans} from "./profiles.js";

export interface Weights {
  profiles: Profile[];
  screenings: Screening[];
  /** Groups that robust weights would all but empty. If there is one, nobody is set aside. */
  emptied: string[];
  /** Everyone's weights, on any scale. The same array comes back whenever the weights are the same. */
  of(weighting: Weighting, rank: number): Float64Array;
}

export const weighScans = stage(async (analysis): Promise<Weights> => {
  const {cohort, readings, ranks} = analysis;
  const profiles = await profileScans(analysis);
  const screenings = screen(profiles, comparedSets(cohort));

  const emptied = cohort.groups.filter((group) => {
    const everyone = individuals(analysis, group);
    return (
      everyone.filter((scans) => scans.some((scan) => screenings[scan].trust > 0)).length < Math.min(2, everyone.length)
    );
  });
  const uniform = new Float64Array(readings.length).fill(1);
  const allTrusted = emptied.length > 0 || screenings.every(({trust}) => trust === 1);
  const robust = allTrusted ? uniform : Float64Array.from(screenings, ({trust}) => trust);
  const residual = new Map(
    ranks.map((rank) => [rank, inverseVarianceWeights(readings.map(({variances}) => variances[rank - 1]))])
  );
  return {
    profiles,
    screenings,
    emptied,
    of: (weighting, rank) => ({uniform, robust, residual: residual.get(rank)!})[weighting]
  };
});

/** The scans of each group, at each level of a moderator. */
export function comparedSets({people, moderatorLevels}: Cohort): number[][] {
  const key = (scan: number) => JSON.stringify([people[scan].group, moderatorLevels && people[scan].moderator]);
  const sets = groups(range(people.length), key).map(([, scans]) => scans);
  return sets.length > 1 ? sets : [];
}

/** Computes once for each distinct array of weights, and returns a way to look the results up. */
export async function forEachDistinct<T>(
  all: readonly Float64Array[],
  compute: (distinct: Float64Array[]) => Promise<T[]>
): Promise<(weights: Float64Array) => T> {
  const distinct = [...new Set(all)];
  const results = await compute(distinct);
  return (weights) => results[distinct.indexOf(weights)];
}
