import {lastAutoRank, logElbow, simplestGoodEnough} from "../stats/rank.js";
import {POOLED} from "../tables/schema.js";
import {keptStage} from "./context.js";
import {fitAverages} from "./fits.js";
import {SCORING_FOLDS, makeFolds, scoreFolds} from "./folds.js";

/** The study's rank. `auto` looks only at the pooled robust average, so no label has a say in the weights. */
export const chooseRank = keptStage("rank", async (analysis): Promise<number> => {
  const {cohort} = analysis;
  if (cohort.study.rank !== "auto") return cohort.study.rank;
  const last = lastAutoRank({ranks: [analysis.ranks[0], analysis.ranks.at(-1)!], nodes: cohort.nodes.length});
  const ranks = analysis.ranks.filter((rank) => rank <= last);
  const folds = await makeFolds(analysis, POOLED, SCORING_FOLDS.most);
  if (folds.all.length < SCORING_FOLDS.least) {
    const {values} = (await fitAverages(analysis))(POOLED, "robust", analysis.ranks.at(-1)!);
    return Math.max(ranks[0], Math.min(last, logElbow(values)));
  }
  const [scores] = await scoreFolds(analysis, [{folds, weights: folds.robust}], "Choosing the rank");
  return ranks[simplestGoodEnough(ranks.map((rank) => scores.map((fold) => fold.ranks[rank - 1])))];
});
