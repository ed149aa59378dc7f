import {range} from "d3-array";
import type {Range, Sum} from "../../linalg/edgewise.js";
import {type Packed, packedLength} from "../../linalg/packed.js";
import {normalize} from "../../stats/weights.js";
import type {Cohort} from "../../study/cohort.js";
import type {Input, Pool} from "../pool.js";
import type {ScanHandle} from "./loader.js";
import {Shelf, shared, sharedZeros, sharesMemory} from "./shelf.js";

const RESIDENT_BYTES = 2 ** 29;
const WINDOW_BYTES = 2 ** 27;
const TOTALS_BYTES = 2 ** 28;

/** Room for the whole cohort if it is small, and otherwise for a window on it. */
export function shelfFor({people, nodes}: Cohort, bytes?: number): Shelf {
  const length = packedLength(nodes.length);
  return new Shelf(length, bytes ?? (people.length * length * 8 <= RESIDENT_BYTES ? RESIDENT_BYTES : WINDOW_BYTES), 9);
}

/** Whether the whole cohort fits in memory. */
export function isResident(cohort: Cohort, bytes?: number): boolean {
  return cohort.people.length <= shelfFor(cohort, bytes).capacity;
}

/**
 * The cohort's networks, for work across them. A small cohort stays in memory; a large one passes through it a
 * window at a time. Threads divide the edges, never the scans, so each edge is summed in one order for any number of them.
 * Results lie in memory that the next call reuses, so calls must not overlap.
 */
export class ScanStore {
  /** The length of a packed network. */
  readonly length: number;
  /** Whether the whole cohort fits in memory, so that a pass over it costs little. */
  readonly resident: boolean;
  /** Whether every scan has every edge. */
  readonly complete: boolean;
  private readonly totals: Shelf;
  private pooledMean?: Packed;

  constructor(
    private readonly pool: Pool,
    readonly scans: readonly ScanHandle[],
    private readonly window: Shelf,
    /** For each scan, whether it has every edge. */
    private readonly whole: readonly boolean[]
  ) {
    this.complete = whole.every(Boolean);
    this.length = window.length;
    this.resident = scans.length <= window.capacity;
    this.totals = new Shelf(this.length, TOTALS_BYTES, 8);
  }

  /** How many averages to ask for at once. Reusing a little memory beats touching a lot, unless it costs another pass. */
  get batchSize(): number {
    const capacity = Math.floor(this.totals.capacity / (this.complete ? 1 : 2));
    return this.resident ? Math.min(128, capacity) : capacity;
  }

  async median(sample: readonly number[]): Promise<Packed> {
    const networks = await this.load(sample);
    const median = sharedZeros(this.length);
    await this.overEdges("findMedian", {median, networks});
    return median;
  }

  async sums(sums: readonly Sum[]): Promise<Packed[]> {
    // A scan that has every edge adds the same to each entry of a sum of presence, so it need not be read for that.
    const constants = sums.map(({of, weights}) =>
      of === "presence" ? this.whole.reduce((total, whole, scan) => total + (whole ? weights[scan] : 0), 0) : 0
    );
    const weightOf = ({of, weights}: Sum, scan: number) => (of === "presence" && this.whole[scan] ? 0 : weights[scan]);
    const needed = range(this.scans.length).filter((scan) => sums.some((sum) => weightOf(sum, scan) !== 0));

    const totals = this.totals.take(sums.length);
    const {capacity} = this.window;
    const advance = needed.length > capacity ? this.pool.stage("Averaging", needed.length) : undefined;
    for (let start = 0; start === 0 || start < needed.length; start += capacity) {
      const members = needed.slice(start, start + capacity);
      await this.overEdges("addUp", {
        totals,
        sums: sums.map((sum) => {
          const weights = new Float64Array(members.length);
          for (let k = 0; k < members.length; ++k) weights[k] = weightOf(sum, members[k]);
          return {of: sum.of, weights};
        }),
        networks: await this.load(members),
        complete: members.every((scan) => this.whole[scan]),
        starts: start === 0 ? constants : undefined
      });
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

  /**
   * The cohort in bands of entries, for work that needs everyone at once. A band is valid until the next. A cohort that
   * is too large for memory by default comes in single precision, which halves the passes over it.
   */
  async *bands(): AsyncIterable<{start: number; rows: (Float64Array | Float32Array)[]}> {
    const {scans, length, window} = this;
    const Type = scans.length * length * 8 > RESIDENT_BYTES ? Float32Array : Float64Array;
    if (this.resident && Type === Float64Array) return yield {start: 0, rows: await this.load(range(scans.length))};
    // A band borrows the memory of the window and the totals, with the rows of several scans in each slot.
    const entries = (length * 8) / Type.BYTES_PER_ELEMENT;
    const spare = Math.max(Math.min(this.totals.capacity, 2 * window.capacity), Math.ceil(scans.length / entries));
    const slots = [...(this.resident ? [] : window.take(window.capacity)), ...this.totals.take(spare)];
    const each = Math.ceil(scans.length / slots.length);
    const width = Math.ceil(length / Math.ceil(length / Math.floor(entries / each)));
    for (let start = 0; start < length; start += width) {
      const end = Math.min(length, start + width);
      const rows = scans.map((_, scan) => {
        const {buffer, byteOffset} = slots[Math.floor(scan / each)];
        return new Type(
          buffer as ArrayBuffer,
          byteOffset + (scan % each) * width * Type.BYTES_PER_ELEMENT,
          end - start
        );
      });
      for (let first = 0; first < scans.length; first += window.capacity) {
        const parts = await this.pool.map(
          "loadPart",
          scans.slice(first, first + window.capacity).map((scan, k) => {
            return {scan, range: [start, end] as const, into: sharesMemory() ? rows[first + k] : undefined};
          })
        );
        parts.forEach((part, k) => part && rows[first + k].set(part));
      }
      yield {start, rows};
    }
  }

  private async load(members: readonly number[]): Promise<Packed[]> {
    if (!this.resident) return this.fetch(members.map((scan) => this.scans[scan]));
    if (!this.scans[0].resident) {
      const networks = await this.fetch(this.scans, this.pool.stage("Loading scans", this.scans.length));
      this.scans.forEach((scan, k) => (scan.resident = networks[k]));
    }
    return members.map((scan) => this.scans[scan].resident!);
  }

  private async fetch(scans: readonly ScanHandle[], advance?: (count: number) => void): Promise<Packed[]> {
    const places = this.window.destinations(scans.length);
    const replies = await this.pool.map(
      "load",
      scans.map((scan, k) => ({scan, into: places[k]})),
      advance
    );
    return places.map((place, k) => (place === "reply" ? replies[k]! : place));
  }

  /** Runs a task that writes into its input: on a range of edges for each thread, or here if they share no memory. */
  private async overEdges<T extends "addUp" | "findMedian">(task: T, input: Omit<Input<T>, "range">): Promise<void> {
    const over = (range: Range) => ({...input, range}) as Input<T>;
    if (!sharesMemory()) return void (await this.pool.here(task, over([0, this.length])));
    const size = Math.ceil(this.length / this.pool.jobs);
    await this.pool.map(
      task,
      range(0, this.length, size).map((start) => over([start, Math.min(this.length, start + size)]))
    );
  }
}
