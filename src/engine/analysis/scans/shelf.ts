import type {Packed} from "../../linalg/packed.js";

/** Room for networks that every thread can see. It is used again and again, so that memory stays flat. */
export class Shelf {
  /** How many networks it holds. */
  readonly capacity: number;
  private readonly slots: Packed[] = [];

  constructor(
    private readonly length: number,
    bytes: number,
    least: number
  ) {
    this.capacity = Math.max(least, Math.floor(bytes / (length * 8)));
  }

  /** The first `count` slots, with whatever they last held. */
  take(count: number): Packed[] {
    const lacking = count - this.slots.length;
    const buffer = new SharedArrayBuffer(Math.max(0, lacking) * this.length * 8);
    for (let k = 0; k < lacking; ++k) this.slots.push(new Float64Array(buffer, k * this.length * 8, this.length));
    return this.slots.slice(0, count);
  }
}

/** A copy that tasks can take without copying it again. */
export function shared(values: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(new SharedArrayBuffer(values.length * 8));
  copy.set(values);
  return copy;
}
