import {availableParallelism} from "node:os";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {Tinypool} from "tinypool";
import type {Progress} from "../notice.js";
import {packageRoot} from "../package.js";
import type {Tasks} from "./worker.js";

export const workerFile: string = join(packageRoot, "dist", "analysis-worker.js");

type Input<T extends keyof Tasks> = Parameters<Tasks[T]>[0];
type Output<T extends keyof Tasks> = Awaited<ReturnType<Tasks[T]>>;

/** Worker threads that run the functions of ./worker.ts. Each is a pure function of its input, whoever runs it. */
export class Pool {
  private readonly threads: Tinypool;

  constructor(
    readonly jobs: number = availableParallelism(),
    private readonly progress: Progress = () => {}
  ) {
    this.threads = new Tinypool({filename: pathToFileURL(workerFile).href, minThreads: jobs, maxThreads: jobs});
  }

  /** Runs a task on each input. `advance` is told how many more have finished. */
  async map<T extends keyof Tasks>(
    task: T,
    inputs: readonly Input<T>[],
    advance?: (count: number) => void
  ): Promise<Output<T>[]> {
    const batches: Promise<Output<T>[]>[] = [];
    // Batches save messages. They shrink towards the end, so that the threads finish together.
    for (let start = 0; start < inputs.length;) {
      const size = Math.min(32, Math.ceil((inputs.length - start) / (3 * this.jobs)));
      const batch = this.threads.run({task, inputs: inputs.slice(start, (start += size))});
      batches.push(batch.then((outputs) => (advance?.(size), outputs)));
    }
    return (await Promise.all(batches)).flat(1) as Output<T>[];
  }

  /** Starts a stage of `total` steps, and returns the function that reports them. */
  stage(name: string, total: number): (count: number) => void {
    let done = 0;
    if (total > 0) this.progress(name, done, total);
    return (count) => this.progress(name, (done += count), total);
  }

  /** `map`, as a stage of its own. */
  run<T extends keyof Tasks>(stage: string, task: T, inputs: readonly Input<T>[]): Promise<Output<T>[]> {
    return this.map(task, inputs, this.stage(stage, inputs.length));
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
