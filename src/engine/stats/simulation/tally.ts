/** What one trial gave at one point of an experiment. */
export interface Measurement<Point> {
  point: Point;
  value: number;
}

export type Summary<Point> = Point & {
  trials: number;
  mean: number;
  /** The standard error of the mean; null after a single trial. */
  se: number | null;
  max: number;
};

/** Running summaries by Welford's method, one for each point, in the order that the points first came. */
export class Tally<Point> {
  private readonly sums = new Map<string, {point: Point; trials: number; mean: number; squares: number; max: number}>();

  add(measurements: readonly Measurement<Point>[]): this {
    for (const {point, value} of measurements) {
      const key = JSON.stringify(point);
      const sums = this.sums.get(key) ?? {point, trials: 0, mean: 0, squares: 0, max: value};
      const step = value - sums.mean;
      sums.mean += step / ++sums.trials;
      sums.squares += step * (value - sums.mean);
      sums.max = Math.max(sums.max, value);
      this.sums.set(key, sums);
    }
    return this;
  }

  summaries(): Summary<Point>[] {
    return Array.from(this.sums.values(), ({point, trials, mean, squares, max}) => {
      return {...point, trials, mean, se: trials > 1 ? Math.sqrt(squares / (trials - 1) / trials) : null, max};
    });
  }
}
