import {bisectLeft} from "d3-array";
import {TIE} from "./permutation.js";

/** A cell's statistics under permutation: all of the first ones, and of the later ones only the upper tail. */
export class NullDistribution {
  private readonly first: Float64Array;
  private readonly tail: number[] = [];
  private count = 0;
  private threshold?: number;

  constructor(
    size: number,
    /** How many of the first statistics lie in the tail. */
    private readonly depth: number
  ) {
    this.first = new Float64Array(size);
  }

  /** Where the tail begins. Asking sorts the first statistics, which costs more than making them. */
  private cut(): number {
    return (this.threshold ??= this.first.sort()[this.first.length - this.depth]);
  }

  add(statistic: number): void {
    const value = Number.isNaN(statistic) ? Infinity : statistic;
    if (this.count < this.first.length) this.first[this.count] = value;
    else if (value > this.cut()) this.tail.push(value);
    ++this.count;
  }

  /** The p-value that this statistic would get. */
  p(statistic: number): number {
    const [bound, cut] = [statistic * TIE, this.cut()];
    const early = this.first.length - bisectLeft(this.first, bound);
    if (bound <= cut) return (early + 1) / (this.first.length + 1);
    return (early + this.tail.filter((value) => value >= bound).length + 1) / (this.count + 1);
  }
}

/** The resamples that every cell sees. */
export const RESAMPLES = 4999;

/** The largest statistic over the cells in each of those resamples. */
export class Maxima {
  private readonly largest = new Float64Array(RESAMPLES);
  private sorted?: Float64Array;

  add(resample: number, statistic: number): void {
    if (statistic > this.largest[resample]) this.largest[resample] = statistic;
  }

  /** The family-wise p of a statistic, once every cell has been added. */
  p(statistic: number): number {
    this.sorted ??= this.largest.sort();
    return (RESAMPLES - bisectLeft(this.sorted, statistic * TIE) + 1) / (RESAMPLES + 1);
  }
}
