import {InputError} from "../errors.js";
import type {Files} from "../files.js";
import {limitBytes} from "../limits.js";
import {damaged} from "../problems.js";
import {readAt, sizeOf} from "./bytes.js";

/** Bytes in memory, on disk or inside a compressed stream, of which any part can be read without the rest. */
export interface Source {
  /** Infinity when only reading to the end would tell. */
  size: number;
  /** The host that the bytes came from, which also inflates them. */
  files: Files;
  /** Reads `length` bytes, or joins several such runs that start `stride` apart. */
  read(offset: number, length: number, runs?: number, stride?: number): Promise<Uint8Array>;
}

const CHUNK = 2 ** 18;
const NEAR = 2 ** 13;
/** How much inflated data is kept, so that a short step back need not start again. */
const HISTORY = 2 ** 25;
/** Deflate cannot shrink anything further than this. */
export const MAX_COMPRESSION = 1032;

/** Every read is checked against the size before anything is allocated for it. */
function checked(
  files: Files,
  size: number,
  read: (offset: number, length: number, runs: number, stride: number) => Uint8Array | Promise<Uint8Array>
): Source {
  return {
    size,
    files,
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

export function inMemory(bytes: Uint8Array, files: Files): Source {
  return checked(files, bytes.length, (offset, length, runs, stride) => {
    if (runs === 1) return bytes.subarray(offset, offset + length);
    return gather(bytes.subarray(offset), runs, length, stride, new Uint8Array(runs * length));
  });
}

function gather(bytes: Uint8Array, runs: number, length: number, stride: number, target: Uint8Array): Uint8Array {
  for (let run = 0; run < runs; ++run) target.set(bytes.subarray(run * stride, run * stride + length), run * length);
  return target;
}

export function onDisk(files: Files, path: string): Source {
  return checked(files, sizeOf(files, path), (offset, length, runs, stride) => {
    const target = new Uint8Array(runs * length);
    if (stride === length) return readAt(files, path, target, offset);
    // Where runs lie close together, reading the gaps too costs less than a call for each.
    const together = stride - length < NEAR ? Math.min(runs, Math.ceil(CHUNK / stride)) : 1;
    const span = new Uint8Array((together - 1) * stride + length);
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
  return checked(source.files, size, (offset, ...rest) => source.read(start + offset, ...rest));
}

export function head(source: Source, length: number): Promise<Uint8Array> {
  return source.read(0, Math.min(length, source.size));
}

export async function* chunksOf(source: Source): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < source.size; at += CHUNK) yield await source.read(at, Math.min(CHUNK, source.size - at));
}

/** Inflates bare deflate data (`raw`), or data in a zlib or gzip wrapper. */
export async function* inflateChunks(source: Source, raw: boolean): AsyncGenerator<Uint8Array> {
  try {
    yield* source.files.zlib.inflate(chunksOf(source), raw);
  } catch (error) {
    if (error instanceof InputError || /^E[A-Z]+$/.test((error as {code: string}).code)) throw error;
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
  let stream: AsyncGenerator<Uint8Array> | undefined;
  let kept: Uint8Array[] = [];
  let [start, end, sum] = [0, 0, 0];

  async function advance(): Promise<void> {
    const {value: chunk, done} = await (stream ??= inflateChunks(source, raw)).next();
    if (done) damaged("it claims more data than it holds");
    if (crc !== undefined) sum = source.files.zlib.crc32(chunk, sum);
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

  async function read(offset: number, length: number, runs: number, stride: number): Promise<Uint8Array> {
    streaming.delete(release);
    streaming.add(release);
    if (streaming.size > MOST_STREAMING) {
      const [oldest] = streaming;
      streaming.delete(oldest);
      oldest();
    }
    if (offset < start) restart();
    const target = new Uint8Array(runs * length);
    try {
      for (let done = 0; done < target.length;) {
        const at = offset + Math.floor(done / length) * stride + (done % length);
        while (at >= end) await advance();
        let [k, from] = [kept.length, end];
        while (from > at) from -= kept[--k].length;
        const piece = kept[k].subarray(at - from, at - from + length - (done % length));
        target.set(piece, done);
        done += piece.length;
      }
    } catch (error) {
      restart();
      throw error;
    }
    return target;
  }

  return checked(source.files, size, (...range) => inTurn(() => read(...range)));
}

export function requireChecksum(sum: number, expected: number): void {
  if (!isNaN(sum) && sum !== expected) damaged("its checksum is wrong");
}
