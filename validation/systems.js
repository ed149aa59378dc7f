// How firmly a cohort's nodes divide into communities: over random starts, and between halves of its people.
import {mean, min, range, rollup, shuffler} from "d3-array";
import {basename} from "node:path";
import {discrepancy} from "../src/engine/stats/communities.js";
import {findModules} from "../src/engine/stats/modules.js";
import {seededRandom} from "../src/engine/stats/random.js";
import {average, completeNetworks, percent, printHeader, printRow, studies} from "./common.js";

const REPEATS = 20;

const sizesOf = (labels) => [...rollup(labels, ({length}) => length, Number).values()];

printHeader(
  "Study",
  "Sizes",
  "Seeds: same number",
  "Seeds: least agreement",
  "Halves: same number",
  "Halves: agreement"
);
for (const study of studies()) {
  const networks = await completeNetworks(study);
  const pooled = average(networks);
  const found = findModules(pooled, seededRandom(0, "systems"));
  const count = sizesOf(found).length;
  const restarts = range(1, REPEATS + 1).map((seed) => findModules(pooled, seededRandom(seed, "systems")));
  const halves = range(REPEATS).map((split) => {
    const shuffled = shuffler(seededRandom(split, "halves"))([...networks]);
    const sides = [0, 1].map((side) => average(shuffled.filter((_, k) => k % 2 === side)));
    return sides.map((side) => findModules(side, seededRandom(0, "systems")));
  });
  printRow(
    basename(study),
    sizesOf(found).join(", "),
    percent(mean(restarts, (labels) => sizesOf(labels).length === count)),
    percent(min(restarts, (labels) => 1 - discrepancy(found, labels))),
    percent(mean(halves.flat(), (labels) => sizesOf(labels).length === count)),
    percent(mean(halves, ([a, b]) => 1 - discrepancy(a, b)))
  );
}
