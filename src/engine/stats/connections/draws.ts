// Resamples of a design, laid out as ./assembly/statistics.ts takes them.
import {cumsum, groups, range} from "d3-array";
import {integers} from "../../linalg/workspace.js";
import type {Random} from "../random.js";
import {independentUnits} from "../subjects/model.js";
import {type Regression, withRegression} from "../subjects/regression.js";
import {drawResample} from "../subjects/resample.js";
import {type Address, type Kernels, store, withKernels} from "./kernels.js";
import type {Plan} from "./plan.js";

export interface Scheme {
  /** The columns of the basis that a resample is fitted on. */
  terms: number;
  /** The numbers in one draw. */
  size: number;
  draw(random: Random): Float32Array | Int32Array;
  /** Writes one tile's t under each of `count` draws. */
  run(out: Address, tile: Address, draws: Address, count: number): void;
}

/** Works with a plan's scheme, which lasts only as long. */
export function withScheme<T>(plan: Plan, work: (scheme: Scheme, kernels: Kernels) => T): T {
  const {model, weights, kernel} = plan;
  const make = {groups: groupScheme, refit: refitScheme, scores: scoreScheme}[kernel];
  return withRegression(model, {values: [new Float64Array(weights.length)], weights}, (regression) =>
    withKernels((kernels) => work(make(plan, kernels, regression), kernels))
  );
}

function groupScheme({model, bundles}: Plan, kernels: Kernels): Scheme {
  const rows = bundles.flat();
  const [labels] = model.columns;
  const [[label, {length: a}], [, {length: b}]] = groups(rows, (row) => labels[row]).sort(
    ([, one], [, other]) => one.length - other.length
  );
  // The outcomes sum to 0 and their squares to 1, so the smaller group's sums give the other's.
  const spread = 1 / a + 1 / b;
  const [ofA, ofB] = [a, b].map(
    (n) => (model.variance === "equal" ? spread / (a + b - 2) : 1 / (n * (n - 1))) / spread ** 2
  );
  return {
    terms: 1,
    size: a,
    draw(random) {
      const {order} = drawResample(model, random);
      const members = new Int32Array(a);
      for (let line = 0, count = 0; count < a; ++line) if (labels[order[rows[line]]] === label) members[count++] = line;
      return members;
    },
    run: (out, tile, draws, count) =>
      kernels.relabelGroups(out, tile, draws, count, a, ofB, ofA - ofB, -ofA / a - ofB / b)
  };
}

function refitScheme({model, bundles, evenDf}: Plan, kernels: Kernels, regression: Regression): Scheme {
  const {columns, tested, runs, clusters, variance} = model;
  const [isFlipped, unitOf] = [model.resampling === "flips", independentUnits(model)];
  const rows = Int32Array.from(bundles.flat());
  regression.open(regression.patterns[0]);
  const {basis, units} = regression.hat();
  const views = (array: Address, count: number) => range(count).map((k) => regression.column(array, k));

  // Residuals stay free of a run's intercept unless signs change within the run.
  const intercepts = runs.flatMap((end, run) => {
    const start = runs[run - 1] ?? 0;
    const isMixed = isFlipped && unitOf.slice(start, end).some((unit) => unit !== unitOf[start]);
    return isMixed ? units.map((unit, row) => (row >= start && row < end ? unit : 0)) : [];
  });
  const pooledDf = variance === "equal" && !clusters ? evenDf : 0;
  const covariance = clusters
    ? views(regression.adjusted, tested)
    : views(regression.meats, pooledDf ? 0 : (tested * (tested + 1)) / 2);
  const vectors = [...intercepts, ...basis, ...covariance];
  const sizes = clusters ? groups(rows, (row) => clusters[row]).map(([, own]) => own.length) : [];
  const ends = store(Int32Array.from(cumsum(sizes)));
  const ordering = integers(regression.order, model.rows.length);
  const terms = intercepts.length + columns.length;
  const unflipped = new Int8Array(model.rows.length).fill(1);
  const block = new Float32Array(vectors.length * rows.length);
  return {
    terms,
    size: block.length,
    draw(random) {
      const {order, signs} = drawResample(model, random);
      if (!isFlipped) {
        ordering.set(order);
        if (!regression.fit()) return block.fill(NaN);
      }
      // Flipping the design's rows is the same as flipping the data's.
      for (let k = 0, at = 0; k < vectors.length; ++k) {
        const factors = k < terms ? signs : unflipped;
        for (let line = 0; line < rows.length; ++line) block[at++] = vectors[k][rows[line]] * factors[rows[line]];
      }
      return block;
    },
    run: (out, tile, draws, count) =>
      kernels.refit(out, tile, draws, count, vectors.length, pooledDf, sizes.length, ends)
  };
}

function scoreScheme({model, bundles}: Plan, kernels: Kernels): Scheme {
  const signs = new Float32Array(bundles.length);
  return {
    terms: model.tested,
    size: signs.length,
    draw: (random) => signs.map(() => (random() < 0.5 ? 1 : -1)),
    run: kernels.flipScores
  };
}
