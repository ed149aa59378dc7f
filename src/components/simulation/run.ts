import {range, sort, union} from "npm:d3";
import {bothPanels, figureOne, type ImprovementPoint} from "../../engine/stats/simulation/improvement.js";
import type {NoiseKind} from "../../engine/stats/simulation/noise.js";
import {type Measurement, type Summary, Tally} from "../../engine/stats/simulation/tally.js";
import {type TheoremPoints, theorems} from "../../engine/stats/simulation/theorems.js";
import type {Task} from "./worker.js";

/** The default of `netcohort simulate`, so that the page and the command give the same numbers. */
export const SEED = 1;

/** Milliseconds between reports. Drawing after every task would keep the page from answering the reader. */
const REPORT_INTERVAL = 500;

export interface Settings {
  nodes: number;
  networks: number;
  outlierVariance: number;
  noise: NoiseKind;
  trials: number;
}

interface Points extends TheoremPoints {
  improvement: ImprovementPoint;
}

/** Both panels, widened to hold the reader's point. Each round starts with panel (a), which has the most to show. */
export function runFigure({nodes, networks, outlierVariance, noise, trials}: Settings): Run {
  const shared = {seed: SEED, noise, networks: sort(union(figureOne.networks, [networks]))};
  const sizes = sort(bothPanels({nodes, outlierVariance}), (size) => size.nodes !== nodes);
  return new Run(trials, (trial) =>
    sizes.map((size) => ({experiment: "improvement", grid: {...shared, ...size}, trial}))
  );
}

export function runTheorems({noise, trials}: Pick<Settings, "noise" | "trials">): Run {
  return new Run(trials, (trial) => theorems.map((experiment) => ({experiment, seed: SEED, noise, trial})));
}

/** Rounds of tasks on a Web Worker, one task at a time. Each round is one more trial of every point. */
export class Run {
  state: "running" | "paused" | "finished" | "failed" | "cancelled" = "running";
  private readonly tasks: Task[];
  private readonly results: Measurement<unknown>[][] = [];
  private readonly tallies = new Map<string, Tally<unknown>>();
  private readonly listeners = new Set<(run: Run) => void>();
  private worker?: Worker;
  private pendingReport?: ReturnType<typeof setTimeout>;

  constructor(
    readonly trials: number,
    round: (trial: number) => Task[]
  ) {
    this.tasks = range(trials).flatMap(round);
    this.start();
  }

  /** The rounds that are complete. */
  get done(): number {
    return this.tasks[this.results.length]?.trial ?? this.trials;
  }

  summaries<E extends keyof Points>(experiment: E): Summary<Points[E]>[] {
    return (this.tallies.get(experiment)?.summaries() ?? []) as Summary<Points[E]>[];
  }

  measurements<E extends keyof Points>(experiment: E): Measurement<Points[E]>[] {
    return this.results.filter((_, i) => this.tasks[i].experiment === experiment).flat() as Measurement<Points[E]>[];
  }

  /** Calls `listener` now and whenever there is more to show, until the returned function is called. */
  subscribe(listener: (run: Run) => void): () => void {
    this.listeners.add(listener);
    listener(this);
    return () => this.listeners.delete(listener);
  }

  pause(): void {
    if (this.state === "running") this.stop("paused");
  }

  resume(): void {
    if (this.state !== "paused") return;
    this.state = "running";
    this.start();
    this.report();
  }

  /** Ends the run for good, in the middle of a task if need be. */
  cancel(): void {
    this.listeners.clear();
    this.stop("cancelled");
  }

  private start(): void {
    try {
      this.worker = new Worker(import.meta.resolve("./worker.js"), {type: "module"});
    } catch {
      return this.stop("failed");
    }
    this.worker.onmessage = ({data}) => this.receive(data);
    this.worker.onerror = () => this.stop("failed");
    this.worker.postMessage(this.tasks[this.results.length]);
  }

  private receive(measurements: Measurement<unknown>[]): void {
    const {experiment} = this.tasks[this.results.length];
    this.tallies.set(experiment, (this.tallies.get(experiment) ?? new Tally()).add(measurements));
    this.results.push(measurements);
    if (this.done === this.trials) return this.stop("finished");
    this.worker!.postMessage(this.tasks[this.results.length]);
    if (this.results.length === 1) this.report();
    else this.pendingReport ??= setTimeout(() => this.report(), REPORT_INTERVAL);
  }

  private stop(state: Run["state"]): void {
    this.state = state;
    if (this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
    }
    this.report();
  }

  private report(): void {
    clearTimeout(this.pendingReport);
    this.pendingReport = undefined;
    for (const listener of this.listeners) listener(this);
  }
}
