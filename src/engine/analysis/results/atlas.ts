import type {atlasSchemas} from "../../tables/schemas/atlas.js";
import type {Analysis, Makers} from "../context.js";
import type {Row} from "../../tables/schema.js";
import {findSystems} from "../systems.js";

export const atlasTables: Makers<typeof atlasSchemas> = {nodes};

async function nodes(analysis: Analysis): Promise<Row<"nodes">[]> {
  const {names, partition} = await findSystems(analysis);
  const missing = analysis.cohort.nodes.map(() => 0);
  for (const {summary} of analysis.readings) for (const node of summary.missingNodes) ++missing[node];
  return analysis.cohort.nodes.map(({name, hemisphere = null, position}, node) => {
    const [x, y, z] = position ?? [null, null, null];
    return {node, name, system: names[partition.systems[node]], x, y, z, missing: missing[node], hemisphere};
  });
}
