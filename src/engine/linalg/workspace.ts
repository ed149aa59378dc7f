import {base64} from "./kernels.generated.js";

/** A byte offset into the kernels' memory. */
export type Address = number;

type KernelName =
  | "addSums"
  | "applyRotations"
  | "bisect"
  | "combine"
  | "compareEntries"
  | "diagonalize"
  | "dot"
  | "extend"
  | "fitDesign"
  | "flipSigns"
  | "inverseIterate"
  | "kmeans"
  | "maskMissing"
  | "matchLabels"
  | "mayExceed"
  | "medianColumns"
  | "outerSum"
  | "quadraticForms"
  | "reflectBack"
  | "removeFit"
  | "seedCenters"
  | "shuffle"
  | "sumBlocks"
  | "tridiagonalize"
  | "sumClusters"
  | "sumFlipped"
  | "surveyEntries"
  | "testClustered"
  | "testColumns";

/** Their arguments are documented in ./assembly. */
type Kernels = Record<KernelName, (...args: number[]) => number> & {memory: WebAssembly.Memory};

const PAGE = 65536;

const text = atob(base64);
const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Kernels;

// The first page is left to the module's own data.
let top: Address = PAGE;

/** The length that the kernels expect of a vector of n entries. */
export function padded(n: number): number {
  return Math.ceil(n / 8) * 8;
}

/** Runs `work`, then frees whatever it allocated. */
export function scoped<T>(work: () => T): T {
  const start = top;
  try {
    return work();
  } finally {
    top = start;
  }
}

/** Room for `count` doubles, not cleared. It may grow the memory, which invalidates every earlier view. */
export function allocate(count: number): Address {
  const address = top;
  top += padded(count) * 8;
  const lacking = top - kernels.memory.buffer.byteLength;
  if (lacking > 0) kernels.memory.grow(Math.ceil(lacking / PAGE) + 16);
  return address;
}

export function allocateZeros(count: number): Address {
  const address = allocate(count);
  doubles(address, padded(count)).fill(0);
  return address;
}

/** Copies values in, padded with zeros. */
export function storeDoubles(values: ArrayLike<number>): Address {
  const address = allocate(values.length);
  doubles(address, padded(values.length)).fill(0, values.length).set(values);
  return address;
}

export function storeIntegers(values: ArrayLike<number>): Address {
  const address = allocate(Math.ceil(values.length / 2));
  integers(address, values.length).set(values);
  return address;
}

/** Copies vectors in end to end, each padded with zeros to `length`. */
export function storeVectors(vectors: readonly ArrayLike<number>[], length: number): Address {
  const address = allocateZeros(vectors.length * length);
  const view = doubles(address, vectors.length * length);
  vectors.forEach((vector, k) => view.set(vector, k * length));
  return address;
}

export function doubles(address: Address, count: number): Float64Array {
  return new Float64Array(kernels.memory.buffer, address, count);
}

export function floats(address: Address, count: number): Float32Array {
  return new Float32Array(kernels.memory.buffer, address, count);
}

export function integers(address: Address, count: number): Int32Array {
  return new Int32Array(kernels.memory.buffer, address, count);
}
