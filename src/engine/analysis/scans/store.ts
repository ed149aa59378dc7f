import {range} from "d3-array";
import type {Range, Sum} from "../../linalg/edgewise.js";
import type {Packed} from "../../linalg/packed.js";
import {normalize} from "../../stats/weights.js";
import type {Pool} from "../pool.js";
import type {ScanHandle} from "./loader.js";
import {Shelf, shared} from "./shelf.js";

const TOTALS_BYTES = 2 ** 28;

/**
 * The cohort's networks, for work across them. A small cohort stays in shared memory; a large one passes through it a
 * window at a time. Threads divide the edges, never the scans, so each edge is summed in one order for any number of them.
 * Results lie in memory that the next call reuses, so calls must not overlap.
 */
export class ScanStore {
  private readonly totals: Shelf;
  private pooledMean?: Packed;

  constructor(
    private readonly pool: Pool,
    readonly scans: readonly ScanHandle[],
    private readonly window: Shelf,
    /** The length of a packed network. */
    readonly length: number,
    /** Whether every scan has every edge. */
    readonly complete: boolean
  ) {
    this.totals = new Shelf(length, TOTALS_BYTES, 8);
  }

  /** How many averages to ask for at once. Reusing a little memory beats touching a lot, unless it costs another pass. */
  get batchSize(): number {
    const capacity = Math.floor(this.totals.capacity / (this.complete ? 1 : 2));
    return this.scans[0].resident ? Math.min(128, capacity) : capacity;
  }

  async median(sample: readonly number[]): Promise<Packed> {
    const networks = await this.load(sample);
    const median = shared(new Float64Array(this.length));
    await this.pool.map(
      "findMedian",
      this.ranges().map((range) => ({median, networks, range}))
    );
    return median;
  }

  async sums(sums: readonly Sum[]): Promise<Packed[]> {
    const totals = this.totals.take(sums.length);
    const needed = range(this.scans.length).filter((scan) => sums.some(({weights}) => weights[scan] !== 0));
    const {capacity} = this.window;
    const advance = needed.length > capacity ? this.pool.stage("Averaging", needed.length) : undefined;
    for (let start = 0; start === 0 || start < needed.length; start += capacity) {
      const members = needed.slice(start, start + capacity);
      const batch = {
        totals,
        sums: sums.map(({of, weights}) => ({of, weights: Float64Array.from(members, (scan) => weights[scan])})),
        networks: await this.load(members),
        complete: this.complete,
        first: start === 0
      };
      await this.pool.map(
        "addUp",
        this.ranges().map((range) => ({...batch, range}))
      );
      advance?.(members.length);
    }
    return totals;
  }

  /** The plain mean of everyone, with NaN for an edge that nobody has. */
  async mean(): Promise<Packed> {
    if (this.pooledMean) return this.pooledMean;
    const weights = new Float64Array(this.scans.length).fill(1);
    const [sum, count] = await this.sums([
      {of: "value", weights},
      {of: "presence", weights}
    ]);
    return (this.pooledMean = shared(sum.map((total, e) => total / count[e])));
  }

  /** Each edge's average over the scans that have it. One that none of them has is given the pooled mean, or else 0. */
  async averages(weightings: readonly Float64Array[]): Promise<Packed[]> {
    const values = weightings.map((weights): Sum => ({of: "value", weights: normalize(weights)}));
    if (this.complete) return this.sums(values);
    const fallback = await this.mean();
    const totals = await this.sums([...values, ...values.map(({weights}): Sum => ({of: "presence", weights}))]);
    return values.map((_, k) => {
      const [average, weight] = [totals[k], totals[values.length + k]];
      for (let e = 0; e < average.length; ++e) average[e] = weight[e] > 0 ? average[e] / weight[e] : fallback[e] || 0;
      return average;
    });
  }

  /** Hands each job its averages, a batch of jobs at a time, and gathers what `work` returns for them. */
  async withAverages<Job, Result>(
    jobs: readonly Job[],
    weightsOf: (job: Job) => Float64Array[],
    work: (batch: {job: Job; averages: Packed[]}[]) => Promise<Result[]>
  ): Promise<Result[]> {
    const results: Result[] = [];
    while (results.length < jobs.length) {
      const batch: Float64Array[][] = [];
      for (let size = 0; results.length + batch.length < jobs.length;) {
        const weights = weightsOf(jobs[results.length + batch.length]);
        if ((size += weights.length) > this.batchSize && batch.length > 0) break;
        batch.push(weights);
      }
      const averages = await this.averages(batch.flat());
      results.push(
        ...(await work(
          batch.map(({length}, k) => ({job: jobs[results.length + k], averages: averages.splice(0, length)}))
        ))
      );
    }
    return results;
  }

  private async load(members: readonly number[]): Promise<Packed[]> {
    if (this.scans[0].resident) return members.map((scan) => this.scans[scan].resident!);
    const slots = this.window.take(members.length);
    await this.pool.map(
      "load",
      members.map((scan, k) => ({scan: this.scans[scan], into: slots[k]}))
    );
    return slots;
  }

  private ranges(): Range[] {
    const size = Math.ceil(this.length / this.pool.jobs);
    return range(0, this.length, size).map((start) => [start, Math.min(this.length, start + size)]);
  }
}
