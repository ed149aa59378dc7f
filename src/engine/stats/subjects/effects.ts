import {range} from "d3-array";
import {clusterDf} from "./clusters.js";
import type {Model, Observations} from "./model.js";
import {NO_ROOM, type Regression, subtract, withRegression} from "./regression.js";

/** A cell's fit. With several tested terms, `estimate` and `se` describe the last. */
export interface Effect {
  /** Wald's statistic: t², when one term is tested. */
  statistic: number;
  estimate: number;
  /** HC2, CR2 or pooled, as the model says. */
  se: number;
  /** Satterthwaite's, over the model's strata or clusters: Welch's for two plain groups, and n − 1 for n plain pairs. */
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
  return withRegression(model, observations, effectsOf);
}

export function effectsOf(regression: Regression): (Effect | undefined)[] {
  const effects = regression.patterns.flat().map((): Effect | undefined => undefined);
  const {columns, tested, rows} = regression.model;
  const residuals = new Float64Array(rows.length);
  for (const cells of regression.patterns) {
    const norm = regression.open(cells);
    if (!norm) continue;
    const statistics = regression.observed(cells);
    const basis = range(columns.length - tested, columns.length).map((term) =>
      regression.column(regression.basis, term)
    );
    const {people, meanWeight} = describeRows(regression);
    const freedom = regression.freedom();
    const spread = regression.model.clusters ? clusteredSpread(regression) : independentSpread(regression, basis);

    cells.forEach((cell, k) => {
      residuals.set(regression.column(regression.outcomes, cell));
      let along = 0;
      for (let term = 0; term < tested; ++term)
        subtract(residuals, (along = regression.along(cell, term)), basis[term]);
      const {variance, df, evenDf} = spread(residuals);
      const {squares, pulls} = describeResiduals(residuals, basis[tested - 1]);
      effects[cell] = {
        statistic: statistics[k],
        estimate: statistics[k] === 0 ? 0 : along / norm,
        se: Math.sqrt(variance) / norm,
        df,
        evenDf,
        deviation: Math.sqrt(squares / freedom / meanWeight),
        people,
        pulls
      };
    });
  }
  return effects;
}

/** From a cell's residuals, the variance of its coordinate along the last tested column. */
type Spread = (residuals: Float64Array) => {variance: number; df: number; evenDf: number};

function independentSpread(regression: Regression, basis: Float64Array[]): Spread {
  const {strata, variance: assumed} = regression.model;
  const room = regression.column(regression.room);
  const diagonal = basis.map((_, a) => regression.column(regression.meats, (a * (a + 3)) / 2));
  const count = strata.reduce((most, stratum) => Math.max(most, stratum + 1), 0);

  // Each stratum's share of the variance were all alike, and the degrees of freedom behind that share.
  const [shares, squares, free, parts] = range(4).map(() => new Float64Array(count));
  for (let row = 0; row < room.length; ++row) {
    let share = 0;
    for (let a = 0; a < basis.length; ++a) share += basis[a][row] ** 2;
    shares[strata[row]] += share;
    squares[strata[row]] += share ** 2;
    free[strata[row]] += share * room[row];
  }
  const dfs = shares.map((share, k) => (share * free[k]) / squares[k]);
  const evenDf = assumed === "equal" ? Math.round(regression.freedom()) : satterthwaite(shares, dfs);

  return (residuals) => {
    parts.fill(0);
    let variance = 0;
    for (const meat of diagonal) {
      variance = 0;
      for (let row = 0; row < meat.length; ++row) {
        const part = meat[row] * residuals[row] ** 2;
        parts[strata[row]] += part;
        variance += part;
      }
    }
    return {variance, df: (assumed === "unequal" && satterthwaite(parts, dfs)) || evenDf, evenDf};
  };
}

/** Several tested terms are given the fewest degrees of freedom that any of them has. */
function clusteredSpread(regression: Regression): Spread {
  const {tested, runs, individuals} = regression.model;
  const nested = runs.length === individuals.at(-1)! + 1;
  const adjusted = range(tested).map((term) => regression.column(regression.adjusted, term));
  const clusters = regression.unitRows();
  const df = Math.min(...adjusted.map((a) => clusterDf(a, regression.hat(), clusters, nested)));
  const last = adjusted[tested - 1];
  return (residuals) => {
    let variance = 0;
    for (const rows of clusters) {
      let sum = 0;
      for (let i = 0; i < rows.length; ++i) sum += last[rows[i]] * residuals[rows[i]];
      variance += sum * sum;
    }
    return {variance, df, evenDf: df};
  };
}

/** A row that is fitted exactly, such as the only one from its site, tells nothing. */
function describeRows(regression: Regression): {people: number; meanWeight: number} {
  const {individuals} = regression.model;
  const [roots, room] = [regression.column(regression.roots), regression.column(regression.room)];
  let [people, last, weight, weighted] = [0, -1, 0, 0];
  for (let row = 0; row < roots.length; ++row) {
    if (roots[row] === 0) continue;
    weight += roots[row] ** 2;
    ++weighted;
    if (room[row] <= NO_ROOM || individuals[row] === last) continue;
    last = individuals[row];
    ++people;
  }
  return {people, meanWeight: weight / weighted};
}

function describeResiduals(residuals: Float64Array, q: Float64Array): {squares: number; pulls: [number, number]} {
  let [squares, up, down] = [0, 0, 0];
  let [highest, lowest] = [-Infinity, Infinity];
  for (let row = 0; row < q.length; ++row) {
    squares += residuals[row] ** 2;
    const pull = q[row] * residuals[row];
    if (pull > highest) [highest, up] = [pull, row];
    if (pull < lowest) [lowest, down] = [pull, row];
  }
  return {squares, pulls: [up, down]};
}

function satterthwaite(parts: Float64Array, dfs: Float64Array): number {
  let [total, spread] = [0, 0];
  for (let k = 0; k < parts.length; ++k) {
    total += parts[k];
    if (dfs[k] > 0) spread += parts[k] ** 2 / dfs[k];
  }
  return total ** 2 / spread;
}
