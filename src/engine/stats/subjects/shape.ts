// Shapes of the data that mislead the subject test, and that shuffling its labels cannot show.
import {max, median, range, sum} from "d3-array";
import {studentQuantile} from "../distributions.js";
import type {Model, Observations} from "./model.js";
import {NO_ROOM, subtract, withRegression} from "./regression.js";

export interface Outlier {
  cell: number;
  row: number;
  /** From the fit to everyone else, in their standard deviations. */
  distance: number;
}

export interface Shape {
  /** The typical cell's skewness, where too few people are on one side for it to average out. */
  skew?: number;
  /** In each cell, anyone so far out that they hold much of the estimate's variance. */
  outliers: Outlier[];
}

/** One cell's fit. Rows that tell nothing have no `room`. */
interface Fit {
  cell: number;
  residuals: Float64Array;
  room: Float64Array;
  /** The last tested column, as a unit vector. */
  q: Float64Array;
  /** Each stratum's residual variance. */
  variances: number[];
}

// With 10 people against 50 who vary half as much, this is a skewness of 0.5 in the values.
const SKEWED_ESTIMATE = 0.13;

const MUCH_VARIANCE = 0.4;

export function inspectShape(model: Model, observations: Observations): Shape {
  const fits = fitCells(model, observations).filter(({variances}) => sum(variances) > 0);
  if (fits.length === 0) return {outliers: []};

  const skews = fits.map((fit) => skewness(model, fit));
  const skew = median(skews, Math.abs)!;
  const isSkewed =
    skew > 1.5 * Math.sqrt(6 / model.rows.length) &&
    median(fits, (fit, k) => Math.abs(skews[k] * lopsidedness(model, fit)))! > SKEWED_ESTIMATE;

  // One cell cannot tell a noisier group from an outlier in it, but the typical cell can.
  const spreads = fits[0].variances.map(
    (_, stratum) => Math.sqrt(median(fits, ({variances}) => variances[stratum] / sum(variances))!) || 1
  );
  const outliers = fits.flatMap((fit) => farthest(model, fit, spreads, fits.length) ?? []);
  return {...(isSkewed && {skew}), outliers};
}

function fitCells(model: Model, observations: Observations): Fit[] {
  const {strata, tested} = model;
  const count = max(strata)! + 1;
  return withRegression(model, observations, (regression) =>
    regression.patterns.flatMap((cells) => {
      if (!regression.open(cells)) return [];
      const basis = regression.hat().basis.slice(-tested);
      const roots = regression.column(regression.roots);
      const room = regression.column(regression.room).map((free, row) => (roots[row] > 0 && free > NO_ROOM ? free : 0));
      const q = basis[tested - 1].slice();
      return cells.map((cell) => {
        const residuals = regression.column(regression.outcomes, cell).slice();
        basis.forEach((column, term) => subtract(residuals, regression.along(cell, term), column));
        const [squares, freedom] = [new Float64Array(count), new Float64Array(count)];
        for (let row = 0; row < room.length; ++row) {
          squares[strata[row]] += residuals[row] ** 2;
          freedom[strata[row]] += room[row];
        }
        return {cell, residuals, room, q, variances: range(count).map((k) => squares[k] / freedom[k] || 0)};
      });
    })
  );
}

/** Of the residuals, each over its own stratum's standard deviation. */
function skewness({strata}: Model, {residuals, room, variances}: Fit): number {
  const deviations = variances.map(Math.sqrt);
  let [count, squares, cubes] = [0, 0, 0];
  for (let row = 0; row < room.length; ++row) {
    if (!room[row] || !deviations[strata[row]]) continue;
    const z = residuals[row] / deviations[strata[row]];
    ++count;
    squares += z * z;
    cubes += z * z * z;
  }
  return (cubes * Math.sqrt(count)) / squares ** 1.5 || 0;
}

/** How much of the data's skewness the estimate inherits: none in two like groups, and about 1/√n with one of n. */
function lopsidedness({strata}: Model, {q, variances}: Fit): number {
  const deviations = variances.map(Math.sqrt);
  let [squares, cubes] = [0, 0];
  for (let row = 0; row < q.length; ++row) {
    const part = q[row] * deviations[strata[row]];
    squares += part * part;
    cubes += part * part * part;
  }
  return cubes / squares ** 1.5 || 0;
}

/** The row with the largest studentised residual, if chance would put nobody so far out in 19 of 20 studies. */
function farthest(
  model: Model,
  {cell, residuals, room, q}: Fit,
  spreads: number[],
  cells: number
): Outlier | undefined {
  const {strata, individuals} = model;
  let [row, largest, squares, freedom] = [0, 0, 0, 0];
  for (let other = 0; other < room.length; ++other) {
    if (!room[other]) continue;
    const square = (residuals[other] / spreads[strata[other]]) ** 2;
    squares += square;
    freedom += room[other];
    if (square / room[other] > largest) [row, largest] = [other, square / room[other]];
  }
  const rest = squares - largest;
  // Where everyone else has one value, as in a nearly empty cell, there is no spread to be far out in.
  if (freedom < 4 || rest <= squares * 1e-9) return;
  const distance = Math.sqrt(largest / (rest / (freedom - 1)));
  if (distance < 4) return;

  const variance = (other: number) => (room[other] ? (q[other] * residuals[other]) ** 2 / room[other] : 0);
  const own = sum(individuals, (individual, other) => (individual === individuals[row] ? variance(other) : 0));
  const matters = own > MUCH_VARIANCE * sum(individuals, (_, other) => variance(other));
  const bound = studentQuantile(1 - 0.025 / (cells * room.length), freedom - 1);
  return matters && distance > bound ? {cell, row, distance} : undefined;
}
