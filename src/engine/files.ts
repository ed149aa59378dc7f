import type h5wasm from "h5wasm";

export interface FileStatus {
  isFolder: boolean;
  size: number;
  /** When it last changed, in milliseconds. */
  changed: number;
  /** Text that differs whenever the file's contents might. */
  stamp: string;
}

export interface GlobOptions {
  ignore?: string[];
  /** How many folders to go down. */
  deep?: number;
}

/** A study's files, wherever they lie. Paths are absolute, with `/` between their parts. Each thread has its own. */
export interface Files {
  /** Undefined when there is nothing at `path`. */
  stat(path: string): FileStatus | undefined;
  /** Fills `target` from `offset` on, and returns how many bytes there were. */
  read(path: string, target: Uint8Array, offset: number): number;
  /** The files below `folder` that match, relative to it and in no order. Hidden files match no wildcard. */
  glob(folder: string, pattern: string, options?: GlobOptions): string[];
  /** The SHA-256 of these parts in a row, in hexadecimal. A host's own is many times as fast as any script. */
  digest(...parts: (string | ArrayBufferView)[]): string;
  zlib: Zlib;
  /** Loads the HDF5 library, and puts a file where the library can read parts of it. */
  mountHdf5(path: string): Promise<Hdf5Mount>;
}

/** Undoes deflate, testing the checksums of its wrappers. Damaged data make these throw. */
export interface Zlib {
  /** Throws a RangeError past `most` bytes. */
  gunzip(bytes: Uint8Array, most: number): Uint8Array;
  /** Inflates bare deflate data (`raw`), or data in a zlib or gzip wrapper. */
  inflate(chunks: AsyncIterable<Uint8Array>, raw: boolean): AsyncIterable<Uint8Array>;
  /** NaN where the host has none. */
  crc32(bytes: Uint8Array, sum: number): number;
}

export interface Hdf5Mount {
  library: typeof h5wasm;
  /** The file's path, as the library sees it. */
  path: string;
  /** Calls the library. A host that can stop a call does so after `seconds`, with a TimeoutError. */
  call<T>(read: () => T, seconds: number): T;
  unmount(): void;
}
