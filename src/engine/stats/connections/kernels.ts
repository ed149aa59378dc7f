import {base64} from "./kernels.generated.js";

/** A byte offset into the kernels' memory. */
export type Address = number;

type KernelName =
  | "allocate"
  | "countSizes"
  | "findLargest"
  | "flipScores"
  | "prepareStatistics"
  | "prepareSweep"
  | "refit"
  | "relabelGroups"
  | "release"
  | "sweep";

/** Their arguments are documented in ./assembly. */
export type Kernels = Record<KernelName, (...args: number[]) => number> & {memory: WebAssembly.Memory};

type Numbers = Float32Array | Float64Array | Int32Array;

let instance: Kernels | undefined;

/** Runs `work` with the kernels, and then frees whatever it allocated. Calls must not nest. */
export function withKernels<T>(work: (kernels: Kernels) => T): T {
  instance ??= new WebAssembly.Instance(
    new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)))
  ).exports as Kernels;
  try {
    return work(instance);
  } finally {
    instance.release();
  }
}

/** Room that is not cleared. It may grow the memory, which invalidates every earlier view. */
export function allocate(bytes: number): Address {
  return instance!.allocate(bytes);
}

export function write(address: Address, values: Numbers): void {
  new Uint8Array(instance!.memory.buffer).set(
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    address
  );
}

export function store(values: Numbers): Address {
  const address = allocate(values.byteLength);
  write(address, values);
  return address;
}

export function doubles(address: Address, count: number): Float64Array {
  return new Float64Array(instance!.memory.buffer, address, count);
}
