import {availableParallelism} from "node:os";
import {join} from "node:path";
import type {Progress} from "../notice.js";
import {packageRoot} from "../../host/node/package.js";
import type {Tasks} from "./tasks/index.js";
import {type Thread, ownThread, workerThread} from "./threads.js";
import type {AnalysisOptions} from "./types.js";

export const workerFile: string = join(packageRoot, "dist", "analysis-worker.cjs");

type Input<T extends keyof Tasks> = Parameters<Tasks[T]>[0];
type Output<T extends keyof Tasks> = Awaited<ReturnType<Tasks[T]>>;

/** Threads that run the functions of ./tasks. Each is a pure function of its input, whoever runs it. */
export class Pool {
  readonly jobs: number;
  private readonly progress?: Progress;
  private readonly workers: Thread[];
  private readonly own: Thread[];

  constructor({jobs = availableParallelism(), blocking, progress}: AnalysisOptions) {
    this.jobs = jobs;
    this.progress = progress;
    this.workers = Array.from({length: blocking ? jobs - 1 : jobs}, () => workerThread(workerFile));
    this.own = blocking ? [ownThread()] : [];
  }

  /** Runs a task on each input. `advance` is told how many more have finished. */
  async map<T extends keyof Tasks>(
    task: T,
    inputs: readonly Input<T>[],
    advance?: (count: number) => void
  ): Promise<Output<T>[]> {
    const outputs = new Array<Output<T>>(inputs.length);
    let next = 0;
    const feed = async (thread: Thread) => {
      while (next < inputs.length) {
        // Batches shrink towards the end, so that the threads finish together.
        const size = Math.min(thread.batchSize, Math.ceil((inputs.length - next) / (4 * this.jobs)));
        const start = next;
        const batch = await thread.run({task, inputs: inputs.slice(start, (next += size))});
        batch.forEach((output, k) => (outputs[start + k] = output as Output<T>));
        advance?.(size);
      }
    };
    // While this thread works it hands nothing out, so each worker holds a batch in reserve.
    const reserves = this.own.length > 0 ? this.workers : [];
    await Promise.all([...this.workers, ...this.own, ...reserves].map(feed));
    return outputs;
  }

  /** Starts a stage of `total` steps, and returns the function that reports them. */
  stage(name: string, total: number): (count: number) => void {
    let done = 0;
    if (total > 0) this.progress?.(name, done, total);
    return (count) => this.progress?.(name, (done += count), total);
  }

  /** `map`, as a stage of its own. */
  run<T extends keyof Tasks>(stage: string, task: T, inputs: readonly Input<T>[]): Promise<Output<T>[]> {
    return this.map(task, inputs, this.stage(stage, inputs.length));
  }

  close(): void {
    for (const thread of [...this.workers, ...this.own]) thread.close();
  }
}
