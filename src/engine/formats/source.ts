import {Readable, pipeline} from "node:stream";
import zlib from "node:zlib";
import type {Files} from "../files.js";
import {limitBytes} from "../limits.js";
import {damaged} from "../problems.js";
import {readAt, sizeOf} from "./bytes.js";

/** Bytes in memory, on disk or inside a compressed stream, of which any part can be read without the rest. */
export interface Source {
  /** Infinity when only reading to the end would tell. */
  size: number;
  /** Reads `length` bytes, or joins several such runs that start `stride` apart. */
  read(offset: number, length: number, runs?: number, stride?: number): Promise<Buffer>;
}

const CHUNK = 2 ** 18;
const NEAR = 2 ** 13;
/** How much inflated data is kept, so that a short step back need not start again. */
const HISTORY = 2 ** 25;
/** Deflate cannot shrink anything further than this. */
export const MAX_COMPRESSION = 1032;

/** Every read is checked against the size before anything is allocated for it. */
function checked(
  size: number,
  read: (offset: number, length: number, runs: number, stride: number) => Buffer | Promise<Buffer>
): Source {
  return {
    size,
    async read(offset, length, runs = 1, stride = length) {
      requireWithin(size, offset, (runs - 1) * stride + length);
      limitBytes(runs * length);
      return read(offset, length, runs, stride);
    }
  };
}

export function requireWithin(size: number, offset: number, length: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size)) damaged("it claims more data than it holds");
}

export function inMemory(bytes: Buffer): Source {
  return checked(bytes.length, (offset, length, runs, stride) => {
    if (runs === 1) return bytes.subarray(offset, offset + length);
    return gather(bytes.subarray(offset), runs, length, stride, Buffer.allocUnsafeSlow(runs * length));
  });
}

function gather(bytes: Buffer, runs: number, length: number, stride: number, target: Buffer): Buffer {
  for (let run = 0; run < runs; ++run) bytes.copy(target, run * length, run * stride, run * stride + length);
  return target;
}

export function onDisk(files: Files, path: string): Source {
  return checked(sizeOf(files, path), (offset, length, runs, stride) => {
    const target = Buffer.allocUnsafeSlow(runs * length);
    if (stride === length) return readAt(files, path, target, offset);
    // Where runs lie close together, reading the gaps too costs less than a call for each.
    const together = stride - length < NEAR ? Math.min(runs, Math.ceil(CHUNK / stride)) : 1;
    const span = Buffer.allocUnsafeSlow((together - 1) * stride + length);
    for (let first = 0; first < runs; first += together) {
      const some = Math.min(together, runs - first);
      readAt(files, path, span.subarray(0, (some - 1) * stride + length), offset + first * stride);
      gather(span, some, length, stride, target.subarray(first * length));
    }
    return target;
  });
}

export function part(source: Source, start: number, size: number): Source {
  requireWithin(source.size, start, size);
  return checked(size, (offset, ...rest) => source.read(start + offset, ...rest));
}

export function head(source: Source, length: number): Promise<Buffer> {
  return source.read(0, Math.min(length, source.size));
}

export async function* chunksOf(source: Source): AsyncGenerator<Buffer> {
  for (let at = 0; at < source.size; at += CHUNK) yield await source.read(at, Math.min(CHUNK, source.size - at));
}

/** Inflates bare deflate data (`raw`), or data in a zlib or gzip wrapper. */
export async function* inflateChunks(source: Source, raw: boolean): AsyncGenerator<Buffer> {
  const inflater = (raw ? zlib.createInflateRaw : zlib.createUnzip)({chunkSize: CHUNK});
  try {
    // The pipeline's errors also end the iteration, where they are handled.
    yield* pipeline(Readable.from(chunksOf(source), {highWaterMark: 1}), inflater, () => {});
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    damaged("it does not decompress");
  }
}

/** How to let go of each stream that is part-way, least recently read first. An archive may have one for each person. */
const streaming = new Set<() => void>();
const MOST_STREAMING = 4;

/** Compressed data as a source. Reading forwards inflates each byte once; a long step back starts again. */
export function inflated(
  source: Source,
  {raw = false, size = Infinity, crc}: {raw?: boolean; size?: number; crc?: number}
): Source {
  if (size < Infinity) requireWithin(MAX_COMPRESSION * source.size, 0, size);
  let stream: AsyncGenerator<Buffer> | undefined;
  let kept: Buffer[] = [];
  let [start, end, sum] = [0, 0, 0];

  async function advance(): Promise<void> {
    const {value: chunk, done} = await (stream ??= inflateChunks(source, raw)).next();
    if (done) damaged("it claims more data than it holds");
    if (crc !== undefined) sum = checksum(chunk, sum);
    kept.push(chunk);
    end += chunk.length;
    while (end - start > HISTORY) start += kept.shift()!.length;
    if (end < size) return;
    // The wrapper's own checksum is tested only when the stream is asked for more.
    if (end > size || !(await stream.next()).done) damaged("it holds more data than it claims");
    if (crc !== undefined) requireChecksum(sum, crc);
  }

  function restart(): void {
    void stream?.return(undefined);
    [stream, kept, start, end, sum] = [undefined, [], 0, 0, 0];
  }

  // Reads take turns, because a stream that is fed by this one reads ahead.
  let queue: Promise<unknown> = Promise.resolve();
  function inTurn<T>(step: () => T | Promise<T>): Promise<T> {
    const result = queue.then(step);
    queue = result.catch(() => {});
    return result;
  }
  const release = () => void inTurn(restart);

  async function read(offset: number, length: number, runs: number, stride: number): Promise<Buffer> {
    streaming.delete(release);
    streaming.add(release);
    if (streaming.size > MOST_STREAMING) {
      const [oldest] = streaming;
      streaming.delete(oldest);
      oldest();
    }
    if (offset < start) restart();
    const target = Buffer.allocUnsafeSlow(runs * length);
    try {
      for (let done = 0; done < target.length;) {
        const at = offset + Math.floor(done / length) * stride + (done % length);
        while (at >= end) await advance();
        let [k, from] = [kept.length, end];
        while (from > at) from -= kept[--k].length;
        done += kept[k].copy(target, done, at - from, at - from + length - (done % length));
      }
    } catch (error) {
      restart();
      throw error;
    }
    return target;
  }

  return checked(size, (...range) => inTurn(() => read(...range)));
}

// Node has had zlib.crc32 since 20.15; before that, archives go unchecked.
export function checksum(bytes: Buffer, sum = 0): number {
  return zlib.crc32?.(bytes, sum) ?? NaN;
}

export function requireChecksum(sum: number, expected: number): void {
  if (!isNaN(sum) && sum !== expected) damaged("its checksum is wrong");
}
