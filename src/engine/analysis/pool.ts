import type {Host, Spill} from "../host.js";
import type {Progress} from "../notice.js";
import type {Tasks} from "./tasks/index.js";
import {type Thread, ownThread, workerThread} from "./threads.js";
import type {AnalysisOptions} from "./interface.js";

export type Input<T extends keyof Tasks> = Parameters<Tasks[T]>[0];
type Output<T extends keyof Tasks> = Awaited<ReturnType<Tasks[T]>>;

/**
 * Threads that run the functions of ./tasks. Each is a pure function of its input, whoever runs it. Threads may share
 * no memory, so a task returns what it finds, and leaves its input as it was.
 */
export class Pool {
  readonly jobs: number;
  private readonly progress?: Progress;
  private readonly signal?: AbortSignal;
  private readonly own: Thread[];
  private readonly spills: Spill[] = [];
  private workers?: Thread[];

  constructor(
    private readonly host: Host,
    {jobs = host.cores, blocking, progress, signal}: AnalysisOptions
  ) {
    this.jobs = host.startThread ? jobs : 1;
    this.progress = progress;
    this.signal = signal;
    this.own = blocking || !host.startThread ? [ownThread(host)] : [];
    signal?.addEventListener("abort", this.close);
  }

  /** Starts the workers, which otherwise wait until there is work for them. */
  start(): Thread[] {
    this.signal?.throwIfAborted();
    return (this.workers ??= Array.from({length: this.jobs - this.own.length}, () => workerThread(this.host)));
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
    const workers = inputs.length > this.own.length ? this.start() : [];
    // While this thread works it hands nothing out, so each worker holds a batch in reserve.
    const reserves = this.own.length > 0 ? workers : [];
    await Promise.all([...workers, ...this.own, ...reserves].map(feed));
    return outputs;
  }

  /** Runs a task on the calling thread, for an input that would take longer to copy than to work on. */
  async here<T extends keyof Tasks>(task: T, input: Input<T>): Promise<Output<T>> {
    const [output] = await ownThread(this.host).run({task, inputs: [input]});
    this.signal?.throwIfAborted();
    return output as Output<T>;
  }

  /** Room outside memory that the threads share, for as long as they last. */
  openSpill(count: number, length: number): Spill | undefined {
    this.signal?.throwIfAborted();
    const spill = this.host.spills?.open(count, length);
    if (spill) this.spills.push(spill);
    return spill;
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

  readonly close = (): void => {
    this.signal?.removeEventListener("abort", this.close);
    const reason = this.signal?.reason ?? new Error("the pool is closed");
    for (const thread of [...(this.workers ??= []), ...this.own]) thread.close(reason);
    for (const spill of this.spills.splice(0)) this.host.spills!.close(spill);
  };
}
