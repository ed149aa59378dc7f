import type {Packed} from "../../linalg/packed.js";

/** Whether threads can see one another's memory. In a browser they mostly cannot, and inputs are copied to them. */
export function sharesMemory(): boolean {
  return typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;
}

/** Memory for typed arrays that tasks can take without a copy, wherever threads share memory. */
export function sharedBytes(bytes: number): ArrayBuffer {
  return sharesMemory() ? (new SharedArrayBuffer(bytes) as never) : new ArrayBuffer(bytes);
}

export function sharedZeros(length: number): Float64Array {
  return new Float64Array(sharedBytes(length * 8));
}

/** The values, in such memory. */
export function shared(values: ArrayLike<number>): Float64Array {
  const copy = sharedZeros(values.length);
  copy.set(values);
  return copy;
}

/** Room for networks. It is used again and again, so that memory stays flat. */
export class Shelf {
  /** How many networks it is meant to hold. */
  readonly capacity: number;
  private readonly slots: Packed[] = [];

  constructor(
    readonly length: number,
    bytes: number,
    least: number
  ) {
    this.capacity = Math.max(least, Math.floor(bytes / (length * 8)));
  }

  /** The first `count` slots, with whatever they last held. */
  take(count: number): Packed[] {
    const {slots, length} = this;
    const lacking = Math.max(0, count - slots.length);
    // Sending a view to a thread copies all of its buffer, unless that is shared.
    const whole = sharesMemory() ? sharedZeros(lacking * length) : undefined;
    for (let k = 0; k < lacking; ++k)
      slots.push(whole?.subarray(k * length, (k + 1) * length) ?? new Float64Array(length));
    return slots.slice(0, count);
  }

  /** Where tasks are to put `count` networks: in its slots, or in their replies if they cannot reach those. */
  destinations(count: number): Destination[] {
    return sharesMemory() ? this.take(count) : new Array(count).fill("reply");
  }
}

export type Destination = Packed | "reply";
