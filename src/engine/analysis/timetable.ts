import type {Hint, Progress} from "../notice.js";

/** A part of a run, and how long it would take on the machine where the forecasts were measured. */
export interface Leg {
  name: string;
  seconds: number;
  hint?: Hint;
}

/** A leg is worth a hint if it is likely to take this long. */
const LONG_SECONDS = 15;

/** Until then a stage's pace says more of starting threads than of the work. */
const STEADY_SECONDS = 1;

/** The forecasts start with as much credit as legs of this length that had kept to time. */
const TRUST_SECONDS = 2;

/** Turns the progress of stages into that of the whole run, by scaling forecasts to the pace of the legs behind it. */
export class Timetable {
  private legs: Leg[] = [];
  private readonly started: number;
  private legStarted: number;
  /** Where the present stage's pace is measured from. Time that another stage took in its midst says nothing of it. */
  private mark = {stage: "", time: 0, done: 0};
  private readonly behind = {forecast: TRUST_SECONDS, taken: TRUST_SECONDS};
  private share?: number;

  constructor(
    private readonly progress: Progress | undefined,
    private readonly now = () => performance.now() / 1000
  ) {
    this.started = this.legStarted = now();
  }

  /** Sets the legs that lie ahead, of which the first starts now. */
  plan(legs: Leg[]): void {
    this.legs = legs;
    this.legStarted = this.now();
  }

  /** Ends a leg. One that did no work, because the cache had it, says nothing of the pace. */
  finish(name: string, worked: boolean): void {
    if (worked) {
      this.behind.forecast += this.legs.find((leg) => leg.name === name)?.seconds ?? 0;
      this.behind.taken += this.now() - this.legStarted;
    }
    this.plan(this.legs.filter((leg) => leg.name !== name));
  }

  readonly report: Progress = (stage, done, total) => {
    const now = this.now();
    if (done === 0 || stage !== this.mark.stage) this.mark = {stage, time: now, done};
    const [inStage, steps] = [now - this.mark.time, done - this.mark.done];
    const stageLeft = inStage > STEADY_SECONDS && steps > 0 ? (inStage * (total - done)) / steps : 0;

    const pace = this.behind.taken / this.behind.forecast;
    const left = this.legs.map(({seconds}) => seconds * pace);
    left[0] = Math.max(stageLeft, (left[0] ?? 0) - (now - this.legStarted));
    const secondsLeft = left.reduce((a, b) => a + b);
    const elapsed = now - this.started;
    this.share = Math.min(0.99, Math.max(this.share ?? 0, elapsed / (elapsed + Math.max(1, secondsLeft))));

    const savings = left.map((seconds, k) => (this.legs[k]?.hint ? seconds : 0));
    const most = Math.max(LONG_SECONDS, ...savings);
    this.progress?.(stage, done, total, {share: this.share, secondsLeft, hint: this.legs[savings.indexOf(most)]?.hint});
  };

  /** Says that the run is over, unless it never said anything. */
  close(): void {
    if (this.share !== undefined) this.progress?.("Done", 1, 1, {share: 1, secondsLeft: 0});
  }
}
