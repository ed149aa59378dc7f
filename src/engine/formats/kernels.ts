import {fromBase64} from "./binary.js";
import {base64} from "./kernels.generated.js";

/** See assembly/index.ts. */
export interface Kernels {
  memory: WebAssembly.Memory;
  base(): number;
  stoppedAt(): number;
  readNumbers(at: number, delimiter: number, point: number, out: number, limit: number): number;
  dotProducts(rows: number, n: number, length: number, out: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** Each instance has its own memory, so growing one leaves the views of another whole. */
export function createKernels(): Kernels {
  compiled ??= new WebAssembly.Module(fromBase64(base64));
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}

export function reserve({memory}: Kernels, bytes: number): ArrayBuffer {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil((lacking + bytes / 16) / 2 ** 16));
  return memory.buffer;
}
