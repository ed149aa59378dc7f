// Sources of noise. Each has a number of `cells`, and draws one person's values in them, of mean 0 and variance 1.
import {deviation, groups, mean, range} from "d3-array";
import {randomNormal} from "d3-random";
import {analyzeStudy} from "../src/host/node/index.js";

/** Independent cells are the hardest case for the far tail. */
export const gaussian = (cells) => ({
  cells,
  source(random) {
    const normal = randomNormal.source(random)();
    return () => Float64Array.from({length: cells}, normal);
  }
});

/** σ of 0.25, 0.5 and 1 give a skewness of 0.8, 1.75 and 6. */
export const logNormal = (cells, sigma) => ({
  cells,
  source(random) {
    const draw = gaussian(cells).source(random);
    const [center, spread] = [Math.exp(sigma ** 2 / 2), Math.sqrt(Math.expm1(sigma ** 2))];
    return () => draw().map((z) => (Math.exp(sigma * z) / center - 1) / spread);
  }
});

/** A study's people, less their group's mean, drawn with replacement. They keep the cells' correlations and skew. */
export async function realNoise(path) {
  const {tables} = await analyzeStudy(path, {only: ["cell_values"], jobs: 1});
  const byCell = groups(tables.cell_values, (row) => `${row.system_a}\n${row.system_b}`).map(([, rows]) => rows);
  const complete = range(byCell[0].length).filter((scan) => byCell.every((rows) => rows[scan].value !== null));
  const standardized = byCell.map((all) => {
    const rows = complete.map((scan) => all[scan]);
    const centers = new Map(
      groups(rows, ({group}) => group).map(([group, own]) => [group, mean(own, ({value}) => value)])
    );
    const residuals = rows.map(({group, value}) => value - centers.get(group));
    const spread = deviation(residuals);
    return residuals.map((residual) => residual / spread);
  });
  const people = complete.map((_, k) => Float64Array.from(standardized, (cell) => cell[k]));
  return {cells: byCell.length, source: (random) => () => people[Math.floor(random() * people.length)]};
}
