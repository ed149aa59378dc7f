import {max, sum} from "d3-array";
import {scoped} from "../../linalg/workspace.js";
import type {Model, Observations} from "./model.js";
import {Regression, removeAlong} from "./regression.js";

/** A cell's fit. With several tested terms, `estimate` and `se` describe the last. */
export interface Effect {
  /** Wald's statistic: t², when one term is tested. */
  statistic: number;
  estimate: number;
  /** HC2. */
  se: number;
  /** Satterthwaite's, over the model's strata: Welch's for two plain groups, and n − 1 for n plain pairs. */
  df: number;
  /** What `df` would be if the strata had equal variances. */
  evenDf: number;
  /** The weighted residual standard deviation. */
  deviation: number;
  /** The individuals who inform the fit. */
  people: number;
  /** The rows that pull the estimate up the most, and down the most. */
  pulls: [number, number];
}

/** Each cell's effect, or undefined where the rows that have a value cannot estimate it. */
export function estimateEffects(model: Model, observations: Observations): (Effect | undefined)[] {
  return scoped(() => {
    const regression = new Regression(model, observations);
    const statistics = regression.testAll();
    const effects = Array.from(statistics, (): Effect | undefined => undefined);
    for (const pattern of regression.patterns) {
      const norm = regression.fit(pattern);
      if (!norm) continue;
      const basis = model.columns.map((_, term) => regression.column(regression.basis, term));
      const [roots, room] = [regression.column(pattern.roots), regression.column(regression.room)];
      const meats = basis
        .map((_, k) => basis[k].map((q, row) => (room[row] > 1e-10 ? (q * q) / room[row] : 0)))
        .slice(-model.tested);
      const strata = describeStrata(model, basis.slice(-model.tested), room);
      // A row that is fitted exactly, such as the only one from its site, tells nothing.
      const used = model.individuals.filter((_, row) => roots[row] > 0 && room[row] > 1e-10);
      const freedom = sum(room, (free, row) => (roots[row] > 0 ? free : 0));
      const meanWeight = sum(roots, (root) => root * root) / sum(roots, (root) => +(root > 0));
      const shared = {people: new Set(used).size, evenDf: satterthwaite(strata.shares, strata.dfs)};

      for (const cell of pattern.cells) {
        const residuals = regression.column(regression.outcomes, cell).slice();
        const along = basis.map((q) => removeAlong(residuals, q)).at(-1)!;
        const {parts, last, squares, pulls} = sandwich(
          residuals,
          meats,
          basis.at(-1)!,
          model.strata,
          strata.dfs.length
        );
        effects[cell] = {
          statistic: statistics[cell],
          estimate: statistics[cell] === 0 ? 0 : along / norm,
          se: Math.sqrt(last) / norm,
          df: satterthwaite(parts, strata.dfs) || shared.evenDf,
          deviation: Math.sqrt(squares / freedom / meanWeight),
          pulls,
          ...shared
        };
      }
    }
    return effects;
  });
}

/** Each stratum's share of the estimate's variance under equal variances, and the degrees of freedom behind that share. */
function describeStrata(
  {strata}: Model,
  tested: Float64Array[],
  room: Float64Array
): {shares: number[]; dfs: number[]} {
  const [shares, squares, free] = [0, 1, 2].map(() => new Array<number>(max(strata)! + 1).fill(0));
  strata.forEach((stratum, row) => {
    const share = sum(tested, (q) => q[row] ** 2);
    shares[stratum] += share;
    squares[stratum] += share ** 2;
    free[stratum] += share * room[row];
  });
  return {shares, dfs: shares.map((share, k) => (share * free[k]) / squares[k])};
}

function sandwich(residuals: Float64Array, meats: Float64Array[], q: Float64Array, strata: number[], count: number) {
  const parts = new Array<number>(count).fill(0);
  let [last, squares, up, down] = [0, 0, 0, 0];
  for (const meat of meats) {
    last = 0;
    for (let row = 0; row < q.length; ++row) {
      const part = meat[row] * residuals[row] ** 2;
      parts[strata[row]] += part;
      last += part;
    }
  }
  for (let row = 0; row < q.length; ++row) {
    squares += residuals[row] ** 2;
    if (q[row] * residuals[row] > q[up] * residuals[up]) up = row;
    if (q[row] * residuals[row] < q[down] * residuals[down]) down = row;
  }
  return {parts, last, squares, pulls: [up, down] as [number, number]};
}

function satterthwaite(parts: number[], dfs: number[]): number {
  return sum(parts) ** 2 / sum(parts, (part, k) => (dfs[k] > 0 ? part ** 2 / dfs[k] : 0));
}
