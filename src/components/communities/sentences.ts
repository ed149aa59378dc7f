import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {formatCount, formatNumber, plural} from "../format.js";
import {populationPhrase} from "../study.js";
import type {Choices} from "./clustering.js";

type CurvePoint = Pick<Row<"discrepancy">, "population" | "communities" | "comparison" | "mean" | "se">;

/** What the weights move, never without what chance alone moves. */
export function movedSentence(
  {population, weighting, rank, k, moved, restless}: Choices & {moved: number[]; restless: number[]},
  nodes: number
): string {
  const view = `With ${plural(k, "community", "communities")} in ${plural(rank, "dimension")}${population === POOLED ? "" : ` for ${populationPhrase(population)}`}`;
  const effect =
    moved.length === 0
      ? "no node changes"
      : `${formatCount(moved.length)} of ${formatCount(nodes)} nodes ${moved.length === 1 ? "changes" : "change"}`;
  const again = "Clustering the unweighted average again, from other random starts,";
  // One restart is a single draw of the floor, so a change of the same order proves nothing.
  const doubt = moved.length > 0 && moved.length <= 2 * restless.length;
  const floor =
    restless.length === 0
      ? `${again} moves none${moved.length === 0 ? " either" : ""}.`
      : `${again} moves ${formatCount(restless.length)}${doubt ? ", so the change may be chance alone" : ""}.`;
  return `${view}, ${effect} community under ${weighting} weights. ${floor}`;
}

/** How often everyone's curve stands clear of its floor. */
export function floorSentence(points: readonly CurvePoint[]): string {
  const [curve, floor] = ["weighting", "restart"].map((comparison) =>
    points.filter((point) => point.population === POOLED && point.comparison === comparison)
  );
  if (curve.length === 0) return "";
  const clear = curve.filter(({communities, mean, se}) => {
    const under = floor.find((point) => point.communities === communities)!;
    return mean - 2 * se > under.mean + 2 * under.se;
  }).length;
  const where = clear === curve.length ? "at every K tried" : `at ${clear} of ${curve.length} values of K`;
  return clear === 0
    ? "In single runs on the whole cohort, the weights never move clearly more nodes than a restart of K-means does."
    : `In single runs on the whole cohort, the weights move clearly more nodes than a restart of K-means does ${where}.`;
}

export function systemsSentence(
  rand: number,
  {systems, systemsFrom}: Pick<Manifest, "systems" | "systemsFrom">
): string {
  if (systems.length === 1)
    return "Every node lies in the same system, so there is nothing for the communities to follow.";
  const index = `The adjusted Rand index between the communities and the systems is ${formatNumber(rand, 2)}, where 1 is the same partition and 0 is chance.`;
  return systemsFrom === "communities"
    ? `${index} This study's systems are themselves communities of its pooled average, so agreement is to be expected.`
    : index;
}
