import {bisectLeft} from "d3-array";
import {TIE} from "./permutation.js";

/** A cell's statistics under permutation: all of the first ones, and of the later ones only the upper tail. */
export class NullDistribution {
  private readonly first: Float64Array;
  private readonly tail: number[] = [];
  private count = 0;

  constructor(
    size: number,
    /** How many of the first statistics lie in the tail. */
    private readonly depth: number
  ) {
    this.first = new Float64Array(size);
  }

  private get cut(): number {
    return this.first[this.first.length - this.depth];
  }

  add(statistic: number): void {
    const value = Number.isNaN(statistic) ? Infinity : statistic;
    if (this.count < this.first.length) this.first[this.count] = value;
    else if (value > this.cut) this.tail.push(value);
    if (++this.count === this.first.length) this.first.sort();
  }

  /** The p-value that this statistic would get. */
  p(statistic: number): number {
    const bound = statistic * TIE;
    const early = this.first.length - bisectLeft(this.first, bound);
    if (bound <= this.cut) return (early + 1) / (this.first.length + 1);
    return (early + this.tail.filter((value) => value >= bound).length + 1) / (this.count + 1);
  }
}
