import {range, sort} from "d3-array";
import {findDuplicates} from "../../stats/duplicates.js";
import {picture} from "../../stats/picture.js";
import type {Screening} from "../../stats/robust.js";
import type {Cohort} from "../../study/cohort.js";
import {type Trait, siteOf} from "../../study/people/traits.js";
import type {Row} from "../../tables/schema.js";
import {type Analysis, keptStage, populations, whose, within} from "../context.js";
import {findSystems} from "../systems.js";
import {weighScans} from "../weighting.js";

const MANY_MISSING = 0.1;

// Pictures shrink as the cohort grows, so that all of them together stay near this size.
const PICTURE_BYTES = 3e6;

export const subjects = keptStage("subjects", async (analysis): Promise<Row<"subjects">[]> => {
  const {people, nodes} = analysis.cohort;
  const {profiles, screenings, of} = await weighScans(analysis);
  const twins = findDuplicates(profiles);
  const sites = shownSite(analysis.cohort)?.values;
  const trust = of("robust", 0);
  return people.map(({motion, predictor, pair, moderator, site, family}, scan) => {
    const {missingNodes, missingEdges} = analysis.readings[scan].summary;
    const twin = twins[scan];
    const reasons = [
      describeFault(screenings[scan]),
      twin !== undefined && "a duplicate of another scan",
      missingNodes.length > nodes.length * MANY_MISSING &&
        `many missing nodes (${missingNodes.length} of ${nodes.length})`
    ];
    return {
      ...whose(analysis, scan),
      flag: reasons.filter(Boolean).join("; "),
      duplicate_of: twin === undefined ? null : people[twin].id,
      missing_nodes: missingNodes.length,
      missing_edges: missingEdges,
      distance: screenings[scan].distance,
      correlation: profiles[scan].correlation,
      spread: screenings[scan].spread,
      trust: trust[scan],
      motion: Number.isFinite(motion) ? motion! : null,
      predictor: predictor ?? null,
      pair: pair ?? null,
      moderator: typeof moderator === "number" ? moderator : null,
      moderator_level: typeof moderator === "string" ? moderator : null,
      site: site ?? sites?.[scan]?.toString() ?? null,
      family: family ?? null
    };
  });
});

/** A site that the study does not declare is shown only where Table 1 would show it too. */
function shownSite(cohort: Cohort): Trait | undefined {
  const site = siteOf(cohort);
  return site?.key === "site" || !cohort.study.omit.includes("balance") ? site : undefined;
}

function describeFault({fault, distance, spread}: Screening): string | undefined {
  const times = (ratio: number) => `${Number(ratio.toPrecision(2))} times`;
  switch (fault) {
    case "noisy":
      return `very noisy (${times(distance)} the usual squared distance from the median network)`;
    case "scale":
      return `wrong scale (${times(spread)} the usual spread)`;
    case "shift":
      return "wrong scale (every edge is shifted)";
    case "unlike":
      return "unlike everyone else (node order?)";
  }
}

export async function scans(analysis: Analysis): Promise<Row<"scans">[]> {
  const {cohort, store, pool} = analysis;
  if (cohort.study.omit.includes("scans")) return [];
  const {systems} = (await findSystems(analysis)).partition;
  const side = Math.min(
    systems.length,
    100,
    Math.max(16, Math.floor(Math.sqrt((2 * PICTURE_BYTES) / store.scans.length)))
  );
  const pixelOf = new Int32Array(systems.length);
  sort(range(systems.length), (node) => systems[node]).forEach(
    (node, place) => (pixelOf[node] = (place * side) / systems.length)
  );

  const robust = (await weighScans(analysis)).of("robust", 0);
  const own = await pool.run(
    "Drawing scans",
    "pictureScan",
    store.scans.map((scan) => ({scan, pixelOf}))
  );
  const averages = await store.averages(
    populations(analysis).map((population) => within(analysis, population, robust))
  );
  return [
    ...populations(analysis).map((group, k) => ({id: null, group, ...picture(averages[k], pixelOf)})),
    ...own.map((drawn, scan) => ({...whose(analysis, scan), ...drawn}))
  ];
}
